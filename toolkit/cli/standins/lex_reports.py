"""What flex's -b, -p, -T and -v tell about a scanner."""

from __future__ import annotations

from collections.abc import Iterator

from toolkit.backends.c.scanner import CScanner
from toolkit.lexing.charset import chars_label
from toolkit.lexing.patterns import fixed_length
from toolkit.lexing.queries import backing_up_states
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.version import VERSION

_MOST_RULES = 8  # that are named for one state


def backing_up(scanner: CScanner) -> Iterator[str]:
    """One line exactly if the scanner never backs up: builds count them."""
    dfa, rules = scanner.automata.minimal, scanner.spec.rules
    states = backing_up_states(scanner.automata)
    if not states:
        yield say("No backing up.")
        return
    for state, example in states.items():
        hopes = {rule for each in dfa.reachable([state]) for rule in dfa.accepts[each]}
        lines = [str(line) for line in sorted({rules[rule - 1].pattern.line for rule in hopes})]
        yield say("State {state} accepts nothing. It is reached by {example!a}.", state=state, example=example)
        yield say("  lines of the rules that could still match: {names}", names=" ".join(lines[:_MOST_RULES]))
        yield say(
            "  it backs up unless the next character is {chars_label}",
            chars_label=chars_label(dfa.alphabet.chars(dfa.moves[state])),
        )
        yield ""
    yield say(
        "States that back up: {count}. A rule that matches the text which reaches one removes it.", count=len(states)
    )


def slow_features(scanner: CScanner) -> Iterator[Diagnostic]:
    if scanner.spec.rejects:
        yield Diagnostic(say("REJECT slows down every match, which must keep its other choices"), severity="note")
    for rule in scanner.automata.rule_set.rules:
        if rule.trailing is not None and fixed_length(rule.pattern) is None and fixed_length(rule.trailing) is None:
            message = say("neither side of this / has a fixed length, so each match is read again to cut it")
            yield Diagnostic(message, rule.span, severity="note")


def automaton(scanner: CScanner) -> Iterator[str]:
    automata = scanner.automata
    dfa = automata.minimal
    for name, (inside_line, at_line_start) in automata.entries(dfa.starts).items():
        yield say(
            "{name} starts in state {inside_line}, or {at_line_start} at the start of a line",
            name=name,
            inside_line=inside_line,
            at_line_start=at_line_start,
        )
    for state, rules in enumerate(dfa.accepts):
        if rules:
            yield say("state {state}, accepts rule {rule}", state=state, rule=rules[0])
        else:
            yield say("state {state}", state=state)
        for target, classes in dfa.edges(state).items():
            yield f"  {chars_label(dfa.alphabet.chars(classes))} -> {target}"


def summary(scanner: CScanner) -> Iterator[str]:
    spec, automata = scanner.spec, scanner.automata
    yield f"toolkit lex {VERSION}"
    yield say("  rules: {count}", count=len(spec.rules))
    yield say("  start conditions: {count}", count=len(spec.conditions))
    yield say("  NFA states: {count}", count=len(automata.nfa.empty_moves))
    yield say("  DFA states: {count}", count=len(automata.dfa.moves))
    yield say("  minimal DFA states: {count}", count=len(automata.minimal.moves))
    yield say("  character classes: {count}", count=len(automata.minimal.alphabet))
