"""The steps from a scanner's patterns to its minimal DFA: a fold for each group of rules, in a bounded room."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from toolkit.text.catalogue import say
from toolkit.views.blocks import Block, Graph, Grid, Paragraph
from toolkit.views.regular.scanner_steps import constructions_page, context_notes, group_title
from toolkit.workbench.regular.automaton import EPSILON
from toolkit.workbench.regular.scanner_steps import Constructions, ScannerSteps

_ROOM = 600  # for the states of all the NFAs and DFAs that are shown
_MOST_STATES = 160  # of one NFA and its DFA
_MOST_STATES_OF_A_RULE = 50  # the same, among many rules
_MOST_PICTURES = 6  # each is a run of Graphviz
_MOST_EDGES = 50  # of a picture
_MOST_ROWS, _MOST_COLUMNS = 100, 16  # of a table


class Fold(NamedTuple):
    title: str
    blocks: list[Block]


def folds(steps: ScannerSteps) -> Iterator[Fold]:
    room, pictures = _ROOM, _MOST_PICTURES
    most = _MOST_STATES_OF_A_RULE if steps.is_rule_by_rule else _MOST_STATES
    for group in steps.groups:
        built = group.constructions
        if built is None or _size(built) > min(most, room):
            numbers = ",".join(str(rule.number) for rule in group.rules)
            words = say("These steps are too long for this page: see analyze --steps --rules {rules}.", rules=numbers)
            yield Fold(group_title(group), [Paragraph(words)])
            continue
        blocks = [*context_notes(group.rules), *_cut_down(_blocks(built, steps.is_rule_by_rule))]
        drawn = [block for block in blocks if isinstance(block, Graph)][:pictures]
        room, pictures = room - _size(built), pictures - len(drawn)
        yield Fold(group_title(group), [each for each in blocks if each in drawn or not isinstance(each, Graph)])


def _size(built: Constructions) -> int:
    return len(built.thompson.nfa.states) + len(built.subsets.dfa.states)


def _blocks(built: Constructions, is_rule_by_rule: bool) -> list[Block]:
    """Among many rules, only the NFA is drawn, and a plain word has no more than its tables."""
    if not is_rule_by_rule:
        return list(constructions_page(built))
    thompson = list(constructions_page(built, "nfa"))
    if all(move.symbol != EPSILON for move in built.thompson.nfa.moves):
        return [*_without_pictures(thompson), Paragraph(say("This NFA is already deterministic."))]
    return thompson + _without_pictures([*constructions_page(built, "dfa"), *constructions_page(built, "minimal")])


def _cut_down(blocks: list[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Grid):
            grid = block.narrow if block.narrow and len(block.header) > _MOST_COLUMNS else block
            yield grid._replace(rows=grid.rows[:_MOST_ROWS])
            if len(grid.rows) > _MOST_ROWS:
                yield Paragraph(say("Only the start is shown."))
        elif not isinstance(block, Graph) or len(block.edges) <= _MOST_EDGES:
            yield block


def _without_pictures(blocks: list[Block]) -> list[Block]:
    return [block for block in blocks if not isinstance(block, Graph)]
