"""What the DFA says about a scanner's rules: which can never win, and which characters none of them takes."""

from __future__ import annotations

from typing import NamedTuple

from toolkit.lexing.automata import Automata
from toolkit.lexing.charset import POSIX_CLASSES, CharSet
from toolkit.lexing.dfa import Dfa


class Loser(NamedTuple):
    """`winners` take all its matches; the first of them takes `example`. Empty if it matches no text."""

    rule: int
    winners: list[int]
    example: str


def sample(chars: CharSet) -> str:
    """A member that reads well."""
    for name in ("lower", "alnum", "graph", "space"):
        if readable := chars & POSIX_CLASSES[name]:
            return chr(next(iter(readable)))
    return chr(next(iter(chars)))


def _arrivals(dfa: Dfa, starts: list[int]) -> dict[int, tuple[int | None, list[int]]]:
    """Each state that some characters reach, nearest first, with the state and the classes that lead to it."""
    found: dict[int, tuple[int | None, list[int]]] = {}
    pending = [(start, True) for start in starts]
    for state, is_start in pending:
        for target, classes in dfa.edges(state).items():
            if target not in found:
                found[target] = None if is_start else state, classes
                pending.append((target, False))
    return found


def losers(automata: Automata) -> list[Loser]:
    dfa = automata.dfa
    arrivals = _arrivals(dfa, automata.condition_starts(dfa))
    states_of: dict[int, list[int]] = {rule.number: [] for rule in automata.rule_set.rules}
    for state in arrivals:
        for number in dfa.accepts[state]:
            states_of[number].append(state)

    def shortest_text(state: int | None) -> str:
        text = ""
        while state is not None:
            state, classes = arrivals[state]
            text = sample(dfa.alphabet.chars(classes)) + text
        return text

    winners = {number: [dfa.accepts[state][0] for state in states] for number, states in states_of.items()}
    return [
        Loser(number, list(dict.fromkeys(winners[number])), shortest_text(states[0] if states else None))
        for number, states in states_of.items()
        if number not in winners[number]
    ]


def unmatched(automata: Automata) -> dict[str, CharSet]:
    """For each start condition, the characters that no rule matches alone. The default rule may take them."""
    dfa = automata.minimal
    found = {}
    for name, (inside, _) in automata.entries(dfa.starts).items():
        taken = (each for each, target in dfa.moves[inside].items() if dfa.accepts[target])
        found[name] = automata.rule_set.universe - dfa.alphabet.chars(taken)
    return {name: chars for name, chars in found.items() if chars}


def multiline_rules(automata: Automata) -> set[int]:
    """The rules whose match may hold a line end."""
    dfa = automata.minimal
    newline = dfa.alphabet.class_of(ord("\n"))
    after = dfa.reachable(moves[newline] for moves in dfa.moves if newline in moves)
    return {rule for state in after for rule in dfa.accepts[state]}


def words_of(automata: Automata, rule: int, most: int) -> list[str]:
    """The texts that a rule wins, if there are no more than `most`."""
    dfa = automata.minimal
    useful = dfa.leading_to(state for state, rules in enumerate(dfa.accepts) if rules[:1] == (rule,))
    paths = [("", state) for state in dict.fromkeys(automata.condition_starts(dfa))]
    for text, state in paths:
        for target, classes in dfa.edges(state).items():
            if target in useful:
                paths += ((text + chr(code), target) for code in dfa.alphabet.chars(classes))
        if len(paths) > 20 * most:
            return []
    words = sorted({text for text, state in paths if text and dfa.accepts[state][:1] == (rule,)})
    return words if len(words) <= most else []


def winners_on(automata: Automata, text: str) -> set[int]:
    """The rule that takes the whole text, in each start condition; with its rivals, if the DFA has kept them."""
    dfa = automata.minimal
    states = set(automata.condition_starts(dfa))
    for each in (dfa.alphabet.class_of(ord(char)) for char in text):
        states = {dfa.moves[state][each] for state in states if each in dfa.moves[state]}
    return {rule for state in states for rule in dfa.accepts[state]}


def backing_up_states(automata: Automata) -> dict[int, str]:
    """The states of the minimal DFA that a match must back up from if it jams there, each with a text that leads to it.

    They accept nothing, and come after two characters or more, since the default rule takes any single one.
    """
    dfa = automata.minimal
    starts = automata.condition_starts(dfa)

    def steps(state: int, text: str) -> list[tuple[int, str]]:
        return [(target, text + sample(dfa.alphabet.chars(classes))) for target, classes in dfa.edges(state).items()]

    texts: dict[int, str] = {}
    pending = [step for start in dict.fromkeys(starts) for step in steps(start, "")]
    for origin in pending:
        for state, text in steps(*origin):
            if state not in texts:
                texts[state] = text
                pending.append((state, text))
    return {state: text for state, text in texts.items() if not dfa.accepts[state]}


def reaches(automata: Automata, condition: str, text: str, start: int) -> dict[int, int]:
    """The length of each rule's longest match at a place of the text."""
    dfa, lengths = automata.dfa, dict[int, int]()
    inside_line, at_line_start = automata.entries(dfa.starts)[condition]
    state = at_line_start if text[start - 1 : start] in ("", "\n") else inside_line
    for position in range(start, len(text)):
        target = dfa.moves[state].get(dfa.alphabet.class_of(ord(text[position])))
        if target is None:
            break
        state = target
        lengths.update(dict.fromkeys(dfa.accepts[state], position + 1 - start))
    return lengths
