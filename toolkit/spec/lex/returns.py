"""What a scanner's actions can be seen to return, without running them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from toolkit.lexing.automata import Automata
from toolkit.lexing.queries import winners_on
from toolkit.runtime.scanning.indentation import LAYOUT_KINDS
from toolkit.runtime.trees.tokens import WHOLE_TEXT
from toolkit.spec.escapes import unescape
from toolkit.spec.lex.choices import choices, expression_at
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.lexis import Language, blanked, pieces
from toolkit.spec.plain_actions import PlainStatement, read_statement
from toolkit.text.documents import Span

_RETURN_WITH_VALUE = re.compile(r"\breturn\b(?![ \t]*(?:[;}\n]|None\b|$))")
_RETURN_OR_YIELD = re.compile(_RETURN_WITH_VALUE.pattern.replace("return", "(?:return|yield)"))
_NO_RULE = -1  # for the code before the first rule, and for %option indent


@dataclass(frozen=True)
class Returns:
    kinds: dict[str, list[tuple[int, Span]]]  # with the rules and the places that return each
    by_text: dict[int, PlainStatement]  # the rules that return yytext, or its first character
    computing: list[int]  # the rules that return something else
    mentioned: set[str]  # the words of the code, and those in its strings
    has_returning_macros: bool
    unbounded: list[int]  # the computing rules, in Python, whose kind may be any string

    @property
    def is_filter(self) -> bool:
        """Whether no action returns a token."""
        return not (self.kinds or self.by_text or self.computing or self.has_returning_macros)

    def may_return(self, kind: str, automata: Automata, dead: set[int]) -> bool:
        if any(rule not in dead for rule, _ in self.kinds.get(kind, ())):
            return True
        if not winners_on(automata, kind).isdisjoint(self.by_text):
            return True
        if len(kind) == 1 and any(statement.verb == "character" for statement in self.by_text.values()):
            return True
        if not dead.issuperset(self.unbounded):
            return True
        # Otherwise a computed kind is believed if the code spells it, or if it spells a text that the rule takes.
        spellings = {kind, kind.lower(), kind.upper()}
        is_spelt = kind not in self.kinds and bool(spellings & self.mentioned)
        return (bool(self.computing or self.has_returning_macros) and is_spelt) or any(
            not winners_on(automata, each).isdisjoint(self.computing) for each in spellings
        )


def find_returns(spec: LexSpec, grammar_text: str = "") -> Returns:
    """The grammar's code may change the scanner's tables."""
    language = spec.choice.language
    code = "\n".join([*(each.text for each in spec.blocks()), *(rule.action.text for rule in spec.rules)])
    variables = set(re.findall(r"(?<![.>\w])([a-z_]\w*)\s*=(?!=)", blanked(code, language, strings=True)))
    has_returning_macros = bool(re.search(r"#\s*define\b(?:\\\n|.)*\breturn\b", code))
    returns = Returns({}, {}, [], set(_words(code, language)), has_returning_macros, [])
    actions = [(rule.number, spec.acting_rule(rule).action) for rule in spec.rules]
    if language == "python":
        actions += [(_NO_RULE, each) for each in spec.on_entry]
    giving = _RETURN_OR_YIELD if language == "python" else _RETURN_WITH_VALUE
    for number, action in actions:
        text = blanked(action.text, language)
        for word in giving.finditer(blanked(text, language, strings=True)):
            statement, end = read_statement("return" + text[word.end() :]) or (None, 0)
            end += word.end() - len("return")
            if (
                statement is None
                or (number == _NO_RULE and statement.verb in ("text", "character"))
                or (statement.verb == "name" and statement.argument in variables)
            ):
                kinds: set[str | None] = {WHOLE_TEXT}
                if language == "python":
                    kinds = choices(expression_at(text[word.end() :]), code, grammar_text)
                if None in kinds or (number == _NO_RULE and WHOLE_TEXT in kinds):
                    returns.unbounded.append(number)
                if None in kinds or WHOLE_TEXT in kinds:
                    returns.computing.append(number)
                for kind in sorted(filter(None, kinds - {WHOLE_TEXT})):
                    returns.kinds.setdefault(kind, []).append((number, action.part(word.start(), word.end())))
            elif statement.verb in ("text", "character"):
                returns.by_text[number] = statement
            elif statement.verb != "stop":
                returns.kinds.setdefault(statement.argument, []).append((number, action.part(word.start(), end)))
    if spec.options.get("indent"):
        for kind in LAYOUT_KINDS:
            returns.kinds.setdefault(kind, []).append((_NO_RULE, spec.option_span("indent")))
    return returns


def _words(code: str, language: Language) -> Iterator[str]:
    for piece in pieces(code, language):
        if piece.kind == "word":
            yield piece.text
        elif piece.kind == "string":
            text = unescape(piece.text.lstrip("rbfutRBFUT").strip(piece.text[-1]))
            yield from (text, *text.split())
