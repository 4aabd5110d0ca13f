"""The constructions of an expression or of a scanner, one after the other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from toolkit.lexing.patterns import PatternRule, RuleSet
from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.views.blocks import Block, Graph, Grid, Heading, Paragraph
from toolkit.views.pictures.canvas import shortened
from toolkit.views.regular import constructions as shown
from toolkit.views.regular.automata import rules_grid, rules_json
from toolkit.views.regular.textbook import merged_moves
from toolkit.workbench.regular.automaton import FiniteAutomaton
from toolkit.workbench.regular.scanner_steps import Constructions, RivalRules, ScannerSteps


def constructions_page(built: Constructions, only: str | None = None, theory: bool = False) -> Iterator[Block]:
    if only in (None, "nfa"):
        yield from shown.thompson_page(built.thompson, theory)
    if only in (None, "dfa"):
        yield from shown.subsets_page(built.subsets)
    if only in (None, "minimal"):
        yield from shown.refinement_page(built.refinement)


def context_notes(rules: Sequence[PatternRule]) -> Iterator[Block]:
    for rule in rules:
        if rule.trailing is not None:
            words = say("The automata of {pattern} read its trailing context too.", pattern=rule.span.text)
            yield Paragraph(words)


def scanner_steps_page(rules: Sequence[PatternRule], steps: ScannerSteps, only: str | None) -> Iterator[Block]:
    yield Heading(say("Rules"))
    if steps.is_rule_by_rule:
        yield Paragraph(say("The whole NFA is too large to follow, so each rule is built alone."))
        yield Paragraph(say("--rules 3 shows one rule, and --rules 1,3 builds some together."))
        yield _sizes_grid(steps.groups)
    else:
        yield rules_grid(rules)
    for group in steps.groups:
        title = group_title(group) if len(steps.groups) > 1 else ""
        if title:
            yield Heading(title)
        yield from context_notes(group.rules)
        if group.constructions is None:
            yield Paragraph(say("These automata are too large to be built step by step."))
            yield Paragraph(limits.TEXTBOOK_STATES.help())
            continue
        for block in constructions_page(group.constructions, only):
            yield block._replace(title=f"{title} · {block.title}") if title and isinstance(block, Graph) else block


def group_title(group: RivalRules) -> str:
    if not group.entries:
        rule = group.rules[0]
        return say("Rule {number}: {pattern}", number=rule.number, pattern=shortened(rule.span.text, 40))
    places = [
        say("{name} at the start of a line", name=entry[:-1]) if entry.endswith("^") else entry
        for entry in group.entries
    ]
    return say("In {conditions}", conditions=", ".join(places))


def _automata(built: Constructions) -> dict[str, FiniteAutomaton]:
    return {"nfa": built.thompson.nfa, "dfa": built.subsets.dfa, "minimal_dfa": built.refinement.minimal}


def _sizes_grid(groups: list[RivalRules]) -> Grid:
    rows = []
    for (rule,), _, built in groups:
        sizes = [str(len(each.states)) for each in _automata(built).values()] if built else ["…"] * 3
        rows.append([str(rule.number), rule.span.text, *sizes])
    return Grid(["", say("pattern"), say("NFA"), say("DFA"), say("Minimal DFA")], rows)


def scanner_steps_json(rule_set: RuleSet, steps: ScannerSteps, theory: bool = False) -> dict[str, Any]:
    """Where one group is the whole scanner, its automata are also given in the shape of `automata_json`."""
    data: dict[str, Any] = {"rules": rules_json(rule_set.rules)}
    match steps:
        case ([RivalRules(_, ("INITIAL",), Constructions() as built)], False) if len(rule_set.conditions) == 1:
            data |= {key: _numbered(each) for key, each in _automata(built).items()}
    return data | {"steps": [_group_json(group, theory) for group in steps.groups]}


def _group_json(group: RivalRules, theory: bool) -> dict[str, Any]:
    built = group.constructions
    return {
        "rules": [rule.number for rule in group.rules],
        "conditions": list(group.entries),
        "thompson": built and shown.thompson_json(built.thompson, theory),
        "subsets": built and shown.subsets_json(built.subsets),
        "refinement": built and shown.refinement_json(built.refinement),
    }


def _numbered(automaton: FiniteAutomaton) -> dict[str, Any]:
    numbers = {state: number for number, state in enumerate(automaton.states)}
    moves: dict[str, list[dict[str, Any]]] = {state: [] for state in automaton.states}
    for source, target, label in merged_moves(automaton, automaton.moves, as_class=True):
        moves[source].append({"on": label, "to": numbers[target]})
    start = numbers[automaton.starts[0]]
    return {
        "starts": {"INITIAL": {"inside_line": start, "line_start": start}},
        "states": [{"accepts": automaton.rules.get(state), "moves": each} for state, each in moves.items()],
    }
