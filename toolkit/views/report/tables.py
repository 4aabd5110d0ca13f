"""Parsing tables in full width, with each conflict tied to its explanation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from toolkit.grammar.model import Rule
from toolkit.ll import table as ll
from toolkit.lr import table as lr
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say
from toolkit.text.wording import visible
from toolkit.views.blocks import Block, Grid, Paragraph
from toolkit.views.grammar import conflict_text
from toolkit.views.lr.analysis import LrView
from toolkit.views.wording import Notation
from toolkit.workbench.inspection import GrammarStudy

_MOST_CELLS = 60_000  # in a larger table, empty cells in a row are merged
_WIDEST_CELL = 1000  # HTML's limit for colspan
_PAGE_WIDTH = 120  # in characters


class Cell(NamedTuple):
    text: str  # a line for each rule that is written out
    conflict: int | None = None  # the index of its explanation
    span: int = 1


class Sheet(NamedTuple):
    title: str
    legend: str
    columns: Sequence[str]
    goto_count: int  # of the last columns
    rows: list[tuple[str, list[Cell]]]
    rules: list[tuple[str, str]]
    conflicts: list[list[Block]]
    writes_rules: bool = False


def sheets(study: GrammarStudy, cells: str | None = None, is_textbook: bool = False) -> list[Sheet]:
    """The last one is the table that runs. Unless `cells` says otherwise, rules are written out where they fit."""
    if isinstance(study.running, lr.LrTable):
        return [_lr_sheet(study.spec, study.running, is_textbook)]
    explained = dict(_explanations(study))
    found = [_ll_sheet(say("LL(1) table"), study.spec, study.written, explained, cells)]
    if study.running is not study.written:
        sheet = _ll_sheet(say("LL(1) table, once rewritten"), study.running_spec, study.running, {}, cells)
        words = say("The toolkit rewrites the grammar to get rid of these conflicts. Trees keep the written rules.")
        found.append(sheet._replace(legend=words))
    return found


def _explanations(study: GrammarStudy) -> Iterator[tuple[ll.LlConflict, list[Block]]]:
    show, examples = Notation(study.spec), study.examples()
    for conflict in study.written.conflicts():
        terminal, head = conflict.terminals[0], show.name(conflict.head)
        same, example = examples.get((conflict.head, terminal), (None, None))
        endings = dict(zip(same.rules, example.endings, strict=True)) if same and example else {}
        rows = []
        for rule in conflict.rules:
            if rule in conflict.starting:
                reason = say("it can start with {terminal}", terminal=terminal)
            else:
                reason = say("it can vanish, and {terminal} can follow {head}", terminal=terminal, head=head)
            word = [*example.prefix, "•", *endings[rule]] if example and rule in endings else []
            rows.append([show.numbered(rule), reason, " ".join(word)])
        grid = Grid([say("rule"), say("applies because"), say("example")], rows)
        yield conflict, [Paragraph(conflict_text(show, conflict)), grid]


def _ll_sheet(
    title: str, spec: GrammarSpec, table: ll.LlTable, explained: Mapping[ll.LlConflict, list[Block]], cells: str | None
) -> Sheet:
    show, grammar = Notation(spec), table.grammar
    lit = {(each.head, name): index for index, each in enumerate(explained) for name in each.terminals}
    columns = {name: index for index, name in enumerate(grammar.terminals)}
    writes_rules = cells == "rules" if cells else _rules_fit(show, table)

    def text(rules: Sequence[Rule]) -> str:
        return (
            "\n".join(visible(show.rule(rule)) for rule in rules)
            if writes_rules
            else ",".join(str(rule.number) for rule in rules)
        )

    rows = [
        {columns[name]: Cell(text(rules), lit.get((head, name))) for name, rules in table.cells[head].items()}
        for head in grammar.nonterminals
    ]
    return Sheet(
        title=title,
        legend=say("A cell gives the rule to use, for the nonterminal on top of the stack and the next token."),
        columns=grammar.terminals,
        goto_count=0,
        rows=list(zip(map(show.name, grammar.nonterminals), _filled(rows, len(columns)), strict=True)),
        rules=[(str(rule.number), show.rule(rule)) for rule in grammar.rules],
        conflicts=list(explained.values()),
        writes_rules=writes_rules,
    )


def _rules_fit(show: Notation, table: ll.LlTable) -> bool:
    widths = {name: len(name) for name in table.grammar.terminals}
    for row in table.cells.values():
        for name, rules in row.items():
            widths[name] = max([widths[name], *(len(show.rule(rule)) for rule in rules)])
    heads = max(len(show.name(head)) for head in table.grammar.nonterminals)
    return sum(width + 2 for width in (heads, *widths.values())) <= _PAGE_WIDTH


def _lr_sheet(spec: GrammarSpec, table: lr.LrTable, is_textbook: bool) -> Sheet:
    view, grammar = LrView(spec, table, is_textbook), table.grammar
    conflicts = view.conflicts()
    lit = {(cell["state"], cell["terminal"]): index for index, each in enumerate(conflicts) for cell in each["cells"]}
    actions = {name: index for index, name in enumerate(grammar.terminals)}
    gotos = goto_columns(table)
    rows = [
        {actions[name]: Cell("/".join(each), lit.get((state, name))) for name, each in view.cells(state).items()}
        | {gotos[name]: Cell(str(to)) for name, to in table.gotos[state].items()}
        for state in view.show.states
    ]
    return Sheet(
        title=say("{name} table", name=lr.TABLE_NAMES[table.method]),
        legend=say("s3: shift and go to state 3. r2: reduce by rule 2. acc: accept."),
        columns=[*actions, *gotos],
        goto_count=len(gotos),
        rows=[(str(state), cells) for state, cells in enumerate(_filled(rows, len(actions) + len(gotos)))],
        rules=[(label, view.show.rule(rule)) for rule, label in view.labels.items()],
        conflicts=[list(view.explained(each)) for each in conflicts],
    )


def goto_columns(table: lr.LrTable) -> dict[str, int]:
    return {name: index for index, name in enumerate(table.grammar.nonterminals[1:], len(table.grammar.terminals))}


def _filled(rows: list[dict[int, Cell]], width: int) -> Iterator[list[Cell]]:
    """Each row in full, from the cells that are not empty."""
    merges = len(rows) * width > _MOST_CELLS
    for row in rows:
        cells = []
        column = 0
        for index in sorted(row):
            cells += [*_empty_cells(index - column, merges), row[index]]
            column = index + 1
        yield cells + _empty_cells(width - column, merges)


def _empty_cells(count: int, merges: bool) -> list[Cell]:
    if merges:
        return [Cell("", span=min(count - start, _WIDEST_CELL)) for start in range(0, count, _WIDEST_CELL)]
    return [Cell("")] * count
