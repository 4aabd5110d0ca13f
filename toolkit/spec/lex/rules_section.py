"""The second section of a .l file: its rules, the scopes around them and the code among them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

from toolkit.spec.common_fixes import unindenting
from toolkit.spec.lex.code import SectionReader
from toolkit.spec.lex.errors import looks_like_rule
from toolkit.spec.lex_spec import LexRule
from toolkit.spec.lexis import Language, blanked, is_blank
from toolkit.spec.patterns.pattern_fixes import closing_up
from toolkit.spec.syntax import Leaf, Node, first_word, leaves, nodes
from toolkit.text.catalogue import say
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import Fix, adding, just_before, line_above, match_at, offering, rest_of_line, with_fixes
from toolkit.text.log import DiagnosticLog
from toolkit.text.lookalikes import lookalike

_FUNCTION = r"(?:main|yywrap)\s*\([^()]*\)\s*(?:\{|$)"
_KEYWORD_THEN_ACTION = r"(?:if|for|while)\s+(?:\{\s*\w+\(|printf\b|return\b|ECHO\b)"  # from `else if  ECHO;`
_PROSE = r"(?!return|ECHO|BEGIN)[^{;|/][^=(]*$"


class RulesSectionReader(SectionReader):
    """`defined` holds the names of the definitions. `read` fills the public attributes."""

    def __init__(self, whole: Span, language: Language, log: DiagnosticLog, defined: Collection[str]) -> None:
        super().__init__(whole, language, log)
        self._defined = defined
        self.rules: list[LexRule] = []
        self.code: dict[int, list[Span]] = {}  # by the number of rules before it

    def read(self, section: Node, has_default_rule: bool) -> None:
        self._read_scope(section, ())
        if self.rules and self.rules[-1].shares_action:
            self.rules[-1] = self._with_default_action(self.rules[-1], has_default_rule)

    def _read_scope(self, scope: Node, around: tuple[Span, ...]) -> None:
        """`around` holds the start conditions of the scopes that are open."""
        for node in nodes(scope):
            self.warn_of_remarks(node)
            match node.data:
                case "scope":
                    for brace in leaves(node, "BARE_OPEN"):
                        message = say("this block belongs to no rule: its lines are read as rules of their own")
                        help = say("an action starts on its pattern's line: move the {{ up")
                        if self.rules and not self.rules[-1].action.text:
                            help = with_fixes(help, partial(_joining, self.rules[-1].pattern, self.span(brace)))
                        self._slip(message, self.span(brace), help)
                    self._read_scope(node, around + self._conditions(node))
                case "rule":
                    self._read_rule(node, around + self._conditions(node), in_scope=scope.data == "scope")
                case "entry_code" | "later_code":
                    self._read_code(leaves(node)[0])

    def _conditions(self, node: Node) -> tuple[Span, ...]:
        """The names in its `<A,B>`."""
        return tuple(
            self.span(leaf).part(*name.span())
            for leaf in leaves(node, "CONDITIONS")
            for name in re.finditer(r"[\w*-]+", leaf)
        )

    def _read_rule(self, node: Node, conditions: tuple[Span, ...], in_scope: bool) -> None:
        pattern = self.span(leaves(node, "PATTERN")[0])
        actions = leaves(node, "ACTION")
        action = self.trimmed(actions[0]) if actions else pattern._replace(start=pattern.end)
        self._check_action(pattern, action)
        start = conditions[0].start - len("<") if conditions else pattern.start
        if not in_scope and pattern.document.text[start - 1 : start] in (" ", "\t"):
            help = say("start a rule in the first column; to continue an action, put it in braces")
            if not re.search(r"[;(=]$|\w\(|^(?:return|BEGIN)$", pattern.text) and not action.text.startswith("="):
                help = with_fixes(help, partial(unindenting, pattern))  # it is no statement
            self._log.warning(say("this indented line is read as a rule"), pattern, help)
        if pattern.text == "#" and re.match(_PROSE, action.text):
            help = with_fixes(say("to make it a comment, indent it"), partial(_commenting, pattern, self._language))
            self._log.warning(say("this is a rule for the character #"), pattern, help)
        number = len(self.rules) + 1
        self.rules.append(LexRule(number, conditions, pattern, action, shares_action=action.text.startswith("|")))

    def _check_action(self, pattern: Span, action: Span) -> None:
        if self._language == "c" and (odd := lookalike(blanked(action.text, "c", strings=True))):
            self._log.warning(say("a C compiler will refuse this character"), action.part(odd[0], odd[0] + 1))
        if action.text.startswith("|") and not is_blank(action._replace(start=action.start + 1)):
            message = say(
                "a '|' after a blank means \"the action of the next rule\", and the rest of the line is ignored"
            )
            self._slip(
                message, action, with_fixes(say("for a choice, write a|b with no blanks"), partial(closing_up, pattern))
            )
        elif re.match(_FUNCTION, action.text):
            help = say("put a line with %% before it")
            if not match_at(action, r"[\s\S]*\n%%"):
                help = with_fixes(help, adding("%%", line_above(pattern, "%%")))
            self._slip(say("this function stands among the rules"), first_word(action), help)
        elif looks_like_rule(action.text, self._defined) or re.match(_KEYWORD_THEN_ACTION, action.text):
            message = say("the pattern ends at the first blank, so this is part of the action")
            help, gap = say('to match a blank, write " " or [ ]'), Span(action.document, pattern.end, action.start)
            self._log.warning(message, first_word(action), offering(help, gap, '" "') if gap.text == " " else help)

    def _read_code(self, leaf: Leaf) -> None:
        blocks = self.code.setdefault(len(self.rules), [])
        line = self.trimmed(leaf)
        is_first = all(map(is_blank, blocks))
        if leaf.type != "BLOCK" and is_first and looks_like_rule(line.text, self._defined):
            message = say("this rule is indented, so it would be taken for code")
            help = with_fixes(say("start the pattern in the first column"), partial(unindenting, first_word(line)))
            self._log.error(message, first_word(line), help)
        self.add_code(blocks, leaf)

    def _with_default_action(self, last: LexRule, has_default_rule: bool) -> LexRule:
        message = say("the last rule has the action '|', but no rule follows it")
        self._slip(message, last.action, say("it shares the action of the default rule"))
        code = "ECHO;" if has_default_rule else 'YY_FATAL_ERROR("scanner jammed");'
        on_its_line = Document("\n" * (last.action.line - 1) + code, last.action.document.name)
        return replace(last, action=Span(on_its_line, 0, len(on_its_line)), shares_action=False)

    def _slip(self, message: str, span: Span, help: str) -> None:
        """Something that flex lets pass, so a C spec must keep working."""
        if self._language == "c":
            self._log.warning(message, span, help)
        else:
            self._log.error(message, span, help)


def _joining(pattern: Span, brace: Span) -> Iterator[Fix]:
    gap = Span(pattern.document, pattern.end, brace.start)
    if gap.text.isspace():
        yield say("Move the brace up to its pattern"), [(gap, " ")]


def _commenting(sign: Span, language: Language) -> Iterator[Fix]:
    """Indented, it is a comment only in Python."""
    line = rest_of_line(sign)
    if language == "python":
        yield say("Make it a comment"), [(just_before(sign), "  ")]
    elif "*/" not in line.text:
        yield say("Make it a comment"), [(line, f"  /* {line.text[1:].strip()} */")]
