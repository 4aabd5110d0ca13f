"""An LR analysis: the rules, the automaton, the ACTION and GOTO tables, and their conflicts."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from string import ascii_lowercase
from typing import Any

from toolkit.checks.lr_conflicts import Rivals, causes, kind_of
from toolkit.grammar.model import Rule
from toolkit.lr.examples import LrExamples
from toolkit.lr.table import TABLE_NAMES, LrTable
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say
from toolkit.views.blocks import Block, Grid, Heading, Paragraph, group_alike, headed
from toolkit.views.lr.automaton import LrAutomatonView
from toolkit.views.lr.notation import LrNotation

_MOST_COLUMNS = 40

Classes = Mapping[str, bool | None]  # whether the grammar is in each method's class, where that is known


def rule_text(rule: Rule) -> str:
    return f"{rule.head} → {' '.join(each.name for each in rule.body) or 'ε'}"


def rule_labels(table: LrTable) -> dict[Rule, str]:
    """A rule with optional parts is written out in several, such as 3a and 3b."""
    labels = {}
    for number, group in groupby(sorted(table.grammar.rules, key=attrgetter("number")), attrgetter("number")):
        rules = list(group)
        if len(rules) == 1:
            labels[rules[0]] = str(number)
            continue
        for index, rule in enumerate(rules):
            letter = ascii_lowercase[index] if index < len(ascii_lowercase) else f"_{index}"
            labels[rule] = f"{number}{letter}"
    return labels


def classes_paragraph(classes: Classes) -> Paragraph:
    inside = ", ".join(TABLE_NAMES[name] for name in classes if classes[name] is True)
    outside = ", ".join(TABLE_NAMES[name] for name in classes if classes[name] is False)
    if inside and outside:
        return Paragraph(say("The grammar is {inside}, but not {outside}.", inside=inside, outside=outside))
    if inside:
        return Paragraph(say("The grammar is {inside}.", inside=inside))
    return Paragraph(say("The grammar is none of {outside}.", outside=outside or "LR"))


class LrView:
    def __init__(self, spec: GrammarSpec, table: LrTable, is_textbook: bool = False) -> None:
        self._spec = spec
        self._table = table
        self.show = LrNotation(table, is_textbook)
        self._automaton = LrAutomatonView(self.show)

    @cached_property
    def labels(self) -> dict[Rule, str]:
        return rule_labels(self._table)

    def cells(self, state: int, lettered: bool = True) -> dict[str, list[str]]:
        """Each cell's actions, as s3, r2, acc or err. The first is the one taken."""
        table, items, row = self._table, self._table.items, self._table.rows[state]
        cells: dict[str, list[str]] = {name: ["err"] for name in items.names(row.refused)}
        for (name, is_terminal), to in table.states[state].moves.items():
            if is_terminal and items.bit[name] & row.shifts:
                cells[name] = ["acc" if to in table.final else f"s{to}"]
        for item, lookaheads in row.reductions.items():
            for name in items.names(lookaheads):
                rule = items.rule[item]
                cells.setdefault(name, []).append(f"r{self.labels[rule] if lettered else rule.number}")
        return dict(sorted(cells.items(), key=lambda cell: items.bit[cell[0]]))

    # Pages

    def page(self, classes: Classes | None, with_steps: bool) -> Iterator[Block]:
        yield Heading(say("Rules"))
        yield Grid(["", say("rule")], [[label, self.show.rule(rule)] for rule, label in self.labels.items()])
        if with_steps:
            yield from self._automaton.steps_page()
        yield from self.automaton()
        yield from self._action_table()
        yield from self._goto_table()
        yield from self._settled()
        yield Heading(say("Verdict"))
        yield from self.verdict(classes)
        for conflict in self.conflicts():
            yield from self.explained(conflict)

    def verdict(self, classes: Classes | None) -> Iterator[Block]:
        table = self._table
        yield Paragraph(
            say(
                "{name}: {states} states. Conflicts: {shift_reduce} shift/reduce, {reduce_reduce} reduce/reduce.",
                name=TABLE_NAMES[table.method],
                states=len(self.show.states),
                shift_reduce=table.shift_reduce_count,
                reduce_reduce=table.reduce_reduce_count,
            )
        )
        if table.method == "glr" and table.conflicts:
            yield Paragraph(say("The table is that of LALR(1). At a conflict, the parser follows every action."))
        if classes:
            if any(row.settled for row in table.rows):
                yield Paragraph(say("That is with its precedences. Without them:"))
            yield classes_paragraph(classes)

    def automaton(self) -> Iterator[Block]:
        return self._automaton.page()

    def _action_table(self) -> Iterator[Block]:
        table = self._table
        rows = [
            {name: _cell_text(actions) for name, actions in self.cells(state).items()} for state in self.show.states
        ]
        yield Heading("ACTION")
        yield self._grid(rows, list(table.grammar.terminals), say("action"), say("lookahead"))
        yield Paragraph(say("s3: shift and go to state 3. r2: reduce by rule 2. acc: accept."))
        if table.conflicts:
            yield Paragraph(say("A cell with ! holds a conflict."))

    def _goto_table(self) -> Iterator[Block]:
        table = self._table
        rows = [{name: str(to) for name, to in table.gotos[state].items()} for state in self.show.states]
        yield Heading("GOTO")
        yield self._grid(rows, list(table.grammar.nonterminals[1:]), say("to"), say("nonterminal"))

    def _settled(self) -> Iterator[Block]:
        table = self._table
        outcomes = {"shift": say("shift"), "reduce": say("reduce"), "error": say("error")}
        settled: dict[tuple[str, str, str], list[str]] = {}
        for state, row in enumerate(table.rows):
            for name, rule, outcome in row.settled:
                settled.setdefault((str(state), rule_text(rule), outcomes[outcome]), []).append(name)
        if settled:
            yield Heading(say("Settled by precedence"))
            rows = [[state, rule, " ".join(names), outcome] for (state, rule, outcome), names in settled.items()]
            yield Grid([say("state"), say("rule"), say("lookahead"), say("action")], rows)

    def _grid(self, rows: list[dict[str, str]], columns: list[str], cell_title: str, column_title: str) -> Grid:
        listed: list[list[str]] = []
        for state, row in enumerate(rows):
            listed += headed(str(state), [[names, cell] for cell, names in group_alike(row).items()])
        narrow = Grid([say("state"), column_title, cell_title], listed)
        if len(columns) > _MOST_COLUMNS:
            return narrow
        wide = [[str(state), *(row.get(each, "") for each in columns)] for state, row in enumerate(rows)]
        return Grid(["", *columns], wide, narrow)

    def explained(self, conflict: dict[str, Any]) -> Iterator[Block]:
        """`conflict` is one of `conflicts()`."""
        verbs = {"shift": say("shift"), "reduce": say("reduce")}
        cells = ", ".join(f"({cell['state']}, {cell['terminal']})" for cell in conflict["cells"])
        if conflict["kind"] == "shift/reduce":
            yield Heading(say("shift/reduce conflict"))
        else:
            yield Heading(say("reduce/reduce conflict"))
        yield Paragraph(say("Cells: {cells}", cells=cells))
        goals = {self.show.rule(rule) for rule in self.labels if self.show.hides_end(rule)}  # they have no $ to shift
        rows = [
            [
                f"{say('accept') if rival['rule'] in goals else verbs[rival['action']]} {rival['rule']}",
                rival["example"] or say("no input"),
                rival["reading"] or "",
            ]
            for rival in conflict["readings"]
        ]
        yield Grid([say("action"), say("example"), say("reading")], rows)

    # JSON

    def json(self, classes: Classes, with_steps: bool) -> dict[str, Any]:
        table = self._table
        states = self._automaton.states_json()
        data = {
            "method": table.method,
            "start": self._spec.written.start,
            "rules": [
                {"number": rule.number, "head": rule.head, "body": [each.name for each in rule.body]}
                for rule in self.labels
                if rule.number
            ],
            "state_count": len(states),
            "conflicts": {"shift_reduce": table.shift_reduce_count, "reduce_reduce": table.reduce_reduce_count},
            "classes": classes,
            "states": states,
            "action": [self.cells(state, lettered=False) for state in range(len(states))],
            "goto": table.gotos[: len(states)],
            "explanations": self.conflicts(),
        }
        if with_steps:
            data["steps"] = self._automaton.relations_json()
        return data

    def conflicts(self) -> list[dict[str, Any]]:
        examples, rivals = LrExamples(self._table), Rivals(self._spec, self._table)
        return [
            {
                "kind": kind_of(conflicts[0]),
                "cells": [{"state": each.state, "terminal": each.terminal} for each in conflicts],
                "readings": [
                    self._rival(each._asdict()) for each in rivals.of(conflicts[0], examples.readings(conflicts[0]))
                ],
            }
            for conflicts in causes(self._table)
        ]

    def _rival(self, rival: dict[str, Any]) -> dict[str, Any]:
        """Where accepting is one side of a conflict, the goal is written as it is in the table."""
        grammar = self._table.grammar
        for goal in filter(self.show.hides_end, grammar.rules_of[grammar.start]):
            rival["rule"] = rival["rule"].replace(rule_text(goal), self.show.rule(goal))
            rival["reading"] = rival["reading"] and rival["reading"].replace(goal.head, self.show.head(goal))
        return rival


def _cell_text(actions: list[str]) -> str:
    return "/".join(actions) + "!" if len(actions) > 1 else actions[0]
