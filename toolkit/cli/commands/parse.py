"""toolkit parse"""

from __future__ import annotations

import click

from toolkit.cli import options
from toolkit.cli.inputs import Files, WatchedInput
from toolkit.cli.output import reporting, show_page
from toolkit.cli.terminal import tell
from toolkit.cli.watch import watchable
from toolkit.compile.loading import Loader
from toolkit.compile.pipeline import Pipeline
from toolkit.compile.stage import require_all
from toolkit.grammar.useful import reduced
from toolkit.ll.table import build_ll_table
from toolkit.runtime.arguments import typed_parameters
from toolkit.runtime.input_errors import InputError
from toolkit.runtime.parser import no_actions_note
from toolkit.runtime.trees.tree import Tree
from toolkit.spec.actions.feedback import feeds_back
from toolkit.spec.extensions import is_automaton
from toolkit.text.catalogue import say, to_say
from toolkit.text.diagnostics import Diagnostic
from toolkit.views.lr.traces import lr_trace_json, lr_trace_page
from toolkit.views.traces import trace_json, trace_page
from toolkit.workbench.c_trace.parsing import RecordedParse, parse_in_c
from toolkit.workbench.rewritten import show_rewriting
from toolkit.workbench.traces import ll_trace, lr_trace
from toolkit.workbench.traces.sentence import read_sentence
from toolkit.workbench.traces.typed_input import as_typed


@click.command("parse", cls=options.LinkingCommand)
@options.files_argument("[X.l] X.g [INPUT]")
@options.input_options
@click.option("--trace", is_flag=True, help=to_say("Show the stack, the input and the action at each step."))
@click.option("--resolve", is_flag=True, help=to_say("In a cell with a conflict, take the first rule."))
@options.method_option
@options.start_option
@options.param_option
@options.accept_option
@options.with_option
@options.picture_options
@watchable
def command(
    names: tuple[str, ...], text: str | None, trace: bool, resolve: bool, method: str | None, form: str
) -> None:
    """Print the syntax tree of an input.

    With no .l file, the input is cut into the grammar's own terminals.

    \b
    Example:
      toolkit parse specs/course/nested.g -e aabbbcc --trace
    """
    if is_automaton(names[0]):
        from toolkit.cli.automata import run_automaton  # a grammar from the cache needs none of it

        run_automaton(names, text, trace, form)
        return
    files = Files.from_names(names, text).require_grammar()
    loader = files.loader(method)
    recorded = None
    if not loader.is_cached_python() and not resolve:
        with reporting() as log:
            recorded = parse_in_c(loader.pipeline, files.document, options.chosen("linked"), log)
    if options.chosen("param") and (recorded or trace or resolve):
        raise click.UsageError(say("--param does not go with --trace, --resolve or actions in C"))
    if not recorded and (trace or resolve):
        _tell_of_other_tokens(loader.pipeline)
    if recorded:
        _show_recorded_parse(recorded, trace, form)
    elif (trace or resolve) and loader.pipeline.method.value == "ll1":
        _by_the_table(files, loader.pipeline, trace, resolve, form)
    elif trace:
        _shift_and_reduce(files, loader.pipeline, form)
    else:
        tree = _parsed(files, loader)
        show_page(form, lambda: [tree], lambda: tree)


def _tell_of_other_tokens(pipeline: Pipeline) -> None:
    """Where a trace does not see those that `run` would."""
    grammar, scanner = pipeline.parser_actions.value, pipeline.scanner_actions.value
    if grammar and scanner and feeds_back(grammar, scanner):
        tell(no_actions_note())
    if pipeline.has_own_yylex.value:
        tell(Diagnostic(say("a trace does not call the grammar's own yylex"), severity="note"))


def _parsed(files: Files, loader: Loader) -> Tree:
    with reporting() as log:
        parser = loader.parser(log)
    if parser._tables.feeds_back:
        tell(no_actions_note())
    params = typed_parameters(options.chosen("param"), parser._tables.parameters)
    document = files.document()
    try:
        with files.running_code(divert_output=True), WatchedInput(document) as source:
            return parser._tree(source, params)
    except InputError:  # only now is it worth looking for another reading, which the cache does not have
        if files.scanner is not None or parser._tables.has_own_yylex:
            raise
        typed = as_typed(loader.pipeline, document)
        if typed.source is document and not typed.notes:
            raise
    tell(*typed.notes)
    with files.running_code(divert_output=True):
        return typed.pipeline.parser.get().parse(typed.source)


def _show_recorded_parse(recorded: RecordedParse, trace: bool, form: str) -> None:
    steps, tokens, table, tree = recorded.steps, recorded.tokens, recorded.table, recorded.tree
    word = recorded.word if recorded.reads_to_the_end else [*recorded.word, "…"]
    if trace:
        show_page(
            form,
            lambda: lr_trace_page(steps, word, tokens, table, tree),
            lambda: lr_trace_json(steps, word, tokens, table, tree),
        )
    elif tree:
        show_page(form, lambda: [tree], lambda: tree)
    if recorded.errors:
        raise InputError(*recorded.errors)


def _shift_and_reduce(files: Files, pipeline: Pipeline, form: str) -> None:
    with reporting() as log:
        require_all(log, pipeline.lexer, pipeline.grammar)
        table = pipeline.lr_checks.use(log)
    source = files.document()
    tree = failure = None
    with files.running_code(divert_output=True):
        sentence = read_sentence(pipeline, source)
        tell(*sentence.notes)
        try:
            tree = sentence.parsed(pipeline)
        except InputError as error:
            failure = InputError(error.diagnostics[0])
    word, tokens = sentence.word, sentence.tokens
    steps = lr_trace.run(table, word, sentence.spec.longest)
    show_page(
        form,
        lambda: lr_trace_page(steps, word, tokens, table, tree),
        lambda: lr_trace_json(steps, word, tokens, table, tree),
    )
    if failure:
        raise failure


def _by_the_table(files: Files, pipeline: Pipeline, trace: bool, resolve: bool, form: str) -> None:
    with reporting() as log:
        require_all(log, pipeline.lexer, pipeline.grammar)
        spec = written = pipeline.sound_grammar.use(log)
        table = build_ll_table(reduced(written.lowered.grammar))
        if table.conflicts() and not resolve:
            spec, table = show_rewriting(written, pipeline.ll_checks.use(log))
            remark = say("--resolve runs the table of the grammar as written, taking the first rule of each cell")
            if not log.failed:
                remark = say("this traces the grammar that `analyze --rewritten` shows; {remark}", remark=remark)
            log.note(remark, None)
    source = files.document()
    with files.running_code(divert_output=True):
        sentence = read_sentence(pipeline, source)
        tell(*sentence.notes)
        run, word = ll_trace.run(table, sentence.word), sentence.word
        tree = None
        if run.accepts:
            tree = sentence.abstract_tree(run.derivation) if spec is written else sentence.parsed(pipeline)
    if trace:
        show_page(
            form,
            lambda: trace_page(spec, run, word, sentence.tokens, tree),
            lambda: trace_json(spec, run, word, sentence.tokens, tree),
        )
    elif tree:
        show_page(form, lambda: [tree], lambda: tree)
    if not tree:
        raise InputError(sentence.failure(run, bool(table.conflicts())))
