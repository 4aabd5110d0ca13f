"""Checks that a scanner and a grammar agree on the tokens."""

from __future__ import annotations

from collections.abc import Iterator

from toolkit.lexing.automata import Automata
from toolkit.lexing.queries import losers, words_of
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex.returns import Returns
from toolkit.spec.lex_spec import LexSpec
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import did_you_mean, quoted

_MOST_WORDS = 40  # a rule that returns its text is a list of tokens if it has no more; else a catch-all


def check_pair(
    scanner: LexSpec, returns: Returns, automata: Automata, grammar: GrammarSpec, log: DiagnosticLog
) -> None:
    offered = _offered_kinds(scanner, returns, automata, grammar.token_prefix)
    known = {kind for kinds in grammar.kinds_by_terminal(set(offered)).values() for kind in kinds}
    unused = {kind: span for kind, span in offered.items() if kind not in known}
    for terminal in _missing_terminals(scanner, returns, automata, grammar):
        label = grammar.label(terminal)
        if terminal in returns.kinds:
            help = "the rule that returns it can never win"
        else:
            help = did_you_mean(terminal, unused, f"add a rule such as  ...  return {label}")
        message = f"the grammar needs {label}, but no rule of {scanner.document.name} returns it"
        log.error(message, grammar.terminals[terminal], help)
    for kind, span in unused.items():
        shown = kind if kind.isidentifier() else quoted(kind)
        help = did_you_mean(kind, known - offered.keys(), "it will always be a syntax error")
        log.warning(f"{shown} is returned, but {grammar.document.name} never uses it", span, help)


def _offered_kinds(scanner: LexSpec, returns: Returns, automata: Automata, prefix: str) -> dict[str, Span]:
    """Each with a place that returns it."""
    offered = {kind.removeprefix(prefix): places[0][1] for kind, places in returns.kinds.items()}
    for number, statement in returns.by_text.items():
        for word in words_of(automata, number, _MOST_WORDS):
            offered[word if statement.verb == "text" else word[0]] = scanner.rules[number - 1].pattern
    return offered


def _missing_terminals(scanner: LexSpec, returns: Returns, automata: Automata, grammar: GrammarSpec) -> Iterator[str]:
    dead = set() if scanner.mentions("REJECT") else {each.rule for each in losers(automata)}
    already_told = {each.span for each in grammar.remarks}
    for terminal, span in grammar.terminals.items():
        if terminal in (grammar.written.end, "error", "YYUNDEF") or span in already_told:
            continue
        kinds = (each for kind in grammar.kinds(terminal) for each in (kind, grammar.token_prefix + kind))
        if not any(returns.may_return(kind, automata, dead) for kind in kinds):
            yield terminal
