"""toolkit mark"""

from __future__ import annotations

import sys

import click

from toolkit.cli import options
from toolkit.cli.inputs import open_grammar
from toolkit.cli.output import show_page
from toolkit.cli.reading import contents
from toolkit.cli.terminal import tell
from toolkit.text.catalogue import to_say
from toolkit.text.decoding import decode
from toolkit.views.exercises.marks import MarksView
from toolkit.views.formats.choices import PAGE_FORMATS
from toolkit.workbench.marking.marks import mark_answers
from toolkit.workbench.marking.sheet import read_answers


@click.command("mark")
@click.argument("name", metavar="X.g", type=click.Path())
@click.argument("sheet", metavar="FILE", type=click.Path(allow_dash=True))
@click.option("--hint", is_flag=True, help=to_say("Name the rules to look at, and keep the answers back."))
@options.start_option
@options.encoding_option
@options.format_option(*PAGE_FORMATS)
def command(name: str, sheet: str, hint: bool, form: str) -> None:
    """Mark a student's sets and LL(1) table, and explain each mistake.

    \b
    Example:
      toolkit mark specs/course/expr_ll1.g specs/course/expr_ll1.answers
    """
    _, spec = open_grammar(name)
    answers, notes = read_answers(spec, decode(*contents(sheet), options.chosen("encoding"), tell=tell))
    tell(*notes)
    view = MarksView(spec, mark_answers(spec, answers), hint)
    show_page(form, view.page, view.json)
    if not view.is_correct:
        sys.exit(1)
