"""Checks that a scanner and a grammar agree on the tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator

from toolkit.lexing.automata import Automata
from toolkit.lexing.queries import losers, winners_on, words_of
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex.returns import Returns
from toolkit.spec.lex_spec import LexSpec
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import did_you_mean, one_of, quoted

_MOST_WORDS = 40  # a rule that returns its text is a list of tokens if it has no more; else a catch-all
_ERROR_NAME = re.compile(r"(?i)(?:^|_|lex)(?:err|error|erreur|illegal|invalide?|unknown|inconnu|undef)(?:_|$)")


def check_pair(
    scanner: LexSpec, returns: Returns, automata: Automata, grammar: GrammarSpec, log: DiagnosticLog
) -> None:
    offered = _offered_kinds(scanner, returns, automata, grammar.token_prefix)
    known = {kind for kinds in grammar.kinds_by_terminal(set(offered)).values() for kind in kinds}
    unused = {kind: span for kind, span in offered.items() if kind not in known}
    if scanner.options.get("indent"):
        unused.pop("\n", None)  # it becomes NEWLINE
    for terminal in _missing_terminals(scanner, returns, automata, grammar):
        label = grammar.label(terminal)
        if terminal in returns.kinds:
            help = say("the rule that returns it can never win")
        else:
            help = did_you_mean(terminal, unused, say("add a rule such as  ...  return {label}", label=label))
        message = say(
            "the grammar needs {label}, but no rule of {name} returns it", label=label, name=scanner.document.name
        )
        log.error(message, grammar.terminals[terminal], help)
    meant = {kind: span for kind, span in unused.items() if not _is_meant_to_fail(kind, returns, automata)}
    if meant:
        _warn_of_unused(meant, known - offered.keys(), grammar, log)


def _is_meant_to_fail(kind: str, returns: Returns, automata: Automata) -> bool:
    """Its name says so, or it comes from a rule that takes anything, down to a control character."""
    catch_alls = winners_on(automata, "\x01")
    return bool(_ERROR_NAME.search(kind)) or any(rule in catch_alls for rule, _ in returns.kinds.get(kind, ()))


def _warn_of_unused(unused: dict[str, Span], lacking: set[str], grammar: GrammarSpec, log: DiagnosticLog) -> None:
    names = [kind if kind.isidentifier() else quoted(kind) for kind in unused]
    guess = next(filter(None, (did_you_mean(kind, lacking) for kind in unused)), "")
    if len(names) == 1:
        message = say("{kind} is returned, but {name} never uses it", kind=names[0], name=grammar.document.name)
        help = say("it will always be a syntax error")
    else:
        message = say(
            "{names} are returned, but {name} never uses them", names=one_of(names, "and"), name=grammar.document.name
        )
        help = say("they will always be syntax errors")
    log.warning(message, next(iter(unused.values())), guess or help)


def _offered_kinds(scanner: LexSpec, returns: Returns, automata: Automata, prefix: str) -> dict[str, Span]:
    """Each with a place that returns it."""
    offered = {kind.removeprefix(prefix): places[0][1] for kind, places in returns.kinds.items()}
    for number, statement in returns.by_text.items():
        for word in words_of(automata, number, _MOST_WORDS):
            offered[word if statement.verb == "text" else word[0]] = scanner.rules[number - 1].pattern
    return offered


def _missing_terminals(scanner: LexSpec, returns: Returns, automata: Automata, grammar: GrammarSpec) -> Iterator[str]:
    dead = set() if scanner.gives_losers_a_chance else {each.rule for each in losers(automata)}
    already_told = {each.span for each in grammar.remarks}
    for terminal, span in grammar.terminals.items():
        if terminal in (grammar.written.end, "error", "YYUNDEF") or span in already_told:
            continue
        kinds = (each for kind in grammar.kinds(terminal) for each in (kind, grammar.token_prefix + kind))
        if not any(returns.may_return(kind, automata, dead) for kind in kinds):
            yield terminal
