"""Tells the conflicts that remain in an LR table: one message for each cause."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from toolkit.checks.advice import Adviser, lr_table_or_none, with_advice
from toolkit.grammar.model import Rule, Symbols, terminal
from toolkit.lr.examples import LrExamples, Reading
from toolkit.lr.items import Item
from toolkit.lr.table import LrConflict, LrTable
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import Diagnostic

_MOST_RIVALS = 4
_MOST_SHOWN = 12  # terminals on each side of the dot


def causes(table: LrTable) -> list[list[LrConflict]]:
    """Conflicts share a cause if the same rules would end, and rules of the same heads would go on."""
    items = table.items
    found: dict[object, list[LrConflict]] = {}
    for conflict in table.conflicts:
        going_on: frozenset[str] = frozenset()
        if conflict.shifts:
            token, state = terminal(conflict.terminal), table.states[conflict.state]
            going_on = frozenset(items.rule[item].head for item in state.items if items.next[item] == token)
        found.setdefault((conflict.reductions, going_on), []).append(conflict)
    return list(found.values())


def kind_of(conflict: LrConflict) -> str:
    return "shift/reduce" if conflict.shifts else "reduce/reduce"


def explain_lr_conflicts(spec: GrammarSpec, table: LrTable) -> Iterator[Diagnostic]:
    examples = LrExamples(table)
    adviser = Adviser(spec, table.method, lambda: table if table.method == "lalr" else lr_table_or_none(spec, "lalr"))
    for conflicts in causes(table):
        first = conflicts[0]
        terminals = list(dict.fromkeys(spec.label(each.terminal) for each in conflicts))
        readings = examples.readings(first)
        is_ambiguous = _have_one_input(readings[0], readings[1])
        lines = []
        for rival in Rivals(spec, table).of(first, readings):
            move = to_say("shift {rule}") if rival.action == "shift" else to_say("reduce {rule}")
            lines.append(translated(move).format(rule=rival.rule))
            if rival.example:
                lines += [
                    "    " + say("as in    {example}", example=rival.example),
                    "    " + say("read as  {reading}", reading=rival.reading),
                ]
            else:
                lines.append("    " + say("which no input needs here"))
        if is_ambiguous:
            lines.append(say("one input has both readings: the grammar is ambiguous"))
        if table.method != "glr":
            lines.append(say("the parser shifts") if first.shifts else say("the parser takes the first of these rules"))
        if any(table.productions.roles[table.items.rule[item]].kind == "action" for item in first.reductions):
            lines.append(say("the parser must commit to a rule before it runs an action in the middle of it"))
        help = with_advice(lines, spec, adviser.on_lr_conflicts(table, conflicts, is_ambiguous))
        span = table.items.rule[first.reductions[-1]].span
        yield Diagnostic(_message(conflicts, ", ".join(terminals)), span, help)


def _message(conflicts: list[LrConflict], terminals: str) -> str:
    kind, state = translated(kind_of(conflicts[0])), conflicts[0].state
    others = len({each.state for each in conflicts}) - 1
    if others:
        return say(
            "{kind} conflict on {terminals}, in state {state} and {others} more",
            kind=kind,
            terminals=terminals,
            state=state,
            others=others,
        )
    return say("{kind} conflict on {terminals}, in state {state}", kind=kind, terminals=terminals, state=state)


def _have_one_input(first: Reading | None, second: Reading | None) -> bool:
    if first is None or second is None:
        return False
    return first.before == second.before and first.after == second.after


class Rival(NamedTuple):
    """One of the actions in a conflict. It has no example and no reading if no input needs it."""

    action: str  # shift or reduce
    rule: str
    example: str | None = None
    reading: str | None = None


class Rivals:
    """The actions of a conflict in words, with the terminals as the grammar spells them."""

    def __init__(self, spec: GrammarSpec, table: LrTable) -> None:
        self._spec, self._items = spec, table.items

    def of(self, conflict: LrConflict, readings: list[Reading | None]) -> Iterator[Rival]:
        """`readings` has one entry for each action: the shift, if there is one, then the reductions."""
        actions = [("reduce", item) for item in conflict.reductions]
        if conflict.shifts:
            actions.insert(0, ("shift", 0))  # only its reading tells its rule
        for (action, item), reading in islice(zip(actions, readings, strict=True), _MOST_RIVALS):
            if reading:
                rule = self._items.rule[reading.spine[-1]]
                yield Rival(action, self._rule(rule), self._example(reading), self._form(reading))
            else:
                yield Rival(action, self._rule(self._items.rule[item]))

    def _names(self, word: Symbols) -> list[str]:
        return [self._spec.aliases.get(name, name) if is_terminal else name for name, is_terminal in word]

    def _rule(self, rule: Rule) -> str:
        line = "   " + say("(line {line})", line=rule.span.line) if rule.span else ""
        return f"{rule.head} → {' '.join(self._names(rule.body)) or 'ε'}{line}"

    def _example(self, reading: Reading) -> str:
        aliases = self._spec.aliases
        before = [aliases.get(name, name) for name in reading.before]
        after = [aliases.get(name, name) for name in reading.after]
        if len(before) > _MOST_SHOWN:
            before = ["…", *before[-_MOST_SHOWN:]]
        if len(after) > _MOST_SHOWN:
            after = [*after[:_MOST_SHOWN], "…"]
        return " ".join([*before, "•", *(after or [self._spec.written.end])])

    def _form(self, reading: Reading) -> str:
        """The rival's rule in brackets, inside the rules around it, out to the one that holds the next token."""
        items = self._items
        *outer, own = reading.spine
        text = self._bracketed(own, "•", items.rest(own))
        for item in reversed(outer):
            if len(items.rule[item].body) > 1:  # a unit rule would only add brackets
                rest = items.rest(item + 1)  # past the nonterminal that `text` stands for
                text = self._bracketed(item, text, rest)
                if rest or items.rest(own):
                    break
        return text

    def _bracketed(self, item: Item, middle: str, rest: Symbols) -> str:
        rule = self._items.rule[item]
        before = rule.body[: self._items.dot[item]]
        return f"[{rule.head}: {' '.join([*self._names(before), middle, *self._names(rest)])}]"
