"""Reads a .l file into a LexSpec."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial

from toolkit.spec import syntax
from toolkit.spec.language import LanguageChoice, Readings
from toolkit.spec.lex.errors import explain_layout, looks_like_rule
from toolkit.spec.lex.options import read_option
from toolkit.spec.lex_spec import Condition, Definition, LexRule, LexSpec
from toolkit.spec.lexis import Language, blanked, code_length, is_blank
from toolkit.spec.patterns.extent import odd_character, pattern_extent
from toolkit.spec.syntax import Leaf, Node, first_word, leaves, nodes
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Document, Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.lookalikes import lookalike
from toolkit.text.wording import did_you_mean

_DIRECTIVES = ["%option", "%x", "%s", "%start", "%language", "%top", "%array", "%pointer"]
_TABLE_SIZES = ("%a", "%e", "%k", "%n", "%o", "%p", "%c", "%r")  # AT&T lex needed them
_ACTION = re.compile(r"[^\S\0-\x7f]+(?:return|ECHO|BEGIN|printf?\b|\{(?![\w-]+\})|[;|]$)", re.M)  # after odd spaces


def lex_readings(document: Document) -> Readings[LexSpec]:
    return Readings(document, lambda choice: _Reader(document, choice).read())


def _pattern_length(rest: Span) -> int | None:
    text = rest.document.text
    if text[rest.start : rest.start + len("<<EOF>>")].upper() == "<<EOF>>":
        return len("<<EOF>>")
    if text.startswith(("<", "%{", "%}", "{%", "/*", "//"), rest.start):
        return None
    pattern = rest._replace(end=pattern_extent(rest)[0])
    if (odd := odd_character(pattern)) and odd.start > rest.start and _ACTION.match(text, odd.start):
        raise spec_error("this is no plain blank, so it does not end the pattern", odd)
    return pattern.end - rest.start


def _action_length(language: Language, rest: Span) -> int:
    text = rest.document.text
    if not text.startswith("%{", rest.start):
        return code_length(rest, language, "balanced line")
    end = text.find("%}", rest.start)
    if end < 0:
        raise spec_error("this '%{' is never closed", rest.part(0, 2), "end the action with %}")
    return end + 2 - rest.start + code_length(rest._replace(start=end + 2), language, "line")


def _indented_length(language: Language, balanced: bool, rest: Span) -> int | None:
    if rest.document.text[rest.start] not in " \t" or re.compile(r"[ \t]+%\{").match(rest.document.text, rest.start):
        return None
    return code_length(rest, language, "balanced line" if balanced else "line")


def _hash_comment_length(language: Language, rest: Span) -> int | None:
    """Unless it is an indented rule for `#`."""
    comment = re.compile(r"[ \t]+#(?!\S*[ \t]+(?:[{;|]|return\b|ECHO\b|BEGIN\b))[^\n]*")
    found = comment.match(rest.document.text, rest.start) if language == "python" else None
    return found.end() - rest.start if found else None


class _Reader:
    def __init__(self, document: Document, choice: LanguageChoice) -> None:
        self.whole = Span(document, 0, len(document))
        self.choice = choice
        self.log = DiagnosticLog()
        self.options: dict[str, str | bool] = {}
        self.conditions = {"INITIAL": Condition(exclusive=False)}
        self.definitions: dict[str, Definition] = {}
        self.rules: list[LexRule] = []
        self.top: list[Span] = []
        self.prologue: list[Span] = []
        self.rules_code: dict[int, list[Span]] = {0: []}  # by the number of rules before it

    def read(self) -> LexSpec:
        language = self.choice.language
        declared: dict[str, syntax.Matcher] = {
            "PATTERN": _pattern_length,
            "ACTION": partial(_action_length, language),
            "BRACED": lambda rest: code_length(rest, language, "brace"),
            "INDENTED_LINE": partial(_indented_length, language, False),
            "INDENTED_CODE": partial(_indented_length, language, True),
            "INDENTED_HASH_COMMENT": partial(_hash_comment_length, language),
        }
        tree = syntax.parse("lex/lex.lark", self.whole, explain_layout, declared)
        declarations, rules = nodes(tree)
        self._remarks(tree)
        for node in nodes(declarations):
            with self.log.collecting():
                self._declaration(node)
        self._rules(rules, ())
        if self.rules and self.rules[-1].shares_action:
            self._share_with_default_rule(self.rules.pop())
        self.log.stop_on_errors()
        return LexSpec(
            document=self.whole.document,
            choice=self.choice,
            options=self.options,
            conditions=self.conditions,
            definitions=self.definitions,
            rules=tuple(self.rules),
            top=tuple(self.top),
            prologue=tuple(self.prologue),
            on_entry=tuple(self.rules_code.pop(0)),
            between_rules=tuple((number, code) for number, codes in self.rules_code.items() for code in codes),
            epilogue=next((self._without_title(self._span(leaf)) for leaf in leaves(tree, "USER_CODE")), None),
            remarks=tuple(self.log.diagnostics),
        )

    def _span(self, leaf: Leaf) -> Span:
        return syntax.span_of(leaf, self.whole)

    def _trimmed(self, leaf: Leaf) -> Span:
        return self._span(leaf).part(len(leaf) - len(leaf.lstrip()), len(leaf.rstrip()))

    def _remarks(self, node: Node) -> None:
        for leaf in leaves(node, "REMARK"):
            if not is_blank(self._span(leaf)):
                self.log.warning("the rest of this line is ignored", self._trimmed(leaf), "move it to its own line")

    def _slip(self, message: str, span: Span, help: str) -> None:
        """Something that flex lets pass, so a C spec must keep working."""
        (self.log.warning if self.choice.language == "c" else self.log.error)(message, span, help)

    def _without_title(self, code: Span) -> Span:
        """flex ignores what follows `%{` or `%%` on its line, and lab files write titles there."""
        first = code.text.partition("\n")[0]
        words = blanked(first, "c").strip()
        if self.choice.language == "python" or not words or re.search(r"^#|[;{}]$|\w\(.*\)$", words):
            return code
        self.log.warning("the rest of this line is ignored", code.part(0, len(first)), "move it to its own line")
        return code._replace(start=code.start + len(first))

    def _check_action(self, action: Span) -> None:
        if self.choice.language == "c" and (odd := lookalike(blanked(action.text, "c", strings=True))):
            self.log.warning("a C compiler will refuse this character", action.part(odd[0], odd[0] + 1))
        if action.text.startswith("|") and not is_blank(action._replace(start=action.start + 1)):
            message = "a '|' after a blank means \"the action of the next rule\", and the rest of the line is ignored"
            self._slip(message, action, "for a choice, write a|b with no blanks")
        elif re.match(r"(?:main|yywrap)\s*\([^()]*\)\s*(?:\{|$)", action.text):
            self._slip("this function stands among the rules", first_word(action), "put a line with %% before it")
        elif looks_like_rule(action.text, self.definitions) or re.match(
            r"(?:if|for|while)\s+(?:\{\s*\w+\(|printf\b|return\b|ECHO\b)", action.text
        ):
            help = 'to match a blank, write " " or [ ]'
            self.log.warning(
                "the pattern ends at the first blank, so this is part of the action", first_word(action), help
            )

    def _share_with_default_rule(self, last: LexRule) -> None:
        self._slip(
            "the last rule has the action '|', but no rule follows it",
            last.action,
            "it shares the action of the default rule",
        )
        code = 'YY_FATAL_ERROR("scanner jammed");' if self.options.get("default") is False else "ECHO;"
        echo = Document("\n" * (last.action.line - 1) + code, last.action.document.name)
        self.rules.append(replace(last, action=Span(echo, 0, len(echo)), shares_action=False))

    def _declaration(self, node: Node) -> None:
        first, *others = leaves(node)
        self._remarks(node)
        if node.data == "code":
            self._add_code(self.prologue, first)
        elif node.data == "top":
            self.top.append(self._span(first).part(1, len(first) - 1))
        elif node.data == "directive":
            arguments = [self._trimmed(each) for each in others if not each.lstrip().startswith(("/*", "//", "#"))]
            self._directive(self._span(first), arguments)
        elif node.data == "definition":
            if first in self.definitions:
                earlier = self.definitions[first].name.line
                raise spec_error(f"{first} is already defined, on line {earlier}", self._span(first))
            pattern = self._span(others[0]).part(len(others[0]) - len(others[0].lstrip()), len(others[0]))
            self.definitions[str(first)] = Definition(self._span(first), pattern)

    def _add_code(self, blocks: list[Span], leaf: Leaf) -> None:
        span = self._span(leaf)
        if leaf.type == "BLOCK":
            blocks.append(self._without_title(span.part(leaf.index("%{") + 2, len(leaf) - 2)))
        elif blocks and is_blank(Span(span.document, blocks[-1].end, span.start)):
            blocks[-1] = blocks[-1]._replace(end=span.end)  # indented lines in a row are one block
        else:
            blocks.append(span)

    def _directive(self, directive: Span, arguments: list[Span]) -> None:
        name = directive.text.lower()
        if name == "%option":
            for argument in arguments:
                with self.log.collecting():
                    option, value = read_option(argument.text, argument)
                    self.options[option] = value
        elif name in ("%array", "%pointer"):
            self.options["array"] = name == "%array"
        elif name.startswith(("%x", "%s")):  # %start and %state too
            self._declare_conditions(directive, arguments)
        elif name != "%language" and name.rstrip("0123456789") not in _TABLE_SIZES:
            help = did_you_mean(name, _DIRECTIVES, "a .l file knows " + ", ".join(_DIRECTIVES))
            raise spec_error(f"there is no directive {directive.text}", directive, help)

    def _declare_conditions(self, directive: Span, names: list[Span]) -> None:
        if not names:
            raise spec_error(f"{directive.text} needs the name of a start condition", directive)
        for name in names:
            if not name.text.isidentifier():
                raise spec_error(
                    f"'{name.text}' cannot name a start condition",
                    name,
                    "use letters, digits and _, with blanks between names",
                )
            if name.text in self.conditions:
                self.log.warning(f"the start condition {name.text} is already declared", name)
            else:
                self.conditions[name.text] = Condition(directive.text[1] in "xX", name)

    def _rules(self, parent: Node, around: tuple[Span, ...]) -> None:
        for node in nodes(parent):
            self._remarks(node)
            conditions = around + tuple(
                self._span(leaf).part(*name.span())
                for leaf in leaves(node, "CONDITIONS")
                for name in re.finditer(r"[\w*-]+", leaf)
            )
            if node.data == "scope":
                for brace in map(self._span, leaves(node, "BARE_OPEN")):
                    message = "this block belongs to no rule: its lines are read as rules of their own"
                    self._slip(message, brace, "an action starts on its pattern's line: move the { up")
                self._rules(node, conditions)
            elif node.data == "rule":
                pattern = self._span(leaves(node, "PATTERN")[0])
                action = next(map(self._trimmed, leaves(node, "ACTION")), pattern._replace(start=pattern.end))
                self._check_action(action)
                start = conditions[0].start - 1 if conditions else pattern.start
                if parent.data == "rules" and pattern.document.text[start - 1 : start] in (" ", "\t"):
                    help = "start a rule in the first column; to continue an action, put it in braces"
                    self.log.warning("this indented line is read as a rule", pattern, help)
                if pattern.text == "#" and re.match(r"(?!return|ECHO|BEGIN)[^{;|/][^=(]*$", action.text):
                    self.log.warning("this is a rule for the character #", pattern, "to make it a comment, indent it")
                self.rules.append(LexRule(len(self.rules) + 1, conditions, pattern, action, action.text[:1] == "|"))
            elif node.data != "rules_comment":
                self._code_among_rules(leaves(node)[0])

    def _code_among_rules(self, leaf: Leaf) -> None:
        blocks, line = self.rules_code.setdefault(len(self.rules), []), self._trimmed(leaf)
        is_first = all(map(is_blank, blocks))
        if leaf.type != "BLOCK" and is_first and looks_like_rule(line.text, self.definitions):
            message = "this rule is indented, so it would be taken for code"
            self.log.error(message, first_word(line), "start the pattern in the first column")
        self._add_code(blocks, leaf)
