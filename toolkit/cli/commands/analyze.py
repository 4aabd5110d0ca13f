"""toolkit analyze"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import click

from toolkit.checks.expectations import has_expected_conflicts
from toolkit.cli import options
from toolkit.cli.automata import analyze_automaton
from toolkit.cli.inputs import open_grammar, read_spec
from toolkit.cli.output import framed, reporting, show, show_page, tell_idle_table_options
from toolkit.compile.pipeline import Pipeline
from toolkit.grammar.sets import SetName, Sets
from toolkit.lexing.automata import build_automata
from toolkit.ll.table import LlTable, build_ll_table
from toolkit.spec.extensions import is_automaton, is_scanner
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.documents import Document, Span
from toolkit.text.wording import did_you_mean, visible
from toolkit.views import equations as work
from toolkit.views.blocks import Block, Paragraph
from toolkit.views.exercises.first import first_json, first_page
from toolkit.views.formats.choices import DRAWING_FORMATS
from toolkit.views.formats.svg import svg_file
from toolkit.views.grammar import analysis_json, results_page, rules_page
from toolkit.views.lr.analysis import LrView, classes_paragraph
from toolkit.views.pictures.railroad import draw_railroads
from toolkit.views.regular.automata import automata_json, automata_page
from toolkit.views.regular.scanner_steps import scanner_steps_json, scanner_steps_page
from toolkit.views.scanner_paths import paths_json, paths_page
from toolkit.workbench.equations import Equations
from toolkit.workbench.lr_classes import find_lr_classes
from toolkit.workbench.marking.spelling import SymbolReader
from toolkit.workbench.regular.scanner_steps import scanner_steps
from toolkit.workbench.rewritten import show_rewriting
from toolkit.workbench.scanner_paths import scanner_paths
from toolkit.workbench.verdict import verdict_of

_FAMILIES = {"FIRST": "FIRST", "FOLLOW": "FOLLOW", "PREMIER": "FIRST", "SUIVANT": "FOLLOW"}
_FAMILY = click.Choice(list(_FAMILIES), case_sensitive=False)


@click.command("analyze")
@click.argument("name", metavar="X.g|X.l|X.fa", type=click.Path())
@click.option("--steps", is_flag=True, help=to_say("Show the equations and fixpoints, or how an automaton is built."))
@click.option(
    "--why", type=(_FAMILY, str, str), metavar="FIRST|FOLLOW A b", help=to_say("Show the rules that put b in a set.")
)
@click.option(
    "--graph", type=_FAMILY, metavar="FIRST|FOLLOW", help=to_say("Show a graph of the sets; dot and svg give both.")
)
@click.option(
    "--rewritten",
    "as_run",
    is_flag=True,
    help=to_say("Analyze the grammar that really runs, rather than the one written."),
)
@click.option("--first", metavar='"A b C"', help=to_say("Show FIRST of a string of symbols."))
@click.option("--railroad", is_flag=True, help=to_say("Draw the rules as railroad diagrams, in SVG."))
@click.option(
    "--automaton", type=click.Choice(["nfa", "dfa", "minimal"]), help=to_say("Show only this one of a scanner's.")
)
@click.option("--rules", metavar="1,3-5", help=to_say("Keep only these rules of a scanner."))
@options.method_option
@options.start_option
@options.cells_option
@options.accept_option
@options.encoding_option
@options.picture_options
def command(
    name: str,
    steps: bool,
    why: tuple[str, str, str] | None,
    graph: str | None,
    as_run: bool,
    first: str | None,
    railroad: bool,
    automaton: str | None,
    rules: str | None,
    method: str | None,
    form: str,
) -> None:
    """Show a grammar's sets, table and verdict, or a scanner's automata.

    \b
    Example:
      toolkit analyze specs/course/expr_ll1.g --why FOLLOW F +
    """
    if is_automaton(name):
        analyze_automaton(name, steps, automaton, form)
        return
    if first is not None:
        if steps or why or graph or railroad or automaton or rules or form in DRAWING_FORMATS:
            raise click.UsageError(say("--first goes alone, and has no drawing"))
        _first(name, first, as_run, form)
        return
    if is_scanner(name):
        if why or graph or railroad:
            raise click.UsageError(say("--why, --graph and --railroad are about a grammar"))
        _scanner(name, steps, automaton, rules, form)
        return
    if automaton or rules:
        raise click.UsageError(say("--automaton and --rules are about a scanner"))
    pipeline, spec = open_grammar(name, method)
    tell_idle_table_options("ll1" if as_run else pipeline.method.value)
    if railroad:
        if form not in ("text", "svg"):
            raise click.UsageError(say("--railroad draws only in svg"))
        with framed() as framing:
            show([svg_file(draw_railroads(_rewritten(pipeline)[0] if as_run else spec, framing))])
        return
    if pipeline.method.value != "ll1" and not (why or graph or as_run):
        with reporting() as log:
            view = LrView(spec, pipeline.lr_table.use(log), options.chosen("accept") == "textbook")
        lr_classes = partial(find_lr_classes, spec.lowered)
        show_page(form, lambda: view.page(lr_classes(), steps), lambda: view.json(lr_classes(), steps))
        return
    spec, table = _rewritten(pipeline) if as_run else (spec, build_ll_table(spec.lowered.grammar))
    equations = Equations(table.sets, spec.lowered.written_rule)
    if why:
        _why(spec, equations, why, form)
    elif graph or form in DRAWING_FORMATS:
        families = [_FAMILIES[graph]] if graph else work.FAMILIES
        show_page(
            form,
            lambda: (block for family in families for block in work.graph_page(spec, equations, family)),
            lambda: {"edges": work.graph_json(equations, families[0])},
        )
    else:
        _everything(pipeline, spec, table, equations if steps else None, form)


def _scanner(name: str, steps: bool, automaton: str | None, rules: str | None, form: str) -> None:
    pipeline = Pipeline(read_spec(name))
    with reporting() as log:
        spec, rule_set = pipeline.scanner.use(log), pipeline.rules.use(log)
    if rules is None:
        automata = pipeline.automata.get()
    else:
        wanted = _numbers(rules, len(spec.rules))
        automata = build_automata(
            replace(rule_set, rules=tuple(each for each in rule_set.rules if each.number in wanted))
        )
    actions = pipeline.scanner_actions.value  # faulty ones are for `check` to tell
    paths = scanner_paths(automata, actions) if actions else []
    if steps:
        kept, built = automata.rule_set.rules, scanner_steps(automata.rule_set, together=rules is not None)
        show_page(
            form,
            lambda: scanner_steps_page(kept, built, automaton),
            lambda: automata_json(automata) | paths_json(paths) | scanner_steps_json(automata.rule_set, built),
        )
        return
    show_page(
        form,
        lambda: [*automata_page(automata, automaton), *(paths_page(paths) if paths else ())],
        lambda: automata_json(automata) | paths_json(paths),
    )


def _first(name: str, symbols: str, as_run: bool, form: str) -> None:
    pipeline, spec = open_grammar(name)
    if as_run:
        spec, _ = _rewritten(pipeline)
    word = SymbolReader(spec).word(Span(Document(symbols, "--first"), 0, len(symbols)))
    sets = Sets(spec.lowered.grammar)
    show_page(form, lambda: first_page(spec, sets, word), lambda: first_json(sets, word))


def _numbers(text: str, highest: int) -> set[int]:
    numbers: set[int] = set()
    for part in text.split(","):
        found = re.fullmatch(r" *(\d{1,9})(?:-(\d{1,9}))? *", part)
        if not found or not 1 <= int(found[1]) <= (last := int(found[2] or found[1])) <= highest:
            raise click.UsageError(
                say("--rules takes numbers from 1 to {highest}, as in 1,3-5, not {part!r}", highest=highest, part=part)
            )
        numbers.update(range(int(found[1]), last + 1))
    return numbers


def _rewritten(pipeline: Pipeline) -> tuple[GrammarSpec, LlTable]:
    with reporting() as log:
        return show_rewriting(pipeline.grammar.use(log), pipeline.predictive.use(log))


def _everything(pipeline: Pipeline, spec: GrammarSpec, table: LlTable, steps: Equations | None, form: str) -> None:
    verdict = verdict_of(table, spec.lowered.written_rule)

    lr_classes = find_lr_classes(spec.lowered)

    def page() -> Iterator[Block]:
        yield from rules_page(spec, table)
        if steps:
            yield from work.steps_page(spec, steps)
        yield from results_page(spec, table, verdict, options.chosen("cells") == "rules")
        yield classes_paragraph(lr_classes)
        if verdict.conflicts and _lalr_takes(pipeline):
            yield Paragraph(say("--method lalr takes it as it is."))

    def data() -> dict[str, Any]:
        found = analysis_json(spec, table, verdict) | {"classes": lr_classes}
        return found | ({"steps": work.steps_json(steps)} if steps else {})

    show_page(form, page, data)


def _lalr_takes(pipeline: Pipeline) -> bool:
    spec = pipeline.grammar.get()
    return pipeline.method.value == "ll1" and has_expected_conflicts(spec, pipeline.lr_table.value)


def _why(spec: GrammarSpec, equations: Equations, why: tuple[str, str, str], form: str) -> None:
    family, symbol, terminal = why
    terminals = spec.lowered.grammar.terminals
    if terminal not in terminals:  # it may be written as in the file
        terminal = next((name for name, span in spec.terminals.items() if span.text == terminal), terminal)
    for word, known, message in (
        (symbol, list(spec.heads), to_say("{word} is no nonterminal of the grammar; {help}")),
        (terminal, list(terminals), to_say("{word} is no terminal of the grammar; {help}")),
    ):
        if word not in known:
            help = did_you_mean(word, known, say("they are {names}", names=" ".join(known)))
            raise click.UsageError(visible(translated(message).format(word=word, help=help)))
    if form in DRAWING_FORMATS:
        raise click.UsageError(say("--why has no drawing; --graph has"))
    target = SetName(_FAMILIES[family], symbol)
    chain = equations.why(target, terminal)
    show_page(
        form,
        lambda: work.why_page(spec, target, terminal, chain),
        lambda: {"member": bool(chain), "chain": list(map(work.inclusion_json, chain))},
    )
