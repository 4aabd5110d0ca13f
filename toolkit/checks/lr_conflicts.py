"""Builds a grammar's LR table, and tells the conflicts that remain: one message for each cause."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from toolkit.grammar.model import Rule, Symbols
from toolkit.lr.examples import LrExamples, Reading
from toolkit.lr.items import Item
from toolkit.lr.table import LrConflict, LrTable
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.diagnostics import Diagnostic

_MOST_RIVALS = 4
_MOST_SHOWN = 12  # terminals on each side of the dot


def causes(table: LrTable) -> list[list[LrConflict]]:
    """Conflicts share a cause if the same rules would end, and rules of the same heads would go on."""
    items, found = table.items, dict[object, list[LrConflict]]()
    for conflict in table.conflicts:
        shifting = (
            item for item in table.states[conflict.state].items if items.next[item] == (conflict.terminal, True)
        )
        heads = frozenset(items.rule[item].head for item in shifting if conflict.shifts)
        found.setdefault((conflict.reductions, heads), []).append(conflict)
    return list(found.values())


def kind_of(conflict: LrConflict) -> str:
    return "shift/reduce" if conflict.shifts else "reduce/reduce"


def explain_lr_conflicts(spec: GrammarSpec, table: LrTable) -> Iterator[Diagnostic]:
    examples = LrExamples(table)
    for conflicts in causes(table):
        first = conflicts[0]
        terminals = list(dict.fromkeys(spec.label(each.terminal) for each in conflicts))
        message = f"{kind_of(first)} conflict on {', '.join(terminals)}, in state {first.state}"
        others = len({each.state for each in conflicts}) - 1
        rivals = list(Rivals(spec, table).of(first, readings := examples.readings(first)))
        lines = [
            line
            for verb, rule, example, form in rivals
            for line in (
                f"{verb} {rule}",
                *(
                    [f"    as in    {example}", f"    read as  {form}"]
                    if example
                    else ["    which no input needs here"]
                ),
            )
        ]
        is_ambiguous = bool(readings[0] and readings[1] and readings[0][2:] == readings[1][2:])
        lines += ["one input has both readings: the grammar is ambiguous"] * is_ambiguous
        lines.append("the parser " + ("shifts" if first.shifts else "takes the first of these rules"))
        lines.append("to try: " + _advice(table, first, readings, is_ambiguous, terminals))
        span = table.items.rule[first.reductions[-1]].span
        yield Diagnostic(message + f" and {others} more" * bool(others), span, "\n".join(lines))


class Rivals:
    """The actions of a conflict in words, with the terminals as the grammar spells them."""

    def __init__(self, spec: GrammarSpec, table: LrTable) -> None:
        self._spec, self._items = spec, table.items

    def of(self, conflict: LrConflict, readings: list[Reading | None]) -> Iterator[tuple[str, str, str, str]]:
        """Each one's verb, rule, example and reading. The last two are empty if no input needs it."""
        own: list[Item | None] = [None] * conflict.shifts
        for item, reading in islice(zip([*own, *conflict.reductions], readings, strict=True), _MOST_RIVALS):
            verb = "shift" if item is None else "reduce"
            rule = self._items.rule[reading.spine[-1] if reading else item or 0]
            yield (
                verb,
                self._rule(rule),
                self._example(reading) if reading else "",
                self._form(reading) if reading else "",
            )

    def _names(self, word: Symbols) -> list[str]:
        return [self._spec.aliases.get(name, name) if is_terminal else name for name, is_terminal in word]

    def _rule(self, rule: Rule) -> str:
        line = f"   (line {rule.span.line})" if rule.span else ""
        return f"{rule.head} → {' '.join(self._names(rule.body)) or 'ε'}{line}"

    def _example(self, reading: Reading) -> str:
        before, after = ([self._spec.aliases.get(name, name) for name in each] for each in reading[2:])
        shown = [*before[-_MOST_SHOWN:], "•", *(after[:_MOST_SHOWN] or [self._spec.written.end])]
        return "… " * (len(before) > _MOST_SHOWN) + " ".join(shown) + " …" * (len(after) > _MOST_SHOWN)

    def _form(self, reading: Reading) -> str:
        """The rival's rule in brackets, inside the rules around it, out to the one that holds the next token."""
        items, text = self._items, "•"
        for depth, item in enumerate(reversed(reading.spine)):
            rule, rest = items.rule[item], items.rest(item + bool(depth))
            if len(rule.body) > 1 or not depth:
                text = (
                    f"[{rule.head}: {' '.join([*self._names(rule.body[: items.dot[item]]), text, *self._names(rest)])}]"
                )
            if depth and len(rule.body) > 1 and (rest or items.rest(reading.spine[-1])):
                break
        return text


def _advice(
    table: LrTable, conflict: LrConflict, readings: list[Reading | None], is_ambiguous: bool, terminals: list[str]
) -> str:
    rules = [table.items.rule[item] for item in conflict.reductions]
    if not all(readings):
        return "--method lalr, whose lookaheads are finer"
    if len({each.stack for each in readings if each}) > 1:
        return "--method lr1, which keeps these inputs apart"
    if any(table.productions.roles[rule].kind == "action" for rule in rules):
        return "move this action to the right: the parser must commit to a rule before it runs it"
    if not is_ambiguous:
        return "one token ahead does not decide: write the ending rule's body in place of its name"
    if not conflict.shifts:
        return "let only one of these rules match this input"
    shifting = readings[0] and table.items.rule[readings[0].spine[-1]]
    if shifting and shifting.body[:1] == ((shifting.head, False),):
        tokens = " ".join(terminals[:6])
        return f"give each operator a precedence, as in  %left {tokens}  and a rule that lacks one a %prec"
    return f"if shifting is right, as for the dangling else, say so with %expect {table.shift_reduce_count}"
