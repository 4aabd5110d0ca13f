"""What stands between a grammar and its LL(1) parser, told at the places where the user wrote it."""

from __future__ import annotations

from toolkit.grammar.ebnf import Group, Option
from toolkit.grammar.properties import left_recursive_groups
from toolkit.grammar.useful import productive, reachable, reduced
from toolkit.ll.table import Conflict, Table
from toolkit.meta.grammar_spec import GrammarSpec
from toolkit.runtime.errors import Diagnostic
from toolkit.runtime.text import one_of
from toolkit.source.report import Report


def checked_table(spec: GrammarSpec, report: Report, resolve: bool = False) -> Table:
    """The table of the useful rules. Useless symbols are warnings; conflicts are errors, unless `resolve`."""
    grammar = spec.expansion.grammar
    finishing, reached = productive(grammar), reachable(grammar)
    for name, span in spec.heads.items():
        if name not in finishing:
            tell = report.error if name == grammar.start else report.warning
            tell(
                f"{name} derives no word: none of its rules ever finishes",
                span,
                "give it an alternative that is not recursive",
            )
        elif name not in reached:
            report.warning(f"{name} is never used: the start symbol {grammar.start} does not lead to it", span)
    table = Table(reduced(grammar))
    recursive = {name for group in left_recursive_groups(table.grammar) for name in group}
    report.add(_explain(spec, conflict, recursive) for conflict in table.conflicts() if not resolve)
    return table


def _explain(spec: GrammarSpec, conflict: Conflict, recursive: set[str]) -> Diagnostic:
    helper = spec.expansion.helpers.get(conflict.head)
    owner = helper.owner if helper else conflict.head
    cells = ", ".join(f"({owner}, {name})" for name in conflict.terminals)
    tokens = one_of([spec.label(name) for name in conflict.terminals])
    message = f"{conflict.kind} conflict in {'cells' if len(conflict.terminals) > 1 else 'cell'} {cells}"
    if helper and not isinstance(helper.item, Group):
        choice = "take it or leave it out" if isinstance(helper.item, Option) else "go round again or stop"
        help = f"on {tokens}, at {spec.shown(helper.item)}, the parser cannot tell whether to {choice}"
        if conflict.starting:
            help += "\nthe same token can start this part and follow it"
            span = helper.item.span
            if span.document.text[span.start - 1].isspace():
                help += f"\nif {span.text} is meant as a token, quote it: '{span.text}'"
        else:
            help += "\nwhat the operator applies to can already be empty"
        return Diagnostic(message, helper.item.span, help)
    ignored = [each.name for each in spec.directives if each.name in ("%left", "%right", "%nonassoc")]
    written = {rule: alternative for alternative, rule in spec.expansion.rule_of.items()}
    lines = [f"on {tokens}, the parser cannot choose between"]
    for rule in conflict.rules:
        alternative = written[rule]
        name = "" if helper else f"{rule.number}. {owner} → "
        reason = "" if rule in conflict.starting else "; it can be empty, and the token can come next"
        lines.append(f"  {name}{spec.shown(alternative)}   (line {alternative.span.line}{reason})")
    return Diagnostic(
        message,
        written[conflict.rules[-1]].span,
        "\n".join(
            [
                *lines,
                _advice(conflict, owner, recursive),
                *(f"{name} has no effect on an LL(1) parser" for name in ignored[:1]),
            ]
        ),
    )


def _advice(conflict: Conflict, owner: str, recursive: set[str]) -> str:
    if conflict.head in recursive:
        return f"{owner} is left-recursive: repeat instead, as in  a : b (op b)*,  or see `toolkit transform --ll1`"
    if conflict.kind == "FIRST/FOLLOW":
        return "make the token appear in only one of the two places, or close the construct with a token of its own"
    if conflict.starting:
        return "factor out what they start with, as `toolkit transform --ll1` does"
    return "let only one of them be empty"
