"""Left recursion becomes a loop: read what an A can start with, then grow it for as long as the input says so.

    e → e + t | t        e → t e'    e' → + t e' | ε

In a group of nonterminals that start one another, a state stands for "the goal is an A, and a B has been read".
"""

from __future__ import annotations

from toolkit.grammar.graphs import cycles
from toolkit.grammar.model import Symbols, nonterminal
from toolkit.ll.marked_grammar import MarkedGrammar, Origin


def remove_left_recursion(marked: MarkedGrammar) -> None:
    corners = {
        name: [body[0].name for body in bodies if body and marked.is_call(body[0])]
        for name, bodies in marked.bodies.items()
    }
    groups = cycles(corners)
    group_of = {name: index for index, group in enumerate(groups) for name in group}
    goals = {marked.written.start} | {
        symbol.name
        for name, bodies in marked.bodies.items()
        for body in bodies
        for index, symbol in enumerate(body)
        if marked.is_call(symbol) and (index or group_of.get(symbol.name) != group_of.get(name))
    }
    for group in groups:
        _rewrite(marked, group, [name for name in group if name in goals])
    marked.prune()


def _rewrite(marked: MarkedGrammar, group: list[str], goals: list[str]) -> None:
    members = set(map(nonterminal, group))
    ways: dict[tuple[str | None, str], list[Symbols]] = {}  # from what has been read, if anything, to what it becomes
    for name in group:
        for body in marked.bodies[name]:
            grows = bool(body) and body[0] in members
            ways.setdefault((body[0].name if grows else None, name), []).append(body[1:] if grows else body)
    if len(goals) > 1 or marked.written.precedence:  # there will be several copies of the states: share the rest
        for (read, name), bodies in ways.items():
            shared = marked.helper(
                Origin(marked.origins[name].owner, int(read is not None)), "next" if read else "first"
            )
            marked.bodies[shared], ways[read, name] = bodies, [(nonterminal(shared),)]
    for goal in goals:
        states = {name: marked.helper(Origin(marked.origins[name].owner, 1)) for name in group}
        marked.bodies[goal] = []
        for (read, name), bodies in ways.items():
            marked.bodies[states[read] if read else goal] += ((*body, nonterminal(states[name])) for body in bodies)
        marked.bodies[states[goal]].append(())
