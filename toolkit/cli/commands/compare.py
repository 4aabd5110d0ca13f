"""toolkit compare"""

from __future__ import annotations

import sys

import click

from toolkit.cli import options
from toolkit.cli.inputs import open_grammar
from toolkit.cli.options import DEFAULT_LENGTH
from toolkit.cli.output import show_page
from toolkit.grammar.words import difference
from toolkit.text.catalogue import to_say
from toolkit.views.derivations import comparison_json, comparison_page
from toolkit.views.formats.choices import PAGE_FORMATS


@click.command("compare")
@click.argument("names", nargs=2, metavar="A.g B.g", type=click.Path())
@click.option(
    "--max-length",
    "longest",
    type=click.IntRange(0, 10_000),
    default=DEFAULT_LENGTH,
    metavar="N",
    help=to_say("Try words up to length N."),
)
@options.effort_option
@options.format_option(*PAGE_FORMATS)
@options.encoding_option
def command(names: tuple[str, str], longest: int, steps: int, form: str) -> None:
    """Find a shortest word that only one of two grammars generates.

    \b
    Example:
      toolkit compare specs/course/expr_g0.g specs/course/expr_g2.g
    """
    (_, first), (_, second) = map(open_grammar, names)
    # A token with an alias is one terminal, under either of its spellings.
    same = {alias: name for spec in (first, second) for name, alias in spec.aliases.items()}
    search = difference(first.lowered.grammar.renamed(same), second.lowered.grammar.renamed(same), longest, steps)
    show_page(form, lambda: comparison_page(search, names, longest), lambda: comparison_json(search, names))
    sys.exit(1 if search.words else 0)
