"""Plain actions as C. They may lack semicolons, and name kinds that C has no number for."""

from __future__ import annotations

import re

from toolkit.backends.c.source import string
from toolkit.lexing.automata import Automata
from toolkit.lexing.queries import words_of
from toolkit.spec.lex_spec import LexRule, LexSpec
from toolkit.spec.lexis import blanked
from toolkit.spec.plain_actions import PlainStatement, plain_statements

_FIRST_CODE = 258  # as bison numbers tokens
_MOST_WORDS = 200
_C_WORDS = frozenset(
    """auto break case char const continue default do double else enum extern float for goto if inline int long
    register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while
    bool class delete false new not or and true this try catch throw template""".split()
)


class PlainActions:
    """`names` are the kinds that the C file must define itself; `spelt` those that are returned as strings."""

    def __init__(self, spec: LexSpec, automata: Automata, encoding: str, codes: dict[str, int]) -> None:
        self._encoding = encoding
        # Under YY_DECL, `return yytext` may well return a string.
        self._steps = {
            rule.number: steps
            for rule in spec.rules
            if (steps := plain_statements(spec.acting_rule(rule).action, spec.choice.language)) is not None
            and not (spec.mentions("YY_DECL") and any(map(self._is_spelt, steps)))
        }
        self.names: dict[str, int] = {}
        self.spelt = {kind.encode(encoding, "replace"): code for kind, code in codes.items()}
        self._first_code = max(codes.values(), default=_FIRST_CODE - 1) + 1
        self.returns_text = False
        self._is_alone = not any(spec.code())
        for number, steps in self._steps.items():
            for step in steps:
                words = []
                if step.verb == "text":
                    self.returns_text = True
                    words = [word.encode("latin-1") for word in words_of(automata, number, _MOST_WORDS)]
                elif self._is_spelt(step):
                    words = [step.argument.encode(encoding, "replace")]
                elif step.verb == "name" and self._is_alone and step.argument not in spec.conditions:
                    self.names.setdefault(step.argument, self._next_code())
                for word in words:
                    if len(word) > 1:
                        self.spelt.setdefault(word, self._next_code())

    def _next_code(self) -> int:
        return self._first_code + len(self.names) + len(self.spelt)

    @staticmethod
    def _is_spelt(step: PlainStatement) -> bool:
        is_keyword = step.verb == "name" and step.argument in _C_WORDS - {"true", "false"}
        return step.verb in ("text", "literal") or is_keyword

    def rewritten(self, rule: LexRule) -> str | None:
        """None if the action is C as it stands."""
        steps = self._steps.get(rule.number)
        if steps is None:
            return None
        code = blanked(rule.action.text, "c", strings=True)
        in_single_quotes = not re.search(r'return[\s(]*"', rule.action.text)
        are_c = (not self._is_spelt(step) or (step.verb == "literal" and in_single_quotes) for step in steps)
        if all(are_c) and code.count(";") >= len(steps) and "#" not in code:
            return None
        return " ".join(f"{self._statement(step)};" for step in steps)

    def _statement(self, step: PlainStatement) -> str:
        if step.verb != "text" and self._is_spelt(step):
            word = step.argument.encode(self._encoding, "replace")
            return f"return {self.spelt.get(word, word[0])}"
        return {
            "echo": "ECHO",
            "begin": f"BEGIN({step.argument})",
            "name": f"return {step.argument}",
            "text": "return yy_kind_of(yytext)",
            "character": "return yytext[0]",
        }.get(step.verb, step.argument)

    def spelt_literals(self) -> list[tuple[str, int]]:
        return [(string(word), code) for word, code in self.spelt.items()]
