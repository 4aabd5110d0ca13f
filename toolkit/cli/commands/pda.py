"""toolkit pda"""

from __future__ import annotations

import click

from toolkit.cli import options
from toolkit.cli.inputs import Files, open_without_code
from toolkit.cli.output import show_page
from toolkit.cli.terminal import tell
from toolkit.grammar.forest import build_forest
from toolkit.runtime.input_errors import InputError
from toolkit.text.catalogue import to_say
from toolkit.views.traces import pushdown_json, pushdown_page, with_lexemes
from toolkit.workbench.pushdown import Pushdown
from toolkit.workbench.traces.sentence import read_sentence
from toolkit.workbench.transforms.recipes import Recipe, transformed


@click.command("pda")
@options.files_argument("[X.l] X.g [INPUT]")
@options.input_options
@click.option(
    "--greibach", is_flag=True, help=to_say("Build it from the Greibach normal form, so that each move reads.")
)
@options.picture_options
def command(names: tuple[str, ...], text: str | None, greibach: bool, form: str) -> None:
    """Show a grammar's pushdown automaton and, given an input, an accepting run.

    \b
    Example:
      toolkit pda specs/course/if_fi.g -e "if true then echo fi"
    """
    files = Files.from_names(names, text)
    pipeline, spec = open_without_code(files)
    grammar = transformed(spec, [Recipe.greibach] if greibach else []).grammar
    marker = [grammar.end] if spec.written.explicit_end else []  # it is read like any terminal
    automaton = Pushdown(grammar.with_end() if marker else grammar, greibach)
    run, word, shown = None, [], []
    if files.has_input:
        sentence = read_sentence(pipeline, files.document())
        tell(*sentence.notes)
        if not (forest := build_forest(grammar, sentence.word)).accepts:
            raise InputError(sentence.rejection(forest))
        word = sentence.word + marker
        shown = with_lexemes(word, sentence.tokens)
        run = list(automaton.run(next(build_forest(automaton.grammar, word).derivations())))
    show_page(form, lambda: pushdown_page(automaton, run, shown), lambda: pushdown_json(automaton, run, word))
