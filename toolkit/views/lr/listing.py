"""An LR parser as a `.output` file: its conflicts, its rules, then each state. It stays small for a large grammar.

State 4
    1 e → e • '+' e
    1 e → e '+' e •

    '+'  shift 3
    '+'  [reduce 1]
    otherwise  reduce 1
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from toolkit.grammar.model import Symbol
from toolkit.lr.items import Item, Terminals
from toolkit.lr.table import TABLE_NAMES, LrConflict, LrTable, count_conflicts
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.parser_options import default_reductions
from toolkit.text.catalogue import say


def lr_listing(spec: GrammarSpec, table: LrTable, things: Collection[str] = ()) -> Iterator[str]:
    """Its lines. The states are always there; `things` may add itemsets, lookaheads, solved and counterexamples."""
    return _Listing(spec, table, things).lines()


class _Listing:
    def __init__(self, spec: GrammarSpec, table: LrTable, things: Collection[str]) -> None:
        self._spec, self._table, self._things = spec, table, things
        self._items = table.items
        self._labels = {name: spec.label(name) for name in table.grammar.terminals} | {table.grammar.end: "$end"}
        self._policy = default_reductions(spec)
        self._item_texts: dict[Item, str] = {}

    def lines(self) -> Iterator[str]:
        table = self._table
        conflicts = defaultdict(list)
        for conflict in table.conflicts:
            conflicts[conflict.state].append(conflict)
        yield say(
            "{file}: {method}, {count} states",
            file=self._spec.document.name,
            method=TABLE_NAMES[table.method],
            count=len(table.states),
        )
        yield from _section(
            "",
            (
                say("State {state} conflicts: {counts}", state=state, counts=_counted(own))
                for state, own in conflicts.items()
            ),
        )
        yield from _section(say("Rules that the parser never uses"), self._unused_rules())
        yield from _section(say("Tokens that no rule uses"), self._unused_tokens())
        if "counterexamples" in self._things:
            yield from _section(say("Examples of the conflicts"), self._examples())
        yield from _section(say("Grammar"), self._rules())
        for state in range(len(table.states)):
            yield from _section(say("State {state}", state=state), self._state_items(state))
            yield from _section("", self._actions(state, conflicts.get(state, [])))
            if "solved" in self._things:
                yield from _section("", self._solved(state))

    # The grammar

    def _rule(self, number: int, head: str, body: Iterable[Symbol], dot: int | None = None) -> str:
        words = [self._labels.get(name, name) if is_terminal else name for name, is_terminal in body]
        if dot is not None:
            words.insert(dot, "•")
        return f"    {number} {head} → {' '.join(words) or 'ε'}"

    def _rules(self) -> Iterator[str]:
        for rule in sorted(self._table.grammar.rules, key=lambda each: each.number):
            yield self._rule(rule.number, rule.head, rule.body)

    def _unused_rules(self) -> Iterator[str]:
        table = self._table
        used = table.reduced_rules() | {rule.number for rule in table.grammar.rules_of[table.grammar.start]}
        for rule in self._spec.lowered.own_rules:
            if rule.number not in used:
                yield self._rule(rule.number, rule.head, rule.body)

    def _unused_tokens(self) -> Iterator[str]:
        for name in sorted(self._spec.named_tokens - {*self._spec.terminals, *self._labels}):
            yield f"    {name}"

    def _examples(self) -> Iterator[str]:
        from toolkit.checks.lr_conflicts import explain_lr_conflicts

        for diagnostic in explain_lr_conflicts(self._spec, self._table):
            yield f"    {diagnostic.message}"
            yield from (f"        {line}" for line in diagnostic.help.splitlines())

    # A state

    def _names(self, terminals: Terminals) -> str:
        return " ".join(self._labels[name] for name in self._items.names(terminals))

    def _item(self, item: Item) -> str:
        if item not in self._item_texts:
            rule = self._items.rule[item]
            self._item_texts[item] = self._rule(rule.number, rule.head, rule.body, self._items.dot[item])
        return self._item_texts[item]

    def _state_items(self, number: int) -> Iterator[str]:
        """The kernel, and the empty rules that may be reduced. Lookaheads are shown where there is a choice."""
        state, row = self._table.states[number], self._table.rows[number]
        shown = list(state.items)
        if "itemsets" not in self._things:
            shown = list(dict.fromkeys([*shown[: state.kernel_size], *row.reductions]))
        has_lookaheads = "lookaheads" in self._things and len(state.items) > 1
        for item in shown:
            if has_lookaheads and item in row.reductions:
                yield f"{self._item(item)}  [{self._names(row.reductions[item])}]"
            else:
                yield self._item(item)

    def _actions(self, state: int, conflicts: list[LrConflict]) -> Iterator[str]:
        """An action in brackets has lost a conflict."""
        table, items, labels = self._table, self._items, self._labels
        row, moves = table.rows[state], table.states[state].moves
        if state in table.final:
            yield "    " + say("accept")
        for (name, is_terminal), to in moves.items():
            if is_terminal and items.bit[name] & row.shifts:
                yield "    " + say("{terminal}  shift {state}", terminal=labels[name], state=to)
        default = table.default(state, self._policy, self._spec.error_token)
        for item, terminals in row.winners().items():
            if item != default:
                yield "    " + say(
                    "{terminals}  reduce {rule}", terminals=self._names(terminals), rule=items.rule[item].number
                )
        for conflict in conflicts:
            for item in conflict.reductions if conflict.shifts else conflict.reductions[1:]:
                yield "    " + say(
                    "{terminal}  [reduce {rule}]", terminal=labels[conflict.terminal], rule=items.rule[item].number
                )
        if row.refused:
            yield "    " + say("{terminals}  error, by %nonassoc", terminals=self._names(row.refused))
        if default is not None:
            yield "    " + say("otherwise  reduce {rule}", rule=items.rule[default].number)
        for name, to in table.gotos[state].items():
            yield "    " + say("{name}  go to {state}", name=name, state=to)

    def _solved(self, state: int) -> Iterator[str]:
        outcomes = {"shift": say("shift"), "reduce": say("reduce"), "error": say("error")}
        alike = defaultdict(list)
        for name, rule, outcome in self._table.rows[state].settled:
            alike[rule.number, outcome].append(self._labels[name])
        for (number, outcome), names in alike.items():
            yield "    " + say(
                "precedence settles rule {rule} against {terminals}: {outcome}",
                rule=number,
                terminals=" ".join(names),
                outcome=outcomes[outcome],
            )


def _section(title: str, lines: Iterable[str]) -> list[str]:
    """Nothing if it has no lines."""
    body = list(lines)
    if not body:
        return []
    return ["", title, *body] if title else ["", *body]


def _counted(conflicts: list[LrConflict]) -> str:
    kinds = {"shift/reduce": say("shift/reduce"), "reduce/reduce": say("reduce/reduce")}
    return ", ".join(f"{count} {kinds[kind]}" for kind, count in count_conflicts(conflicts).items() if count)
