"""Reads the text of a pattern into a tree, with its definitions expanded."""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping
from typing import NamedTuple

from toolkit.lexing.charset import BYTES, NEWLINE, POSIX_CLASSES, UNICODE, CharSet, either_case, unicode_property
from toolkit.lexing.patterns import Choice, Pattern, Repeat, Sequence
from toolkit.meta import syntax
from toolkit.meta.escapes import code_point
from toolkit.meta.lex_spec import Definition
from toolkit.meta.pattern_errors import explain_pattern
from toolkit.meta.pattern_extent import pattern_extent
from toolkit.meta.syntax import Leaf, Node, leaves, nodes
from toolkit.runtime.text import Span
from toolkit.source import limits
from toolkit.source.report import Report, did_you_mean, spec_error

_CHARACTER = re.compile(r"\\(?:u\{[^{}\n]*\}|x[0-9a-fA-F]{1,2}|[0-7]{1,3}|.)|.", re.S)
_OPERATORS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_NEEDS_UNICODE = "a C scanner matches bytes: add %option unicode"


class Anchored(NamedTuple):
    """`^pattern/trailing`, where `$` is the trailing context `\\n`."""

    pattern: Pattern
    at_line_start: bool = False
    trailing: Pattern | None = None


class PatternReader:
    """With an `encoding`, patterns match the bytes that spell them, as in flex; without, code points."""

    def __init__(
        self, whole: Span, definitions: Mapping[str, Definition], encoding: str | None, report: Report
    ) -> None:
        self.used: set[str] = set()
        self.universe = BYTES if encoding else UNICODE
        self._whole = whole
        self._definitions = definitions
        self._encoding = encoding
        self._report = report
        self._expanded: dict[tuple[str, frozenset[str]], tuple[Anchored, int]] = {}
        self._expanding: list[str] = []
        self._deepest = 0

    def read(self, span: Span, flags: frozenset[str], depth: int = 0) -> Anchored:
        end, ignored = pattern_extent(span, "x" in flags)
        after = span._replace(start=end).text.strip()
        if after and not after.startswith(("/*", "//", "#")):
            help = 'write " " or [ ] to match a blank, and none around |'
            if span.text.startswith(("=", ":=")):
                help = "a definition has no '=': write the name, blanks, then the pattern"
            raise spec_error("a blank ends the pattern here", Span(span.document, end, end + 1), help)
        tree = syntax.parse("pattern.lark", span._replace(end=end), explain_pattern, ignored=ignored)
        parts = [self._choice(node, flags, depth) for node in nodes(tree)]
        at_line_start, trailing = bool(leaves(tree, "LINE_START")), parts[1] if len(parts) > 1 else None
        # As in flex, a definition's ^ or $ is an anchor where it lands at an end of the rule.
        atoms = [each.children[0] for sequence in nodes(next(nodes(tree))) for each in nodes(sequence)]
        for atom, is_first, is_last in ((each, each is atoms[0], each is atoms[-1]) for each in atoms):
            if isinstance(atom, Leaf) and atom.type == "REFERENCE":
                inner = self._reference(atom, flags, depth)
                if (inner.at_line_start and not is_first) or (inner.trailing and (trailing or not is_last)):
                    message = f"the ^, $ or / in {atom} only works at an end of the rule"
                    raise spec_error(
                        message, self._span(atom), "to match the character itself, put a backslash before it"
                    )
                at_line_start, trailing = at_line_start or inner.at_line_start, trailing or inner.trailing
        for dollar in leaves(tree, "LINE_END"):
            if trailing:
                raise spec_error("a rule cannot have both '/' and '$'", self._span(dollar), "write r/s\\n")
            trailing = NEWLINE
        return Anchored(parts[0], at_line_start, trailing)

    def _span(self, leaf: Leaf) -> Span:
        return syntax.span_of(leaf, self._whole)

    def _deeper(self, depth: int, leaf: Leaf) -> int:
        if depth >= limits.PATTERN_NESTING:
            raise spec_error(f"this pattern nests more than {limits.PATTERN_NESTING} deep", self._span(leaf))
        self._deepest = max(self._deepest, depth + 1)
        return depth + 1

    def _choice(self, node: Node, flags: frozenset[str], depth: int, outermost: bool = True) -> Pattern:
        options: list[Pattern] = []
        for sequence in nodes(node):
            parts = [self._repeat(each, flags, depth, outermost) for each in nodes(sequence)]
            options.append(parts[0] if len(parts) == 1 else Sequence(tuple(parts)))
        return options[0] if len(options) == 1 else Choice(tuple(options))

    def _repeat(self, node: Node, flags: frozenset[str], depth: int, outermost: bool) -> Pattern:
        atom, operators = node.children[0], leaves(node, "OPERATOR", "COUNT")
        for operator in operators:
            depth = self._deeper(depth, operator)
        before: list[Pattern] = []
        if isinstance(atom, Leaf) and atom.type == "CHARACTER":
            *before, pattern = self._characters(atom, flags)  # after é in bytes, + repeats the last byte
        elif isinstance(atom, Leaf) and atom.type == "REFERENCE":
            pattern, at_line_start, trailing = self._reference(atom, flags, depth)
            if (at_line_start or trailing) and (operators or not outermost):
                message = f"the ^, $ or / in {atom} cannot be grouped or repeated"
                raise spec_error(message, self._span(atom), "to match the character itself, put a backslash before it")
        else:
            pattern = self._atom(atom, flags, depth)
        for operator in operators:
            pattern = Repeat(pattern, *self._bounds(operator))
        return Sequence((*before, pattern)) if before else pattern

    def _bounds(self, operator: Leaf) -> tuple[int, int | None]:
        if operator in _OPERATORS:
            return _OPERATORS[operator]
        least, comma, most = operator[1:-1].partition(",")
        if max(len(least), len(most)) > 9:
            raise spec_error("this count is too large", self._span(operator))
        if most and int(most) < int(least):
            raise spec_error(f"the count {operator} goes down", self._span(operator), f"write {{{most},{least}}}")
        return int(least), int(most) if most else None if comma else int(least)

    def _atom(self, atom: Leaf | Node, flags: frozenset[str], depth: int) -> Pattern:
        if isinstance(atom, Leaf):
            if atom.type == "STRING":
                return Sequence(tuple(self._characters(atom, flags)))
            if atom.type == "ANY":
                return self.universe if "s" in flags else self.universe - NEWLINE
            return self._members(atom, flags)
        if atom.data == "group":
            opening = leaves(atom)[0]
            on, _, off = opening.strip("(?:").partition("-")
            if unknown := set(on + off) - set("isx"):
                help = "i ignores case, s lets . match a line end, x ignores blanks"
                raise spec_error(f"there is no flag '{min(unknown)}'", self._span(opening), help)
            return self._choice(next(nodes(atom)), (flags | set(on)) - set(off), self._deeper(depth, opening), False)
        chars = self._operand(atom.children[0], flags, depth)
        for operator, operand in zip(atom.children[1::2], atom.children[2::2], strict=True):
            other = self._operand(operand, flags, depth)
            chars = chars - other if operator == "{-}" else chars | other
        return chars

    def _reference(self, leaf: Leaf, flags: frozenset[str], depth: int) -> Anchored:
        name = leaf[1:-1]
        if name not in self._definitions:
            help = did_you_mean(name, self._definitions, f"define it before the first %%, as in: {name} [0-9]+")
            raise spec_error(f"{leaf} is not defined", self._span(leaf), help)
        if name in self._expanding:
            chain = " uses ".join([*self._expanding[self._expanding.index(name) :], name])
            help = "a pattern cannot be recursive: repeat with * or +, or leave nesting to the grammar"
            raise spec_error(f"the definition of {name} uses itself ({chain})", self._span(leaf), help)
        self.used.add(name)
        if (name, flags) not in self._expanded:
            outside, self._deepest = self._deepest, 0
            self._expanding.append(name)
            try:
                expansion = self.read(self._definitions[name].pattern, flags, self._deeper(depth, leaf))
            finally:
                self._expanding.pop()
            self._expanded[name, flags] = expansion, self._deepest - depth
            self._deepest = outside
        expansion, height = self._expanded[name, flags]
        self._deeper(depth + height - 1, leaf)
        return expansion

    # Characters and classes

    def _codes(self, leaf: Leaf) -> list[int]:
        """What a character, a member or a string spells: code points, or bytes."""
        quotes = leaf.type == "STRING"
        codes: list[int] = []
        for found in _CHARACTER.finditer(leaf, quotes, len(leaf) - quotes):
            text, span = found[0], self._span(leaf).part(*found.span())
            if text.startswith("\\u{"):
                if not re.fullmatch(r"[0-9a-fA-F]+", text[3:-1]) or code_point(text) > sys.maxunicode:
                    raise spec_error(f"{text} is no character", span, "write hexadecimal digits, up to \\u{10FFFF}")
                if self._encoding and code_point(text) > 127:
                    raise spec_error(f"{text} is not one byte", span, _NEEDS_UNICODE)
            if self._encoding and not text.isascii():
                codes += text[-1].encode(self._encoding)
            else:
                code = code_point(text) if len(text) > 1 else ord(text)
                codes.append(code % 256 if self._encoding else code)
        return codes

    def _cased(self, chars: CharSet, flags: frozenset[str]) -> CharSet:
        return either_case(chars, beyond_ascii=not self._encoding) if "i" in flags else chars

    def _characters(self, leaf: Leaf, flags: frozenset[str]) -> list[Pattern]:
        return [self._cased(CharSet.of(chr(code)), flags) for code in self._codes(leaf)]

    def _operand(self, operand: Leaf | Node, flags: frozenset[str], depth: int) -> CharSet:
        if isinstance(operand, Leaf):
            chars = (
                self._reference(operand, flags, depth).pattern
                if operand.type == "REFERENCE"
                else self._members(operand, flags)
            )
            if not isinstance(chars, CharSet):
                raise spec_error(f"{operand} is not a class of single characters", self._span(operand))
            return chars
        opening, *members = operand.children
        assert isinstance(opening, Leaf)
        chars = CharSet.union(self._members(member, flags) for member in members)
        written = "".join(each for each in members if isinstance(each, Leaf))
        if opening == "[" and re.fullmatch(r":\w+:", written) and written[1:-1] in POSIX_CLASSES:
            message = f"[{written}] matches one of the characters {' '.join(dict.fromkeys(written))}"
            self._report.warning(message, self._span(opening).part(0, len(written) + 2), f"write [[{written}]]")
        return self.universe - chars if opening == "[^" else chars

    def _members(self, member: Leaf | Node, flags: frozenset[str]) -> CharSet:
        if not isinstance(member, Leaf):
            return self._range(member, flags)
        if member.type == "MEMBER":
            return self._cased(CharSet.of(map(chr, self._codes(member))), flags)
        if member.type == "POSIX":
            name, negated = member.strip("[:^]").lower(), "^" in member
            chars, help = (
                POSIX_CLASSES.get(name),
                did_you_mean(name, POSIX_CLASSES, "they are " + ", ".join(POSIX_CLASSES)),
            )
        elif self._encoding:
            raise spec_error(f"{member} is a class of Unicode characters", self._span(member), _NEEDS_UNICODE)
        else:
            chars, negated = unicode_property(member[3:-1]), member[1] == "P"
            help = "try a category or a script, such as \\p{L}, \\p{Lu} or \\p{Greek}"
        if chars is None:
            raise spec_error(f"there is no class {member}", self._span(member), help)
        chars = self._cased(chars, flags)
        return self.universe - chars if negated else chars

    def _range(self, node: Node, flags: frozenset[str]) -> CharSet:
        first, last = leaves(node)
        (*before, low), (high, *after) = self._codes(first), self._codes(last)
        span = self._span(first)._replace(end=self._span(last).end)
        if low > high:
            raise spec_error(f"the range {span.text} goes down", span, "to match a dash, put it last in the class")
        chars = CharSet.from_ranges([(low, high), *((code, code) for code in before + after)])
        ends = chr(low) + chr(high)
        # As in flex, a range such as [@-C] is taken literally even where case is ignored.
        is_of_letters = not ends.isascii() or (ends.isalpha() and (ends.islower() or ends.isupper()))
        return self._cased(chars, flags) if is_of_letters else chars
