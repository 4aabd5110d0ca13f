"""The steps from an expression to a minimal automaton."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice
from typing import Any

from toolkit.text.catalogue import say, say_count, to_say, translated
from toolkit.views.blocks import Block, Grid, Heading, Paragraph
from toolkit.views.pictures.canvas import shortened
from toolkit.views.regular.textbook import (
    automaton_graph,
    automaton_json,
    merged_moves,
    moves_json,
    set_label,
    state_mark,
    symbol_label,
    transition_grid,
    word_label,
)
from toolkit.workbench.regular.automaton import EPSILON, FiniteAutomaton
from toolkit.workbench.regular.notation import expression_text
from toolkit.workbench.regular.refinement import Refinement
from toolkit.workbench.regular.subsets import Subsets
from toolkit.workbench.regular.thompson import Thompson

_MOST_PAIRS = 300  # all those of 25 classes
_MOST_ROUNDS = 40  # on a page; JSON has them all
_KINDS = {
    "symbol": to_say("symbol"),
    "empty_word": to_say("empty word"),
    "empty_language": to_say("empty language"),
    "union": to_say("union"),
    "concatenation": to_say("concatenation"),
    "star": to_say("star"),
    "plus": to_say("once or more"),
    "option": to_say("at most once"),
}


def _title(name: str, automaton: FiniteAutomaton) -> str:
    return say_count("{name}: {count} state", "{name}: {count} states", len(automaton.states), name=name)


def thompson_page(built: Thompson, theory: bool = False) -> Iterator[Block]:
    nfa = built.nfa
    title = _title(say("Thompson's NFA"), nfa)
    yield Heading(title)
    yield Paragraph(say("Each piece has one start and one end. In a concatenation, a part starts where the last ends."))
    rows = [
        [
            shortened(expression_text(piece.pattern, theory), 60),
            translated(_KINDS[piece.kind]),
            f"{piece.start} … {piece.end}",
            ", ".join(f"{source}─{label}→{target}" for source, target, label in merged_moves(nfa, piece.moves)),
        ]
        for piece in built.pieces
    ]
    yield Grid([say("piece"), say("construction"), say("states"), say("new moves")], rows)
    if len(nfa.rules) > 1:
        yield Paragraph(say("State 0 has an ε-move to the start of each rule."))
    yield Paragraph(say("→ marks the start, and * a final state."))
    if nfa.rules:
        yield Paragraph(say("The number after * is the rule that it accepts; the first rule wins a tie."))
    yield transition_grid(nfa)
    yield automaton_graph(nfa, title)


def thompson_json(built: Thompson, theory: bool = False) -> dict[str, Any]:
    pieces = [
        {
            "expression": expression_text(piece.pattern, theory),
            "kind": piece.kind,
            "start": piece.start,
            "end": piece.end,
            "moves": moves_json(piece.moves),
        }
        for piece in built.pieces
    ]
    return {"pieces": pieces, "automaton": automaton_json(built.nfa)}


def subsets_page(subsets: Subsets) -> Iterator[Block]:
    nfa, dfa, members, steps = subsets
    has_empty_moves = any(move.symbol == EPSILON for move in nfa.moves)
    if has_empty_moves:
        yield Heading(say("ε-closures"))
        yield Grid([say("state"), say("ε-closure")], [[each, set_label(nfa.closure([each]))] for each in nfa.states])
    title = _title(say("DFA of the subsets"), dfa)
    yield Heading(title)
    start, first = dfa.starts[0], set_label(members[dfa.starts[0]])
    if has_empty_moves:
        words = say(
            "It starts in {name} = ε-closure({starts}) = {set}.", name=start, starts=set_label(nfa.starts), set=first
        )
    else:
        words = say("It starts in {name} = {set}.", name=start, set=first)
    yield Paragraph(words)
    rows = [
        [
            step.source,
            symbol_label(step.symbol),
            set_label(step.moved),
            f"{step.target} = {set_label(members[step.target])}" if step.is_new else step.target,
        ]
        for step in steps
    ]
    if rows:
        last = say("ε-closure") if has_empty_moves else say("subset")
        yield Grid([say("state"), say("symbol"), say("states reached"), last], rows)
    yield Paragraph(say("A subset is final if it holds a final state of the NFA."))
    yield _with_members(transition_grid(dfa), say("subset"), [set_label(each) for each in members.values()])
    yield automaton_graph(dfa, title)


def _with_members(grid: Grid, heading: str, cells: list[str]) -> Grid:
    """A transition table, with what each state stands for beside its name."""
    rows = [[*row[:2], cell, *row[2:]] for row, cell in zip(grid.rows, cells, strict=True)]
    narrow = _with_members(grid.narrow, heading, cells) if grid.narrow else None
    return Grid([*grid.header[:2], heading, *grid.header[2:]], rows, narrow)


def subsets_json(subsets: Subsets) -> dict[str, Any]:
    nfa, dfa, members, steps = subsets
    return {
        "closures": {state: list(nfa.closure([state])) for state in nfa.states},
        "members": {name: list(states) for name, states in members.items()},
        "steps": [
            {"from": step.source, "on": symbol_label(step.symbol), "reached": list(step.moved), "to": step.target}
            for step in steps
        ],
        "automaton": automaton_json(dfa),
    }


def refinement_page(refinement: Refinement) -> Iterator[Block]:
    dfa, minimal, classes = refinement.dfa, refinement.minimal, refinement.classes()
    yield Heading(say("Partition refinement"))
    if refinement.unreachable:
        yield Paragraph(say("No word leads to {states}: they are left out.", states=set_label(refinement.unreachable)))
    if refinement.sink:
        yield Paragraph(say("The missing moves go to a dead state, {name}.", name=refinement.sink))
    if len(set(dfa.rules.values())) > 1:
        yield Paragraph(say("Round 0 groups the states by the rule that they accept."))
    else:
        yield Paragraph(say("Round 0 sets the final states apart from the others."))
    yield Paragraph(say("Each round then splits a class whose states go to different classes on some symbol."))
    yield _rounds_grid(refinement)
    yield from _separations_page(refinement)
    title = _title(say("Minimal DFA"), minimal)
    yield Heading(title)
    if refinement.sink:
        count = len(classes)
        yield Paragraph(
            say("The dead state is left out; a complete DFA keeps it, and has {count} in all.", count=count)
        )
    yield _with_members(transition_grid(minimal), say("class"), [set_label(classes[each]) for each in minimal.states])
    yield automaton_graph(minimal, title)


def _rounds_grid(refinement: Refinement) -> Grid:
    def partition(number: int) -> str:
        return " ".join(map(set_label, refinement.classes(number).values()))

    count = len(refinement.rounds)
    rows = [[str(number), partition(number), _splits(refinement, number)] for number in range(min(count, _MOST_ROUNDS))]
    if count > _MOST_ROUNDS:
        rows.append(["…", "…", ""])
    rows.append([str(count), partition(-1), say("no change")])
    return Grid([say("round"), say("classes"), say("why")], rows)


def _splits(refinement: Refinement, number: int) -> str:
    """Each new class leaves the first state of its old one."""
    if number == 0:
        return ""
    before = refinement.rounds[number - 1]
    reasons = []
    for state in refinement.classes(number):
        if (other := before[state]) != state:
            symbol = refinement.separating_word(other, state)[0]
            moves = (f"{each}─{symbol_label(symbol)}→{refinement.after(each, (symbol,))}" for each in (other, state))
            reasons.append(say("{one} but {other}", one=next(moves), other=next(moves)))
    return "; ".join(reasons)


def _separations(refinement: Refinement) -> Iterator[tuple[tuple[str, str], list[str], list[str]]]:
    """Two classes, the letters of a word, and the state where it leads from each."""
    for pair in islice(combinations(refinement.classes(), 2), _MOST_PAIRS):
        word = refinement.separating_word(*pair)
        yield pair, list(map(refinement.dfa.letter_of, word)), [refinement.after(each, word) for each in pair]


def _pair_count(refinement: Refinement) -> int:
    count = len(refinement.classes())
    return count * (count - 1) // 2


def _separations_page(refinement: Refinement) -> Iterator[Block]:
    def arrival(state: str) -> str:
        return state + state_mark(refinement.dfa, state).removeprefix("→")

    rows = [
        [", ".join(pair), word_label(word), ", ".join(map(arrival, ends))]
        for pair, word, ends in _separations(refinement)
    ]
    if rows:
        yield Paragraph(say("A class is named by its first state. A shortest word separates each pair:"))
        yield Grid([say("classes"), say("word"), say("states reached")], rows)
    if len(rows) < (total := _pair_count(refinement)):
        yield Paragraph(say("These are the first {count} of {total} pairs.", count=len(rows), total=total))


def refinement_json(refinement: Refinement) -> dict[str, Any]:
    return {
        "unreachable": list(refinement.unreachable),
        "dead_state": refinement.sink,
        "rounds": [list(refinement.classes(number).values()) for number in range(len(refinement.rounds))],
        "pair_count": _pair_count(refinement),
        "separations": [{"classes": list(pair), "word": word} for pair, word, _ in _separations(refinement)],
        "automaton": automaton_json(refinement.minimal),
    }
