"""Checks that a scanner and a grammar agree on the tokens."""

from __future__ import annotations

from toolkit.lexing.automata import Automata
from toolkit.lexing.queries import losers, words_of
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex.returns import Returns
from toolkit.spec.lex_spec import LexSpec
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import did_you_mean, quoted

_MOST_WORDS = 40  # a rule that returns its text is a list of tokens if it has no more; else a catch-all


def check_pair(scanner: LexSpec, automata: Automata, grammar: GrammarSpec, log: DiagnosticLog) -> None:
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
            log.error(f"the grammar needs {grammar.label(terminal)}, but no rule of {name} returns it", span, help)
    for kind, span in unused.items():
        message = (
            f"{kind if kind.isidentifier() else quoted(kind)} is returned, but {grammar.document.name} never uses it"
        )
        log.warning(message, span, did_you_mean(kind, known - offered.keys(), "it will always be a syntax error"))
