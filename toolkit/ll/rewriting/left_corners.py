"""Left recursion becomes a loop: read what an A can start with, then grow it for as long as the input says so.

    e → e + t | t        e → t e'    e' → + t e' | ε

In a group of nonterminals that start one another, a state stands for "the goal is an A, and a B has been read".
"""

from __future__ import annotations

from contextlib import suppress

from toolkit.grammar.budget import Budget, Exhausted
from toolkit.grammar.graphs import cycles
from toolkit.grammar.model import Symbols, nonterminal
from toolkit.ll.marked_grammar import MarkedGrammar, Origin, size_of

# From what has been read, if anything, and what it becomes, to the bodies that are left to read.
_Ways = dict[tuple[str | None, str], list[Symbols]]


def remove_left_recursion(marked: MarkedGrammar, budget: Budget) -> None:
    corners = {
        name: [body[0].name for body in bodies if body and marked.is_call(body[0])]
        for name, bodies in marked.bodies.items()
    }
    groups = cycles(corners)
    goals = _goals(marked, groups)
    for group in groups:
        with suppress(Exhausted):
            _rewrite(marked, group, [name for name in group if name in goals], budget.half())
    marked.prune()


def _goals(marked: MarkedGrammar, groups: list[list[str]]) -> set[str]:
    """The nonterminals that are used other than to start a rule of their own group."""
    group_of = {name: index for index, group in enumerate(groups) for name in group}
    return set(marked.written.starts) | {
        symbol.name
        for name, bodies in marked.bodies.items()
        for body in bodies
        for index, symbol in enumerate(body)
        if marked.is_call(symbol) and (index > 0 or group_of.get(symbol.name) != group_of.get(name))
    }


def _rewrite(marked: MarkedGrammar, group: list[str], goals: list[str], budget: Budget) -> None:
    ways = _ways(marked, group)
    if len(goals) > 1 or marked.written.precedence:  # there will be several copies of the states
        ways = _shared(marked, ways)
    budget.spend(len(goals) * sum(map(size_of, ways.values())))
    for goal in goals:
        states = {name: marked.helper(Origin(marked.origins[name].owner, inputs=1)) for name in group}
        marked.bodies[goal] = []
        for (read, name), bodies in ways.items():
            head = states[read] if read else goal
            marked.bodies[head] += ((*body, nonterminal(states[name])) for body in bodies)
        marked.bodies[states[goal]].append(())


def _ways(marked: MarkedGrammar, group: list[str]) -> _Ways:
    members = set(map(nonterminal, group))
    ways: _Ways = {}
    for name in group:
        for body in marked.bodies[name]:
            if body and body[0] in members:
                ways.setdefault((body[0].name, name), []).append(body[1:])
            else:
                ways.setdefault((None, name), []).append(body)
    return ways


def _shared(marked: MarkedGrammar, ways: _Ways) -> _Ways:
    """The bodies of each way move to a helper, which all the copies of a state call."""
    shared: _Ways = {}
    for (read, name), bodies in ways.items():
        owner = marked.origins[name].owner
        helper = marked.helper(Origin(owner, inputs=1), "next") if read else marked.helper(Origin(owner), "first")
        marked.bodies[helper] = bodies
        shared[read, name] = [(nonterminal(helper),)]
    return shared
