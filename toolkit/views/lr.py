"""An LR automaton, how it is built, its ACTION and GOTO tables, and their conflicts."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import groupby
from operator import attrgetter
from string import ascii_lowercase
from typing import Any

from toolkit.checks.lr_conflicts import Rivals, causes, kind_of
from toolkit.grammar.model import Rule
from toolkit.lr.examples import LrExamples
from toolkit.lr.items import Item
from toolkit.lr.lalr import Goto
from toolkit.lr.table import METHOD_NAMES, LrTable
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.wording import visible
from toolkit.views.blocks import Block, Graph, Grid, Heading, Paragraph
from toolkit.views.wording import Phrases

Classes = Mapping[str, bool | None]


def rule_text(rule: Rule) -> str:
    return f"{rule.head} → {' '.join(each.name for each in rule.body) or 'ε'}"


def rule_labels(table: LrTable) -> dict[Rule, str]:
    """A rule with optional parts is written out in several, such as 3a and 3b."""
    labels = {}
    for number, group in groupby(sorted(table.grammar.rules, key=attrgetter("number")), attrgetter("number")):
        rules = list(group)
        for index, rule in enumerate(rules):
            letter = ascii_lowercase[index] if index < len(ascii_lowercase) else f"_{index}"
            labels[rule] = f"{number}{letter * (len(rules) > 1)}"
    return labels


def classes_paragraph(say: Phrases, classes: Classes) -> Paragraph:
    inside, outside = (
        ", ".join(METHOD_NAMES[name] for name in classes if classes[name] is each) for each in (True, False)
    )
    if inside and outside:
        return Paragraph(say("The grammar is {inside}, but not {outside}.", inside=inside, outside=outside))
    if inside:
        return Paragraph(say("The grammar is {inside}.", inside=inside))
    return Paragraph(say("The grammar is none of {outside}.", outside=outside or "LR"))


class LrView:
    def __init__(self, spec: GrammarSpec, table: LrTable, say: Phrases) -> None:
        self._spec, self._table, self._items, self._say = spec, table, table.items, say
        self._lalr = table.relations.of_every_item() if table.relations else {}
        self._has_lookaheads = table.method in ("lalr", "lr1")
        self.labels = rule_labels(table)

    def _item(self, item: Item) -> str:
        rule, dot = self._items.rule[item], self._items.dot[item]
        names = [each.name for each in rule.body]
        return " ".join([rule.head, "→", *names[:dot], "•", *names[dot:]])

    def _lookaheads(self, state: int, item: Item) -> list[str]:
        table = self._table
        return list(self._items.names(self._lalr.get((table.kept[state], item), table.states[state].items[item])))

    def _full_item(self, state: int, item: Item) -> str:
        lookaheads = " ".join(self._lookaheads(state, item))
        return self._item(item) + f"  [{lookaheads}]" * bool(lookaheads)

    def cells(self, state: int, lettered: bool = True) -> dict[str, list[str]]:
        """Each cell's actions, as s3, r2, acc or err. The first is the one taken."""
        table, items, row = self._table, self._items, self._table.rows[state]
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
        say = self._say
        yield Heading(say("Rules"))
        yield Grid(["", say("rule")], [[label, rule_text(rule)] for rule, label in self.labels.items()])
        if with_steps:
            yield from self._steps()
        yield from self.automaton()
        yield from self._tables()
        yield Heading(say("Verdict"))
        yield from self.verdict(classes)
        for conflict in self.conflicts():
            yield from self.explained(conflict)

    def verdict(self, classes: Classes | None) -> Iterator[Block]:
        say, table = self._say, self._table
        yield Paragraph(
            say(
                "{name}: {states} states. Conflicts: {shift_reduce} shift/reduce, {reduce_reduce} reduce/reduce.",
                name=METHOD_NAMES[table.method],
                states=len(table.states),
                shift_reduce=table.shift_reduce_count,
                reduce_reduce=table.reduce_reduce_count,
            )
        )
        if classes and any(row.settled for row in table.rows):
            yield Paragraph(say("That is with its precedences. Without them:"))
        if classes:
            yield classes_paragraph(say, classes)

    def automaton(self) -> Iterator[Block]:
        say, states = self._say, self._table.states
        title = say("{name} automaton", name=METHOD_NAMES[self._table.method])
        yield Heading(title)
        yield Paragraph(say("An item after + comes from the closure."))
        rows = []
        for number, state in enumerate(states):
            for index, item in enumerate(state.items):
                symbol = self._items.next[item]
                move = f"{symbol.name} → {state.moves[symbol]}" if symbol and symbol in state.moves else ""
                text = "+ " * (index >= state.kernel_size) + self._item(item)
                lookaheads = [" ".join(self._lookaheads(number, item))] * self._has_lookaheads
                rows.append(["" if index else str(number), text, *lookaheads, move])
        yield Grid([say("state"), "item", *[say("lookahead")] * self._has_lookaheads, say("transition")], rows)
        yield self._graph(title)

    def _graph(self, title: str) -> Graph:
        table, nodes, edges = self._table, {"\0": ("", "point")}, [("\0", "0", "")]
        for number, state in enumerate(table.states):
            lines = (
                "+ " * (at >= state.kernel_size) + self._full_item(number, item) for at, item in enumerate(state.items)
            )
            nodes[str(number)] = "\n".join([str(number), *map(visible, lines)]), "lines"
            edges += [(str(number), str(to), visible(symbol.name)) for symbol, to in state.moves.items()]
        faulty = list(dict.fromkeys(str(each.state) for each in table.conflicts))
        marks = dict.fromkeys(map(str, table.final), "final") | dict.fromkeys(faulty, "conflict")
        advice = self._say("Conflicts are in states {states}.", states=", ".join(faulty[:20])) * bool(faulty)
        return Graph(title, nodes, edges, ["\0"], marks=marks, advice=advice)

    def _tables(self) -> Iterator[Block]:
        say, table = self._say, self._table
        cells = [
            {name: "/".join(each) + "!" * (len(each) > 1) for name, each in self.cells(state).items()}
            for state in range(len(table.states))
        ]
        gotos = [{name: str(to) for name, to in row.items()} for row in table.gotos]
        yield Heading("ACTION")
        yield self._grid(cells, list(table.grammar.terminals), say("action"), say("lookahead"))
        yield Paragraph(say("s3: shift and go to state 3. r2: reduce by rule 2. acc: accept."))
        if table.conflicts:
            yield Paragraph(say("A cell with ! holds a conflict."))
        yield Heading("GOTO")
        yield self._grid(gotos, list(table.grammar.nonterminals[1:]), say("to"), say("nonterminal"))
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
            alike: dict[str, list[str]] = {}
            for name, cell in row.items():
                alike.setdefault(cell, []).append(name)
            listed += (
                ["" if n else str(state), " ".join(names), cell] for n, (cell, names) in enumerate(alike.items())
            )
        narrow = Grid([self._say("state"), column_title, cell_title], listed)
        if len(columns) > 40:
            return narrow
        return Grid(
            ["", *columns], [[str(n), *(row.get(each, "") for each in columns)] for n, row in enumerate(rows)], narrow
        )

    def explained(self, conflict: dict[str, Any]) -> Iterator[Block]:
        say = self._say
        verbs = {"shift": say("shift"), "reduce": say("reduce")}
        kind = say("shift/reduce") if conflict["kind"] == "shift/reduce" else say("reduce/reduce")
        cells = ", ".join(f"({cell['state']}, {cell['terminal']})" for cell in conflict["cells"])
        yield Heading(say("{kind} conflict", kind=kind))
        yield Paragraph(say("Cells: {cells}", cells=cells))
        rows = [
            [
                f"{verbs[rival['action']]} {rival['rule']}".replace("   (line ", f"   ({say('line')} "),
                rival["example"] or say("no input"),
                rival["reading"] or "",
            ]
            for rival in conflict["readings"]
        ]
        yield Grid([say("action"), say("example"), say("reading")], rows)

    def _steps(self) -> Iterator[Block]:
        say, table, items = self._say, self._table, self._items
        yield Heading(say("Construction"))
        rows, seen = [], {0}
        arrivals = [("", 0)]
        arrivals += (
            (f"goto(I{n}, {each.name})", to) for n, state in enumerate(table.states) for each, to in state.moves.items()
        )
        for move, to in arrivals:
            state = table.states[to]
            show = (lambda item, to=to: self._full_item(to, item)) if table.method == "lr1" else self._item
            kernel = " ; ".join(map(show, list(state.items)[: state.kernel_size]))
            opened = dict.fromkeys(items.rule[item].head for item in list(state.items)[state.kernel_size :])
            is_new = to not in seen or not move
            rows.append([move, kernel, f"I{to}" + (" " + say("new")) * is_new, " ".join(opened) * is_new])
            seen.add(to)
        yield Grid([say("transition"), say("kernel"), say("state"), say("closure opens")], rows)
        if table.method == "slr":
            follow = items.sets.follow
            names = table.grammar.nonterminals[1:]
            yield Grid(["", say("FOLLOW")], [[name, " ".join(items.names(items.bits(follow[name])))] for name in names])
        if relations := self._relations_json():
            yield Heading(say("Lookaheads, by DeRemer and Pennello's relations"))
            keys = ["direct", "reads", "read", "includes", "follow"]
            rows = [[each["transition"], *(" ".join(each[key]) for key in keys)] for each in relations["transitions"]]
            yield Grid([say("transition"), "DR", "reads", "Read", "includes", "Follow"], rows)
            rows = [
                [str(each["state"]), each["item"], " ".join(each["lookback"]), " ".join(each["lookaheads"])]
                for each in relations["reductions"]
            ]
            yield Grid([say("state"), "item", "lookback", say("lookahead")], rows)

    # JSON

    def json(self, classes: Classes, with_steps: bool) -> dict[str, Any]:
        table, items = self._table, self._items
        states = [
            {
                "items": [
                    {"rule": items.rule[item].number, "dot": items.dot[item], "text": self._item(item)}
                    | {"kernel": index < state.kernel_size}
                    | ({"lookaheads": self._lookaheads(number, item)} if self._has_lookaheads else {})
                    for index, item in enumerate(state.items)
                ],
                "moves": [{"on": symbol.name, "to": to} for symbol, to in state.moves.items()],
            }
            for number, state in enumerate(table.states)
        ]
        return {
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
            "goto": table.gotos,
            "explanations": self.conflicts(),
        } | ({"steps": self._relations_json()} if with_steps else {})

    def conflicts(self) -> list[dict[str, Any]]:
        examples, rivals = LrExamples(self._table), Rivals(self._spec, self._table)
        return [
            {
                "kind": kind_of(conflicts[0]),
                "cells": [{"state": each.state, "terminal": each.terminal} for each in conflicts],
                "readings": [each._asdict() for each in rivals.of(conflicts[0], examples.readings(conflicts[0]))],
            }
            for conflicts in causes(self._table)
        ]

    def _relations_json(self) -> dict[str, Any]:
        table, relations, names = self._table, self._table.relations, self._items.names
        if relations is None:
            return {}
        numbers = {old: number for number, old in enumerate(table.kept)}

        def shown(transitions: list[Goto]) -> list[str]:
            return [f"({numbers[state]},{name})" for state, name in dict.fromkeys(transitions) if state in numbers]

        return {
            "transitions": [
                {
                    "transition": shown([each])[0],
                    "direct": list(names(relations.direct[each])),
                    "reads": shown(relations.reads[each]),
                    "read": list(names(relations.read[each])),
                    "includes": shown(relations.includes[each]),
                    "follow": list(names(relations.follow[each])),
                }
                for each in relations.direct
                if each[0] in numbers
            ],
            "reductions": [
                {
                    "state": number,
                    "item": self._item(item),
                    "lookback": shown(relations.lookback[table.kept[number], item]),
                    "lookaheads": self._lookaheads(number, item),
                }
                for number, row in enumerate(table.rows)
                for item in row.reductions
            ],
        }
