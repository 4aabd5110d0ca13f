"""What a scanner's actions can be seen to return, without running them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from toolkit.lexing.automata import Automata
from toolkit.lexing.queries import winners_on
from toolkit.spec.escapes import unescape
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.lexis import Language, blanked, pieces
from toolkit.spec.plain_actions import PlainStatement, read_statement
from toolkit.text.documents import Span


class Returns:
    """What a scanner's actions can be seen to return, in either language, without running them."""

    def __init__(self, spec: LexSpec) -> None:
        self.kinds: dict[str, list[tuple[int, Span]]] = {}  # with the rules and the places that return each
        self.by_text: dict[int, PlainStatement] = {}  # the rules that return yytext, or its first character
        self.computing: list[int] = []
        language = spec.choice.language
        code = "\n".join([*(each.text for each in spec.blocks()), *(rule.action.text for rule in spec.rules)])
        self._mentioned = set(_words(code, language))
        is_variable = set(
            re.findall(r"(?<![.>\w])([a-z_]\w*)\s*=(?!=)", blanked(code, language, strings=True))
        ).__contains__
        self._has_macros = bool(re.search(r"#\s*define\b(?:\\\n|.)*\breturn\b", code))
        for rule in spec.rules:
            action = spec.acting_rule(rule).action
            text = blanked(action.text, language)
            for word in re.finditer(r"\breturn\b(?![ \t]*(?:[;}\n]|None\b|$))", blanked(text, language, strings=True)):
                step, end = read_statement(text, word.start()) or (None, 0)
                if step is None or (step.verb == "name" and is_variable(step.argument)):
                    self.computing.append(rule.number)
                elif step.verb in ("text", "character"):
                    self.by_text[rule.number] = step
                elif step.verb != "stop":
                    self.kinds.setdefault(step.argument, []).append((rule.number, action.part(word.start(), end)))

    def may_return(self, kind: str, automata: Automata, dead: set[int]) -> bool:
        if any(rule not in dead for rule, _ in self.kinds.get(kind, ())):
            return True
        if not winners_on(automata, kind).isdisjoint(self.by_text):
            return True
        if len(kind) == 1 and any(step.verb == "character" for step in self.by_text.values()):
            return True
        # A computed kind is believed if the code spells it, or if it spells a text that the rule takes.
        spellings = {kind, kind.lower(), kind.upper()}
        is_spelt = kind not in self.kinds and bool(spellings & self._mentioned)
        return (bool(self.computing or self._has_macros) and is_spelt) or any(
            not winners_on(automata, each).isdisjoint(self.computing) for each in spellings
        )


def _words(code: str, language: Language) -> Iterator[str]:
    for piece in pieces(code, language):
        if piece["word"]:
            yield piece[0]
        elif piece["string"]:
            text = unescape(piece[0].lstrip("rbfuRBFU").strip(piece[0][-1]))
            yield from (text, *text.split())
