"""An LR automaton: its states and their items, and the steps that build it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from toolkit.lr.items import Item
from toolkit.lr.lalr import Goto
from toolkit.lr.table import TABLE_NAMES
from toolkit.text.catalogue import say
from toolkit.text.wording import visible
from toolkit.views.blocks import Block, Graph, Grid, Heading, Paragraph, headed
from toolkit.views.lr.notation import LrNotation

_ENTRANCE = "\0"  # the node from which an arrow leads to state 0
_MOST_FAULTY_STATES = 20


class LrAutomatonView:
    def __init__(self, show: LrNotation) -> None:
        self._show = show
        self._table = table = show.table
        self._items = table.items
        self._has_lookaheads = table.method in ("lalr", "lr1", "glr")

    # Items

    def _item(self, item: Item) -> str:
        rule, dot = self._items.rule[item], self._items.dot[item]
        names = self._show.body(rule)
        return " ".join([self._show.head(rule), "→", *names[:dot], "•", *names[dot:]])

    @cached_property
    def _lalr_lookaheads(self) -> Mapping[tuple[int, Item], int]:
        return self._table.relations.of_every_item() if self._table.relations else {}

    def _lookaheads(self, state: int, item: Item) -> list[str]:
        table = self._table
        if self._has_lookaheads and self._show.hides_end(self._items.rule[item]):
            return [table.grammar.end]
        bits = self._lalr_lookaheads.get((table.kept[state], item), table.states[state].items[item])
        return list(self._items.names(bits))

    def _full_item(self, state: int, item: Item) -> str:
        if lookaheads := " ".join(self._lookaheads(state, item)):
            return f"{self._item(item)}  [{lookaheads}]"
        return self._item(item)

    def _marked_items(self, number: int) -> Iterator[tuple[str, Item]]:
        """The items of a state, each after its mark: an arrow if it comes from the closure."""
        state = self._table.states[number]
        for index, item in enumerate(state.items):
            yield ("" if index < state.kernel_size else "↳ "), item

    # The states

    def page(self) -> Iterator[Block]:
        title = say("{name} automaton", name=TABLE_NAMES[self._table.method])
        yield Heading(title)
        yield Paragraph(say("An item after ↳ comes from the closure."))
        header = [say("state"), "item"]
        if self._has_lookaheads:
            header.append(say("lookahead"))
        rows = [row for number in self._show.states for row in self._state_rows(number)]
        yield Grid([*header, say("transition")], rows)
        yield self._graph(title)

    def _state_rows(self, number: int) -> list[list[str]]:
        moves = self._show.moves(number)
        rows = []
        for mark, item in self._marked_items(number):
            row = [mark + self._item(item)]
            if self._has_lookaheads:
                row.append(" ".join(self._lookaheads(number, item)))
            symbol = self._items.next[item]
            if symbol and symbol in moves:
                row.append(f"{symbol.name} → {moves[symbol]}")
            elif symbol in self._table.states[number].moves:  # to the state that textbooks leave out
                row.append(say("accept"))
            else:
                row.append("")
            rows.append(row)
        return headed(str(number), rows)

    def _graph(self, title: str) -> Graph:
        table = self._table
        nodes = {_ENTRANCE: ("", "point")}
        edges = [(_ENTRANCE, "0", "")]
        for number in self._show.states:
            lines = (mark + self._full_item(number, item) for mark, item in self._marked_items(number))
            nodes[str(number)] = "\n".join([str(number), *map(visible, lines)]), "lines"
            edges += [(str(number), str(to), visible(symbol.name)) for symbol, to in self._show.moves(number).items()]
        faulty = list(dict.fromkeys(str(each.state) for each in table.conflicts))
        marks = dict.fromkeys(map(str, self._show.accepting()), "final") | dict.fromkeys(faulty, "conflict")
        advice = ""
        if faulty:
            advice = say("Conflicts are in states {states}.", states=", ".join(faulty[:_MOST_FAULTY_STATES]))
        return Graph(title, nodes, edges, [_ENTRANCE], marks=marks, advice=advice)

    def states_json(self) -> list[dict[str, Any]]:
        return [
            {
                "items": [self._item_json(number, item, at < state.kernel_size) for at, item in enumerate(state.items)],
                "moves": [{"on": symbol.name, "to": to} for symbol, to in self._show.moves(number).items()],
            }
            for number, state in zip(self._show.states, self._table.states, strict=False)
        ]

    def _item_json(self, state: int, item: Item, is_kernel: bool) -> dict[str, Any]:
        rule, dot = self._items.rule[item], self._items.dot[item]
        data: dict[str, Any] = {"rule": rule.number, "dot": dot, "text": self._item(item), "kernel": is_kernel}
        if self._has_lookaheads:
            data["lookaheads"] = self._lookaheads(state, item)
        return data

    # The steps

    def steps_page(self) -> Iterator[Block]:
        table, items = self._table, self._items
        yield Heading(say("Construction"))
        yield Grid([say("transition"), say("kernel"), say("state"), say("closure opens")], self._construction_rows())
        if table.method == "slr":
            follow = items.sets.follow
            names = table.grammar.nonterminals[1:]
            yield Grid(["", say("FOLLOW")], [[name, " ".join(items.names(items.bits(follow[name])))] for name in names])
        if relations := self.relations_json():
            yield from self._relations_page(relations)

    def _construction_rows(self) -> list[list[str]]:
        """State 0, then each move in turn, which finds a new state or one that is known."""
        rows = [self._new_state_row("", 0)]
        known = {0}
        for number in self._show.states:
            for symbol, to in self._show.moves(number).items():
                move = f"goto(I{number}, {symbol.name})"
                if to in known:
                    rows.append([move, self._kernel(to), f"I{to}", ""])
                else:
                    known.add(to)
                    rows.append(self._new_state_row(move, to))
        return rows

    def _new_state_row(self, move: str, number: int) -> list[str]:
        state = self._table.states[number]
        opened = dict.fromkeys(self._items.rule[item].head for item in list(state.items)[state.kernel_size :])
        return [move, self._kernel(number), say("I{number} new", number=number), " ".join(opened)]

    def _kernel(self, number: int) -> str:
        state = self._table.states[number]
        kernel = list(state.items)[: state.kernel_size]
        if self._table.method == "lr1":  # only there do lookaheads tell states apart
            return " ; ".join(self._full_item(number, item) for item in kernel)
        return " ; ".join(map(self._item, kernel))

    def _relations_page(self, relations: dict[str, Any]) -> Iterator[Block]:
        yield Heading(say("Lookaheads, by DeRemer and Pennello's relations"))
        keys = ["direct", "reads", "read", "includes", "follow"]
        rows = [[each["transition"], *(" ".join(each[key]) for key in keys)] for each in relations["transitions"]]
        yield Grid([say("transition"), "DR", "reads", "Read", "includes", "Follow"], rows)
        rows = [
            [str(each["state"]), each["item"], " ".join(each["lookback"]), " ".join(each["lookaheads"])]
            for each in relations["reductions"]
        ]
        yield Grid([say("state"), "item", "lookback", say("lookahead")], rows)

    def relations_json(self) -> dict[str, Any]:
        """How LALR(1) finds its lookaheads. It is empty for the other methods."""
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
