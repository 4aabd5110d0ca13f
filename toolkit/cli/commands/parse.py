"""toolkit parse"""

from __future__ import annotations

import click

from toolkit.checks.grammar import check_symbols, checked_predictive, checked_table
from toolkit.cli import options
from toolkit.cli.inputs import Files
from toolkit.cli.output import reporting, show_page
from toolkit.cli.terminal import WatchedInput
from toolkit.cli.watch import watchable
from toolkit.compile.compiler import CheckedScanner, scanner_and_grammar
from toolkit.compile.loading import load_parser
from toolkit.grammar.useful import reduced
from toolkit.ll.table import build_ll_table
from toolkit.runtime.input_errors import InputError
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.parser_options import method_of
from toolkit.views.lr_traces import lr_trace_json, lr_trace_page
from toolkit.views.traces import trace_json, trace_page
from toolkit.views.wording import Phrases
from toolkit.workbench import ll_trace as machine
from toolkit.workbench import lr_trace as lr_machine
from toolkit.workbench.rewritten import rewritten
from toolkit.workbench.sentence import Sentence


@click.command("parse")
@options.files_argument("[X.l] X.g [INPUT]")
@options.input_options
@click.option("--trace", is_flag=True, help="Show the stack, the input and the action at each step.")
@click.option("--resolve", is_flag=True, help="In a cell with a conflict, take the first rule.")
@options.method_option
@options.picture_options
@options.lang_option
@watchable
def command(
    names: tuple[str, ...], text: str | None, trace: bool, resolve: bool, method: str | None, form: str, say: Phrases
) -> None:
    """Print the syntax tree of an input.

    With no .l file, the input is cut into the grammar's own terminals.

    \b
    Example:
      toolkit parse specs/course/nested.g -e aabbbcc --trace
    """
    files = Files.sorted(names, text)
    if trace or resolve:
        with reporting() as log:
            scanner, spec = scanner_and_grammar(files.required_grammar(), files.scanner, log)
        method = method_of(spec, method)
        if method == "ll1":
            _by_the_table(files, scanner, spec, trace, resolve, form, say)
            return
        if trace:
            _shift_and_reduce(files, scanner, spec, method, form, say)
            return
    with reporting() as log:
        parser = load_parser(files.required_grammar(), files.scanner, log, method)
    with files.running_code(divert_output=True), WatchedInput(files.document()) as source:
        tree = parser.parse(source)
    show_page(form, lambda: [tree], lambda: tree)


def _shift_and_reduce(
    files: Files, scanner: CheckedScanner, spec: GrammarSpec, method: str, form: str, say: Phrases
) -> None:
    with reporting() as log:
        table = checked_table(spec, method, log)
    source, end = files.document(), spec.written.end
    tree = failure = None
    with files.running_code(divert_output=True):
        sentence = Sentence(scanner, spec, source)
        word = sentence.word
        try:
            tree = sentence.parsed(spec, method)
        except InputError as error:
            failure = InputError(error.diagnostics[0])
    steps = lr_machine.run(table, word)
    show_page(form, lambda: lr_trace_page(say, steps, word, table, tree), lambda: lr_trace_json(steps, word, end, tree))
    if failure:
        raise failure


def _by_the_table(
    files: Files,
    scanner: CheckedScanner,
    written: GrammarSpec,
    trace: bool,
    resolve: bool,
    form: str,
    say: Phrases,
) -> None:
    with reporting() as log:
        check_symbols(written, log)
        spec, table = written, build_ll_table(reduced(written.lowered.grammar))
        if table.conflicts() and not resolve:
            spec, table = rewritten(written, checked_predictive(written, log))
            remark = "--resolve runs the table of the grammar as written, taking the first rule of each cell"
            log.note(
                remark if log.failed else f"this traces the grammar that `analyze --rewritten` shows; {remark}", None
            )
    source = files.document()
    with files.running_code(divert_output=True):
        sentence = Sentence(scanner, written, source)
        run, word = machine.run(table, sentence.word), sentence.word
        tree = None
        if run.accepts:
            tree = sentence.abstract_tree(run.derivation) if spec is written else sentence.parsed(written, "ll1")
    if trace:
        show_page(form, lambda: trace_page(spec, say, run, word, tree), lambda: trace_json(spec, run, word, tree))
    elif tree:
        show_page(form, lambda: [tree], lambda: tree)
    if not tree:
        raise InputError(sentence.failure(run, bool(table.conflicts())))
