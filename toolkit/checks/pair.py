"""Checks that a scanner and a grammar agree on the tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from toolkit.checks.scanner_fixes import returning
from toolkit.lexing.automata import Automata
from toolkit.lexing.queries import losers, winners_on, words_of
from toolkit.spec.common_fixes import literal
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex.returns import Returns
from toolkit.spec.lex_spec import LexSpec
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.fixes import Fix, rewriting, with_fixes, word_in
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import all_of, closest_name, did_you_mean, quoted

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
            help = with_fixes(help, partial(_supplying, terminal, list(unused), scanner, returns, grammar))
        message = say(
            "the grammar needs {label}, but no rule of {name} returns it", label=label, name=scanner.document.name
        )
        log.error(message, grammar.terminals[terminal], help)
    meant = {kind: span for kind, span in unused.items() if not _is_meant_to_fail(kind, returns, automata)}
    if meant:
        _warn_of_unused(meant, known - offered.keys(), returns, grammar, log)


def _is_meant_to_fail(kind: str, returns: Returns, automata: Automata) -> bool:
    """Its name says so, or it comes from a rule that takes anything, down to a control character."""
    catch_alls = winners_on(automata, "\x01")
    return bool(_ERROR_NAME.search(kind)) or any(rule in catch_alls for rule, _ in returns.kinds.get(kind, ()))


def _warn_of_unused(
    unused: dict[str, Span], lacking: set[str], returns: Returns, grammar: GrammarSpec, log: DiagnosticLog
) -> None:
    names = [kind if kind.isidentifier() else quoted(kind) for kind in unused]
    guess = next(filter(None, (did_you_mean(kind, lacking) for kind in unused)), "")
    if len(names) == 1:
        message = say("{kind} is returned, but {name} never uses it", kind=names[0], name=grammar.document.name)
        help = say("it will always be a syntax error")
    else:
        message = say(
            "{names} are returned, but {name} never uses them", names=all_of(names), name=grammar.document.name
        )
        help = say("they will always be syntax errors")
    fixes = [
        partial(_returning_another, kind, meant, returns, grammar)
        for kind in unused
        if (meant := closest_name(kind, lacking))
    ]
    log.warning(message, next(iter(unused.values())), with_fixes(guess or help, *fixes))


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


def _supplying(
    terminal: str, unused: list[str], scanner: LexSpec, returns: Returns, grammar: GrammarSpec
) -> Iterator[Fix]:
    """Either file may have the misspelling. A new rule is offered only for a token whose text is known."""
    written = grammar.terminals[terminal].text
    if kind := closest_name(terminal, unused):
        yield from _renaming(written, kind, grammar)
        yield from _returning_another(kind, terminal, returns, grammar)
    text = grammar.aliases.get(terminal, terminal)
    is_sign = not re.search(r"\w", text)
    if terminal in grammar.aliases:
        if is_sign or text.lower() == terminal.lower():
            yield from returning(scanner, text, grammar.token_prefix + terminal)
    elif (is_sign or written != terminal) and not grammar.strings_apart and (len(text) == 1 or not scanner.has_c_code):
        yield from returning(scanner, text, literal(text))


def _renaming(written: str, kind: str, grammar: GrammarSpec) -> Iterator[Fix]:
    """In the rules, and in the declarations unless these know the new name."""
    new = kind if kind.isidentifier() and written.isidentifier() else literal(kind)
    declared = [span for each in grammar.directives for span in each.arguments]
    used = [use.span for _, rule in grammar.typed_rules for use in rule.uses()]
    places = used if any(span.text == new for span in declared) else [*declared, *used]
    if kind not in grammar.heads:
        yield rewriting((span for span in places if span.text == written), new)


def _returning_another(kind: str, meant: str, returns: Returns, grammar: GrammarSpec) -> Iterator[Fix]:
    old, new = grammar.token_prefix + kind, grammar.token_prefix + meant
    places = [word_in(span, old) for _, span in returns.kinds.get(old, ())]
    if all(places) and old.isidentifier() and new.isidentifier():
        yield say("Return {kind} in the scanner", kind=new), [(span, new) for span in places if span]
