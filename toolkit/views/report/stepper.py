"""A parser's moves, as data that the page replays. Rows and columns are those of the table that runs."""

from __future__ import annotations

from typing import Any

from toolkit.grammar.model import Grammar, Symbol, nonterminal
from toolkit.lr import table as lr
from toolkit.text.catalogue import say
from toolkit.text.wording import visible
from toolkit.views.lr.analysis import rule_labels
from toolkit.views.lr.notation import LrNotation
from toolkit.views.pictures.canvas import shortened
from toolkit.views.report.tables import goto_columns
from toolkit.views.wording import Notation
from toolkit.workbench.inspection import GrammarStudy, Trial
from toolkit.workbench.traces.lr_trace import LrStep


def stepper_data(study: GrammarStudy, trial: Trial, is_textbook: bool) -> dict[str, Any]:
    table = study.running
    grammar = table.grammar
    is_lr = isinstance(table, lr.LrTable)
    show = Notation(study.running_spec)
    rows = {name: index for index, name in enumerate(grammar.nonterminals)}
    if isinstance(table, lr.LrTable):
        gotos = goto_columns(table)
        notation = LrNotation(table, is_textbook)
        heads = {rule.head: notation.head(rule) for rule in grammar.rules}
        texts = {rule: f"{label}. {notation.rule(rule)}" for rule, label in rule_labels(table).items()}
    else:
        gotos, heads = {}, {}
        texts = {rule: f"{rule.number}. {show.rule(rule)}" for rule in grammar.rules}

    def label(symbol: Symbol) -> str:
        return shortened(heads.get(symbol.name, symbol.name) if is_lr else show.symbol(symbol), 28)

    def with_row(symbol: Symbol) -> tuple[str, int | None]:
        return label(symbol), None if symbol.is_terminal else rows[symbol.name]

    return {
        "isLr": is_lr,
        "start": with_row(nonterminal(grammar.start)),
        "end": None if grammar.explicit_end else visible(grammar.end),
        "tokens": _tokens(trial, grammar),
        "rules": [
            {
                "text": visible(texts[rule]),
                "head": label(nonterminal(rule.head)),
                "body": list(map(with_row, rule.body)),
                "column": gotos.get(rule.head),
            }
            for rule in grammar.rules
        ],
        "steps": _steps(trial, grammar),
        "phrases": _phrases(),
    }


def _tokens(trial: Trial, grammar: Grammar) -> list[tuple[str, str, int | None]]:
    """The text, the terminal and the column of each, then of the end."""
    columns = {name: index for index, name in enumerate(grammar.terminals)}
    tokens = [(shortened(token.text, 24), name) for token, name in zip(trial.tokens, trial.word, strict=False)]
    tokens.append(("…" if trial.is_cut else grammar.end, grammar.end))
    return [(text, visible(name), columns.get(name)) for text, name in tokens]


def _steps(trial: Trial, grammar: Grammar) -> list[list[Any]]:
    """A step is its action, the position in the input, the index of its rule, and for LR the next state."""
    indices = {rule: index for index, rule in enumerate(grammar.rules)}
    steps = []
    for step in trial.steps or ():
        fields: list[Any] = [step.action, step.position, indices[step.rule] if step.rule else 0]
        if isinstance(step, LrStep):
            fields.append(step.to)
        steps.append(fields)
    return steps


def _phrases() -> dict[str, str]:
    """For each action, with the fields that the script fills in."""
    return {
        "expand": "{rule}",
        "match": say("match {terminal}", terminal="{top}"),
        "accept": say("accept"),
        "mismatch": say("error: {expected} is not {found}", expected="{top}", found="{next}"),
        "loop": say("error: cell {cell} would loop for ever", cell="({top}, {next})"),
        "abort": say("error: the program's own code stops here"),
        "shift": say("shift {terminal}, go to state {state}", terminal="{next}", state="{to}"),
        "reduce": say("reduce {rule}, go to state {state}", rule="{rule}", state="{to}"),
        **dict.fromkeys(["empty", "error"], say("error: cell {cell} is empty", cell="({top}, {next})")),
    }
