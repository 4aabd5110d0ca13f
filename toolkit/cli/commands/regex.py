"""toolkit regex"""

from __future__ import annotations

import sys

import click

from toolkit.cli import options
from toolkit.cli.output import reporting, show_page
from toolkit.lexing.charset import UNICODE
from toolkit.lexing.patterns import PatternRule, RuleSet
from toolkit.spec.patterns.expression import read_expression
from toolkit.text.catalogue import say, to_say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Document
from toolkit.views.formats.choices import DRAWING_FORMATS
from toolkit.views.regular.comparison import distinction_json, distinction_page
from toolkit.views.regular.scanner_steps import constructions_page, scanner_steps_json
from toolkit.workbench.regular.equivalence import distinguish
from toolkit.workbench.regular.scanner_steps import construct, scanner_steps
from toolkit.workbench.regular.thompson import thompson


@click.command("regex")
@click.argument("expressions", nargs=-1, required=True, metavar="R [S]")
@click.option("--theory", is_flag=True, help=to_say("Read a course's syntax: + for the union, ε and ∅."))
@click.option("--automaton", type=click.Choice(["nfa", "dfa", "minimal"]), help=to_say("Show only this automaton."))
@click.option("--steps", is_flag=True, hidden=True, expose_value=False)  # they are always shown
@options.picture_options
def command(expressions: tuple[str, ...], theory: bool, automaton: str | None, form: str) -> None:
    """Build an expression's automata step by step, or compare two expressions.

    \b
    Example:
      toolkit regex "(a|b)*abb"
    """
    if len(expressions) > 2:
        raise click.UsageError(say("give one expression or two, each between quotes"))
    if len(expressions) == 2 and (automaton or form in DRAWING_FORMATS):
        raise click.UsageError(say("automata are shown for one expression at a time"))
    with reporting() as log:
        rules = [
            read_expression(Document(text, name), theory, log)
            for text, name in zip(expressions, ("<R>", "<S>"), strict=False)
        ]
        for rule in rules:
            _refuse_context(rule)
    if len(rules) == 1:
        _show_steps(rules[0], theory, automaton, form)
        return
    found = distinguish(*(thompson(rule.pattern).nfa for rule in rules))
    show_page(form, lambda: distinction_page(found, expressions), lambda: distinction_json(found, expressions))
    sys.exit(1 if found else 0)


def _refuse_context(rule: PatternRule) -> None:
    if rule.at_line_start or rule.trailing is not None:
        message = say("^, $ and / are about the text around a match, so they need a scanner")
        raise spec_error(message, rule.span, say("to match the sign itself, put a backslash before it"))


def _show_steps(rule: PatternRule, theory: bool, only: str | None, form: str) -> None:
    def data() -> object:
        rule_set = RuleSet((rule,), rule.conditions, UNICODE, {})
        return scanner_steps_json(rule_set, scanner_steps(rule_set), theory) | {"paths": []}

    show_page(form, lambda: constructions_page(construct(thompson(rule.pattern)), only, theory), data)
