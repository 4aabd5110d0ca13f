"""Checks that a scanner and a grammar agree on the tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator

from toolkit.lexing.automata import Automata
from toolkit.lexing.checks import losers, winners_on, words_of
from toolkit.meta.code import Language, blanked, pieces
from toolkit.meta.escapes import unescape
from toolkit.meta.grammar_spec import GrammarSpec
from toolkit.meta.lex_spec import LexSpec
from toolkit.meta.plain import Step, read_step
from toolkit.runtime.text import Span, quoted
from toolkit.source.report import Report, did_you_mean

_MOST_WORDS = 40  # a rule that returns its text is a list of tokens if it has no more; else a catch-all


class Returns:
    """What a scanner's actions can be seen to return, in either language, without running them."""

    def __init__(self, spec: LexSpec) -> None:
        self.kinds: dict[str, list[tuple[int, Span]]] = {}  # with the rules and the places that return each
        self.by_text: dict[int, Step] = {}  # the rules that return yytext, or its first character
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
                step, end = read_step(text, word.start()) or (None, 0)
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


def check_pair(scanner: LexSpec, automata: Automata, grammar: GrammarSpec, report: Report) -> None:
    returns, name = Returns(scanner), scanner.document.name
    dead = set() if scanner.mentions("REJECT") else {each.rule for each in losers(automata)}
    prefix = grammar.token_prefix
    offered = {kind.removeprefix(prefix): places[0][1] for kind, places in returns.kinds.items()}
    for number, step in returns.by_text.items():
        words = words_of(automata, number, _MOST_WORDS)
        offered |= {word if step.verb == "text" else word[0]: scanner.rules[number - 1].pattern for word in words}
    known = {kind for kinds in grammar.kinds_by_terminal(set(offered)).values() for kind in kinds}
    unused = {kind: span for kind, span in offered.items() if kind not in known}
    faulty = {each.span for each in grammar.remarks}
    for terminal, span in grammar.terminals.items():
        kinds = [each for kind in grammar.kinds(terminal) for each in (kind, prefix + kind)]
        if terminal in (grammar.written.end, "error") or span in faulty:
            continue
        if not any(returns.may_return(kind, automata, dead) for kind in kinds):
            otherwise = f"add a rule such as  ...  return {grammar.label(terminal)}"
            help = (
                "the rule that returns it can never win"
                if terminal in returns.kinds
                else did_you_mean(terminal, unused, otherwise)
            )
            report.error(f"the grammar needs {grammar.label(terminal)}, but no rule of {name} returns it", span, help)
    for kind, span in unused.items():
        message = (
            f"{kind if kind.isidentifier() else quoted(kind)} is returned, but {grammar.document.name} never uses it"
        )
        report.warning(message, span, did_you_mean(kind, known - offered.keys(), "it will always be a syntax error"))
