"""Plain actions as C. They may lack semicolons, and name kinds that C has no number for."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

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


@dataclass
class PlainActions:
    """Writes the C of the actions that mean the same in both languages."""

    statements: dict[int, list[PlainStatement]]  # of each rule whose action is plain
    encoding: str
    first_code: int
    spelt: dict[bytes, int]  # the code of each kind that is returned as a string
    names: dict[str, int] = field(default_factory=dict)  # the kinds that the C file must define itself
    returns_text: bool = False

    def next_code(self) -> int:
        return self.first_code + len(self.names) + len(self.spelt)

    def rewritten(self, rule: LexRule) -> str | None:
        """None if the action is C as it stands."""
        statements = self.statements.get(rule.number)
        if statements is None:
            return None
        code = blanked(rule.action.text, "c", strings=True)
        in_single_quotes = not re.search(r'return[\s(]*"', rule.action.text)
        are_c = (not _is_spelt(each) or (each.verb == "literal" and in_single_quotes) for each in statements)
        if all(are_c) and code.count(";") >= len(statements) and "#" not in code:
            return None
        return " ".join(f"{self._in_c(each)};" for each in statements)

    def _in_c(self, statement: PlainStatement) -> str:
        if statement.verb != "text" and _is_spelt(statement):
            word = statement.argument.encode(self.encoding, "replace")
            return f"return {self.spelt.get(word, word[0])}"
        return {
            "echo": "ECHO",
            "begin": f"BEGIN({statement.argument})",
            "name": f"return {statement.argument}",
            "text": "return yy_kind_of(yytext)",
            "character": "return yytext[0]",
        }.get(statement.verb, statement.argument)

    def spelt_literals(self) -> list[tuple[str, int]]:
        return [(string(word), code) for word, code in self.spelt.items()]


def read_plain_actions(spec: LexSpec, automata: Automata, codes: dict[str, int]) -> PlainActions:
    """Gives a code to each kind that lacks one. `codes` are a parser's."""
    encoding = spec.byte_encoding
    spelt = {kind.encode(encoding, "replace"): code for kind, code in codes.items()}
    actions = PlainActions(dict(_plain_rules(spec)), encoding, max(codes.values(), default=_FIRST_CODE - 1) + 1, spelt)
    is_alone = not any(spec.code())
    for number, statements in actions.statements.items():
        for statement in statements:
            words = []
            if statement.verb == "text":
                actions.returns_text = True
                words = [word.encode("latin-1") for word in words_of(automata, number, _MOST_WORDS)]
            elif _is_spelt(statement):
                words = [statement.argument.encode(encoding, "replace")]
            elif statement.verb == "name" and is_alone and statement.argument not in spec.conditions:
                actions.names.setdefault(statement.argument, actions.next_code())
            for word in words:
                if len(word) > 1:
                    actions.spelt.setdefault(word, actions.next_code())
    return actions


def _plain_rules(spec: LexSpec) -> Iterator[tuple[int, list[PlainStatement]]]:
    for rule in spec.rules:
        statements = plain_statements(spec.acting_rule(rule).action, spec.choice.language)
        # Under YY_DECL, `return yytext` may well return a string.
        if statements is not None and not (spec.mentions("YY_DECL") and any(map(_is_spelt, statements))):
            yield rule.number, statements


def _is_spelt(statement: PlainStatement) -> bool:
    is_keyword = statement.verb == "name" and statement.argument in _C_WORDS - {"true", "false"}
    return statement.verb in ("text", "literal") or is_keyword
