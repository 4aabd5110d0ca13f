"""What `analyze`, `parse` and `transform` do with a finite automaton."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import click

from toolkit.cli.inputs import Files, open_grammar
from toolkit.cli.options import chosen
from toolkit.cli.output import show, show_page
from toolkit.cli.reading import contents
from toolkit.cli.terminal import tell
from toolkit.runtime.input_errors import InputError
from toolkit.spec.automata.reader import read_automaton
from toolkit.spec.extensions import is_automaton
from toolkit.text.catalogue import say
from toolkit.text.decoding import decode
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.wording import all_of, visible
from toolkit.views.blocks import Block, Graph, Heading, Listing, Paragraph
from toolkit.views.formats.choices import DRAWING_FORMATS
from toolkit.views.formats.text import render_text
from toolkit.views.grammar_file import course_lines, grammar_json
from toolkit.views.regular import given
from toolkit.views.regular.constructions import refinement_json, refinement_page, subsets_json, subsets_page
from toolkit.views.regular.conversions import automaton_lines, elimination_json, elimination_page
from toolkit.views.regular.textbook import automaton_graph, automaton_json, automaton_page, transition_grid
from toolkit.workbench.regular import operations
from toolkit.workbench.regular.automaton import FiniteAutomaton
from toolkit.workbench.regular.elimination import eliminate
from toolkit.workbench.regular.linear import automaton_of, grammar_of, nonterminal_names, require_linear
from toolkit.workbench.regular.notation import expression_text
from toolkit.workbench.regular.refinement import minimise
from toolkit.workbench.regular.subsets import determinise


class _Construction(NamedTuple):
    key: str  # in JSON
    page: Callable[[], Iterable[Block]]
    data: Callable[[], Any]


def open_automaton(name: str) -> FiniteAutomaton:
    """That of a file, or of a regular grammar."""
    if is_automaton(name):
        written = read_automaton(decode(*contents(name), chosen("encoding"), tell=tell))
        tell(*written.warnings)
        return operations.as_written(written)
    grammar = open_grammar(name)[1].lowered.grammar
    require_linear(grammar)
    return automaton_of(grammar)


def refuse_options(*kept: str) -> None:
    """Any option on the command line is an error, unless it is in `kept` or every command obeys it."""
    context = click.get_current_context()
    for option in context.command.params:
        is_given = context.get_parameter_source(option.name or "") is click.core.ParameterSource.COMMANDLINE
        obeyed = (*kept, "--format", "--encoding", "--lang", "--part", "--whole")
        if is_given and isinstance(option, click.Option) and not set(option.opts) & set(obeyed):
            raise click.UsageError(say("{option} does not go with a finite automaton", option=option.opts[0]))


def _constructed(automaton: FiniteAutomaton, wanted: Collection[str]) -> tuple[FiniteAutomaton, list[_Construction]]:
    """The result of the wanted constructions, and those that were done: each comes after those that it needs."""
    done = []

    def record(key: str, title: str, remark: str, result: FiniteAutomaton) -> FiniteAutomaton:
        page: list[Block] = [Heading(title), Paragraph(remark), transition_grid(result), automaton_graph(result, title)]
        done.append(_Construction(key, lambda: page, lambda: {"automaton": automaton_json(result)}))
        return result

    def complete(before: FiniteAutomaton) -> FiniteAutomaton:
        if before.is_complete:
            return before
        result = operations.completed(before)
        remark = say("The missing moves go to a dead state, {name}.", name=result.states[-1])
        return record("completion", say("Complete automaton"), remark, result)

    if not automaton.is_deterministic and {"determinize", "complement", "minimize"} & set(wanted):
        subsets = determinise(automaton)
        done.append(_Construction("subsets", partial(subsets_page, subsets), partial(subsets_json, subsets)))
        automaton = subsets.dfa
    if "complement" in wanted:
        remark = say("The final states and the others change places.")
        automaton = record("complement", say("Complement"), remark, operations.complemented(complete(automaton)))
    if "minimize" in wanted:
        rounds = minimise(automaton)
        done.append(_Construction("refinement", partial(refinement_page, rounds), partial(refinement_json, rounds)))
        automaton = rounds.minimal
    if "complete" in wanted:
        automaton = complete(automaton)
    return automaton, done


def analyze_automaton(name: str, steps: bool, only: str | None, form: str) -> None:
    refuse_options("--steps", "--automaton")
    automaton = open_automaton(name)
    if only in ("dfa", "minimal"):
        shown, done = _constructed(automaton, ["determinize" if only == "dfa" else "minimize"])
    else:
        shown = automaton
        _, done = _constructed(automaton, ["minimize"] if steps and not only else [])

    def page() -> Iterator[Block]:
        if steps and only:
            yield from (block for each in done for block in each.page() if not isinstance(block, Graph))
        yield from automaton_page(shown, say("Automaton"))
        yield from given.properties_page(shown)
        if not only:
            yield from (block for each in done for block in each.page())

    show_page(form, page, lambda: given.properties_json(shown) | _steps_json(done, steps))


def _steps_json(done: list[_Construction], steps: bool) -> dict[str, Any]:
    return {"steps": [{"construction": each.key, **each.data()} for each in done]} if steps else {}


def run_automaton(names: tuple[str, ...], text: str | None, trace: bool, form: str) -> None:
    refuse_options("-e", "--trace", "--watch", "--raw")
    name, *others = names
    inputs = others if text is None else [*others, "-e"]
    if len(inputs) > 1:
        raise click.UsageError(say("there can be only one input, but got {names}", names=all_of(inputs)))
    automaton = open_automaton(name)
    document = Files(None, None, others[0] if others else "-", text, bool(inputs)).document()
    letters = operations.letters_in(document, automaton.symbols)
    word = [letter.text for letter in letters]
    sets, path = operations.states_along(automaton, word), operations.accepting_path(automaton, word)

    def page() -> Iterator[Block]:
        if trace:
            yield given.states_grid(automaton, word, sets)
        if path is not None:
            yield from given.acceptance_page(automaton, path)
        yield given.run_graph(automaton, word, sets)

    show_page(form, page, lambda: given.acceptance_json(word, sets, path))
    if path is None:
        raise InputError(given.rejection(automaton, document, letters, sets))


def transform_automaton(name: str, wanted: Collection[str], steps: bool, form: str) -> None:
    goals = [goal for goal in ("regex", "grammar", "automaton") if goal in wanted]
    if len(goals) > 1:
        raise click.UsageError(say("choose one of --regex, --grammar and --automaton"))
    if "theory" in wanted and goals != ["regex"]:
        raise click.UsageError(say("--theory goes with --regex"))
    if form in DRAWING_FORMATS and goals in (["regex"], ["grammar"]):
        raise click.UsageError(say("only an automaton can be drawn"))
    automaton, done = _constructed(open_automaton(name), wanted)
    data: dict[str, Any]
    if goals == ["regex"]:
        elimination, theory = eliminate(automaton), "theory" in wanted
        views = partial(elimination_page, elimination, theory), partial(elimination_json, elimination, theory)
        done.append(_Construction("elimination", *views))
        lines = [expression_text(elimination.pattern, theory)]
        data = {"expression": lines[0]}
        if long := [symbol for symbol in automaton.symbols if len(symbol) > 1]:
            message = say("the expression spells these symbols letter by letter: {symbols}", symbols=" ".join(long))
            tell(Diagnostic(message, severity="warning"))
    elif goals == ["grammar"]:
        grammar, names = grammar_of(automaton), nonterminal_names(automaton)
        remark = say("A move from p to q on a gives P → a Q, and a final state gives P → ε.")
        legend = Listing([f"{head}: {state}" for state, head in names.items() if head != state])
        done.append(_Construction("grammar", lambda: [Paragraph(remark), legend], lambda: {"nonterminals": names}))
        lines, data = course_lines(grammar), grammar_json(grammar)
    else:
        lines, data = automaton_lines(automaton), {"automaton": automaton_json(automaton)}
    work = [block for each in done for block in each.page()] if steps else []
    if form == "text":
        comments = [f"// {line}".rstrip() for line in render_text(work, False)] if work else []
        show(map(visible, [*comments, *lines]))
        return
    result: list[Block] = [Listing(lines)]
    if "automaton" in data:
        result = [] if work else list(automaton_page(automaton, say("Automaton")))
    show_page(form, lambda: work + result, lambda: data | {"text": "\n".join(lines) + "\n"} | _steps_json(done, steps))
