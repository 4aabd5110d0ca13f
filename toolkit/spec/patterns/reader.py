"""Reads the text of a pattern into a tree, with its definitions expanded.

    a{D}+|b    with D defined as [0-9], gives    Choice(Sequence(a, Repeat([0-9], 1, None)), b)

Throughout, `flags` are those of `(?isx:...)` that are in force, and `depth` counts the nesting so far.
"""

from __future__ import annotations

import re
from functools import partial, reduce
from typing import NamedTuple

from toolkit.lexing.charset import NEWLINE, CharSet
from toolkit.lexing.patterns import Choice, Pattern, Repeat, Sequence
from toolkit.spec import syntax
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.patterns.characters import CharacterReader
from toolkit.spec.patterns.errors import explain_pattern
from toolkit.spec.patterns.extent import odd_character, pattern_extent
from toolkit.spec.patterns.pattern_fixes import mending_blank
from toolkit.spec.patterns.slips import pattern_slips
from toolkit.spec.syntax import Leaf, Node, leaves, nodes
from toolkit.text import limits
from toolkit.text.catalogue import say, to_say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import just_before, offering, respelling, with_fixes
from toolkit.text.log import DiagnosticLog

_OPERATORS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_ANCHORS = ("LINE_START", "LINE_END")

PatternFlags = frozenset[str]


class Anchored(NamedTuple):
    """`^pattern/trailing`, where `$` is the trailing context `\\n`."""

    pattern: Pattern
    at_line_start: bool
    trailing: Pattern | None


class PatternReader:
    """`used` gathers the names of the definitions that the patterns refer to."""

    def __init__(self, spec: LexSpec, encoding: str | None, log: DiagnosticLog) -> None:
        self.used: set[str] = set()
        self._spec = spec
        self._encoding = encoding
        self._log = log
        self._whole = Span(spec.document, 0, len(spec.document))
        self._definitions = spec.definitions
        self._flags = frozenset("i" if spec.options.get("case-insensitive") else "")
        self._as_lex = bool(spec.options.get("lex-compat"))
        self._counts_bind_loosely = self._as_lex or bool(spec.options.get("posix-compat"))
        self.sets = CharacterReader(self._whole, encoding, log)
        self._expanded: dict[tuple[Span, PatternFlags], tuple[Pattern, int]] = {}  # each with its height
        self._expanding: list[str] = []  # the definitions that are being read, the innermost last
        self._deepest = 0  # the greatest depth reached in the innermost of those
        self._most_depth = limits.PATTERN_NESTING.value
        self._unanchored: dict[int | None, Span] = {}  # by the offset of a reference, its definition without ^ or $

    def read(self, span: Span) -> Anchored:
        if re.fullmatch(r"\w\w+", span.text, re.ASCII):  # a keyword needs no parsing, and there may be thousands
            word = Leaf("CHARACTER", span.text, span.start, end_pos=span.end)
            return Anchored(Sequence(tuple(self.sets.characters(word, self._flags))), False, None)
        anchored = self._rule(span)
        # AT&T lex pastes definitions in with no parentheses. The first reading has located any mistake.
        if self._as_lex and (text := self._pasted(span)) != span.text:
            pasted = Span(Document(text, span.document.name), 0, len(text))
            anchored = PatternReader(self._spec, self._encoding, DiagnosticLog())._rule(pasted)
        return anchored

    def _rule(self, span: Span) -> Anchored:
        tree = self._parse(span, self._flags)
        defined_start, defined_end = self._lift_anchors(tree, span)
        at_line_start = defined_start or bool(leaves(tree, "LINE_START"))
        at_line_end = defined_end or bool(leaves(tree, "LINE_END"))
        pattern, *trailing = (self._choice(node, self._flags, 0) for node in nodes(tree))
        if at_line_end and trailing:
            last, help = span._replace(start=span.end - 1), say("write r/s\\n")
            help = offering(help, last, "\\n") if last.text == "$" else help
            raise spec_error(say("a rule cannot have both '/' and '$'"), last, help)
        if at_line_end:
            return Anchored(pattern, at_line_start, NEWLINE)
        return Anchored(pattern, at_line_start, trailing[0] if trailing else None)

    def _lift_anchors(self, tree: Node, rule: Span) -> tuple[bool, bool]:
        """As in flex, a definition's ^ or $ is an anchor where it lands at an end of the rule. Tells if each does."""
        at_line_start = at_line_end = False
        self._unanchored = {}
        for leaf in _references(tree):
            if definition := self._definitions.get(leaf[1:-1]):
                body = inner = definition.pattern._replace(end=pattern_extent(definition.pattern)[0])
                if leaf.start_pos == rule.start and re.match(r"\^.", body.text):
                    at_line_start = True
                    inner = inner._replace(start=body.start + 1)
                if leaf.end_pos == rule.end and re.search(r"[^\\](?:\\\\)*\$$", body.text):
                    at_line_end = True
                    inner = inner._replace(end=body.end - 1)
                if inner != body:
                    self._unanchored[leaf.start_pos] = inner
        return at_line_start, at_line_end

    def _parse(self, span: Span, flags: PatternFlags, without: tuple[str, ...] = ()) -> Node:
        end, ignored = pattern_extent(span, "x" in flags)
        after = span._replace(start=end).text.strip()
        if after and not after.startswith(("/*", "//", "#")):
            help = with_fixes(say('write " " or [ ] to match a blank, and none around |'), partial(mending_blank, span))
            if equals := re.match(r":?=[ \t]*", span.text):
                help = say("a definition has no '=': write the name, blanks, then the pattern")
                help = offering(help, span.part(0, equals.end()), "")
            raise spec_error(say("a blank ends the pattern here"), Span(span.document, end, end + 1), help)
        if odd := odd_character(span._replace(end=end)):
            help = say("if it is meant so, put a backslash before it")
            if odd.text not in "ˆ–—−":  # in a class, these are doubted even so
                help = offering(help, just_before(odd), "\\")
            self._log.warning(say("this character only matches itself"), odd, help)
        tree = syntax.parse(
            "patterns/pattern.lark", span._replace(end=end), explain_pattern, ignored=ignored, without=without
        )
        if span.document is self._whole.document and not ignored:  # not a pasted copy, nor one with comments in it
            self._log.add(pattern_slips(tree, span._replace(end=end)))
        return tree

    def _pasted(self, span: Span) -> str:
        """Its text, with that of each definition in place of its name."""
        text, position = "", span.start
        for leaf in _references(self._parse(span, self._flags)):
            text += span.document.text[position : leaf.start_pos] + self._pasted(self._definitions[leaf[1:-1]].pattern)
            position = leaf.end_pos or 0
        return text + span.document.text[position : pattern_extent(span)[0]]

    def _span(self, leaf: Leaf) -> Span:
        return syntax.span_of(leaf, self._whole)

    def _deeper(self, depth: int, leaf: Leaf) -> int:
        if depth >= self._most_depth:
            raise syntax.too_deep(
                self._span(leaf), limits.PATTERN_NESTING, to_say("this pattern nests more than {limit} deep")
            )
        self._deepest = max(self._deepest, depth + 1)
        return depth + 1

    def _choice(self, node: Node, flags: PatternFlags, depth: int) -> Pattern:
        options = [self._sequence(sequence, flags, depth) for sequence in nodes(node)]
        return options[0] if len(options) == 1 else Choice(tuple(options))

    def _sequence(self, node: Node, flags: PatternFlags, depth: int) -> Pattern:
        parts: list[Pattern] = []
        for repeat in nodes(node):
            operators = leaves(repeat, "OPERATOR", "COUNT")
            inner = depth
            for operator in operators:
                inner = self._deeper(inner, operator)
            parts += self._atom(repeat.children[0], flags, inner)
            for operator in operators:
                if operator.type == "COUNT" and self._counts_bind_loosely:  # ab{2} is (ab){2}
                    parts, depth = [Sequence(tuple(parts))], inner
                parts[-1] = Repeat(parts[-1], *self._bounds(operator))
        return parts[0] if len(parts) == 1 else Sequence(tuple(parts))

    def _bounds(self, operator: Leaf) -> tuple[int, int | None]:
        if operator in _OPERATORS:
            return _OPERATORS[operator]
        least, comma, most = operator[1:-1].partition(",")
        highest = limits.REPEAT_COUNT.value
        if max(len(least), len(most)) > 20 or max(int(least), int(most or 0)) > highest:
            raise spec_error(
                say("this count is too large (the limit is {highest:,})", highest=highest),
                self._span(operator),
                limits.REPEAT_COUNT.help(),
            )
        if most and int(most) < int(least):
            raise spec_error(
                say("the count {operator} goes down", operator=operator),
                self._span(operator),
                offering(
                    say("write {{{most},{least}}}", most=most, least=least), self._span(operator), f"{{{most},{least}}}"
                ),
            )
        if not comma:
            return int(least), int(least)
        return int(least), int(most) if most else None

    def _atom(self, atom: Leaf | Node, flags: PatternFlags, depth: int) -> list[Pattern]:
        """One pattern, but several for a character spelt in several bytes: as in flex, + repeats the last."""
        if not isinstance(atom, Leaf):
            return [self._group(atom, flags, depth) if atom.data == "group" else self._classes(atom, flags, depth)]
        match atom.type:
            case "CHARACTER":
                return self.sets.characters(atom, flags)
            case "STRING":
                return [Sequence(tuple(self.sets.characters(atom, flags)))]
            case "ANY":
                return [self.sets.universe if "s" in flags else self.sets.universe - NEWLINE]
            case "REFERENCE":
                return [self._reference(atom, flags, depth)]
        return [self.sets.members(atom, flags)]

    def _group(self, node: Node, flags: PatternFlags, depth: int) -> Pattern:
        opening = leaves(node)[0]
        on, _, off = opening.strip("(?:").partition("-")
        if unknown := set(on + off) - set("isx"):
            help = say("i ignores case, s lets . match a line end, x ignores blanks")
            raise spec_error(say("there is no flag '{flag}'", flag=min(unknown)), self._span(opening), help)
        return self._choice(next(nodes(node)), (flags | set(on)) - set(off), self._deeper(depth, opening))

    def _classes(self, node: Node, flags: PatternFlags, depth: int) -> CharSet:
        chars = CharSet()
        for operator, operand in zip(["{+}", *node.children[1::2]], node.children[::2], strict=True):
            if isinstance(operand, Leaf):
                other = self._atom(operand, flags, depth)[0]
            else:
                other = self.sets.bracket(operand, flags)
            if not isinstance(other, CharSet):
                raise spec_error(
                    say("{operand} is not a class of single characters", operand=operand),
                    syntax.span_of(operand, self._whole),
                )
            chars = chars - other if operator == "{-}" else chars | other
        return chars

    def _reference(self, leaf: Leaf, flags: PatternFlags, depth: int) -> Pattern:
        name = leaf[1:-1]
        if name not in self._definitions:
            help = say("define it before the first %%, as in: {name} [0-9]+", name=name)
            help = respelling(self._span(leaf).part(1, len(leaf) - 1), self._definitions, help)
            raise spec_error(say("{symbol} is not defined", symbol=leaf), self._span(leaf), help)
        if name in self._expanding:
            cycle = [*self._expanding[self._expanding.index(name) :], name]
            chain = reduce(lambda user, used: say("{user} uses {used}", user=user, used=used), cycle)
            help = say("a pattern cannot be recursive: repeat with * or +, or leave nesting to the grammar")
            raise spec_error(
                say("the definition of {name} uses itself ({chain})", name=name, chain=chain), self._span(leaf), help
            )
        self.used.add(name)
        body = self._definitions[name].pattern
        if not self._expanding:
            body = self._unanchored.get(leaf.start_pos, body)
        if (body, flags) not in self._expanded:
            self._expanded[body, flags] = self._expand(leaf, body, flags, depth)
        pattern, height = self._expanded[body, flags]
        self._deeper(depth + height - 1, leaf)  # it may lie deeper here than where it was first read
        return pattern

    def _expand(self, reference: Leaf, body: Span, flags: PatternFlags, depth: int) -> tuple[Pattern, int]:
        """The pattern of a definition, and how many levels it nests."""
        tree = self._parse(body, flags, without=_ANCHORS)
        if slashes := leaves(tree, "SLASH"):
            help = offering(say('put it in the rule; to match a slash, write "/"'), self._span(slashes[0]), '"/"')
            raise spec_error(say("a definition cannot hold trailing context"), self._span(slashes[0]), help)
        deepest_outside, self._deepest = self._deepest, 0
        self._expanding.append(reference[1:-1])
        try:
            pattern = self._choice(next(nodes(tree)), flags, self._deeper(depth, reference))
        finally:
            self._expanding.pop()
        height = self._deepest - depth
        self._deepest = deepest_outside
        return pattern, height


def _references(tree: Node) -> list[Leaf]:
    found = (leaf for node in tree.iter_subtrees() for leaf in leaves(node, "REFERENCE"))
    return sorted(found, key=lambda leaf: leaf.start_pos or 0)
