"""A parser's moves, as data that the page replays. Rows and columns are those of the table that runs."""

from __future__ import annotations

from typing import Any

from toolkit.grammar.model import Symbol, nonterminal
from toolkit.lr import table as lr
from toolkit.text.wording import visible
from toolkit.views.lr import rule_labels, rule_text
from toolkit.views.pictures.canvas import shortened
from toolkit.views.report.tables import goto_columns
from toolkit.views.wording import Notation, Phrases
from toolkit.workbench import lr_trace as lr_machine
from toolkit.workbench.inspection import GrammarStudy, Trial


def stepper_data(study: GrammarStudy, trial: Trial, say: Phrases) -> dict[str, Any]:
    """A step is its action, the position in the input, the index of its rule, and for LR the next state."""
    table, show = study.running, Notation(study.running_spec, say)
    grammar, is_lr = table.grammar, isinstance(table, lr.LrTable)
    columns = {name: index for index, name in enumerate(grammar.terminals)}
    rows = {name: index for index, name in enumerate(grammar.nonterminals)}
    gotos = goto_columns(table) if isinstance(table, lr.LrTable) else {}
    labels = rule_labels(table) if isinstance(table, lr.LrTable) else {}
    indices = {rule: index for index, rule in enumerate(grammar.rules)}

    def symbol(each: Symbol) -> tuple[str, int | None]:
        return shortened(each.name if is_lr else show.symbol(each), 28), None if each.is_terminal else rows[each.name]

    tokens = [(shortened(token.text, 24), name) for token, name in zip(trial.tokens, trial.word, strict=False)]
    return {
        "isLr": is_lr,
        "start": symbol(nonterminal(grammar.start)),
        "end": None if grammar.explicit_end else visible(grammar.end),
        "tokens": [
            (text, visible(name), columns.get(name))
            for text, name in [*tokens, ("…" if trial.is_cut else grammar.end, grammar.end)]
        ],
        "rules": [
            {
                "text": visible(f"{labels[rule]}. {rule_text(rule)}" if is_lr else f"{rule.number}. {show.rule(rule)}"),
                "head": symbol(nonterminal(rule.head))[0],
                "body": list(map(symbol, rule.body)),
                "column": gotos.get(rule.head),
            }
            for rule in grammar.rules
        ],
        "steps": [
            [step.action, step.position, indices[step.rule] if step.rule else 0]
            + ([step.to] if isinstance(step, lr_machine.LrStep) else [])
            for step in trial.steps or ()
        ],
        "phrases": {
            "expand": "{rule}",
            "match": say("match {terminal}", terminal="{top}"),
            "accept": say("accept"),
            "mismatch": say("error: {expected} is not {found}", expected="{top}", found="{next}"),
            "loop": say("error: cell {cell} would loop for ever", cell="({top}, {next})"),
            "shift": say("shift {terminal}, go to state {state}", terminal="{next}", state="{to}"),
            "reduce": say("reduce {rule}, go to state {state}", rule="{rule}", state="{to}"),
            **dict.fromkeys(["empty", "error"], say("error: cell {cell} is empty", cell="({top}, {next})")),
        },
    }
