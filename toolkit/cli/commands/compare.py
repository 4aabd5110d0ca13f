"""toolkit compare"""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence

import click

from toolkit.cli import options
from toolkit.cli.inputs import open_grammar
from toolkit.cli.options import DEFAULT_LENGTH
from toolkit.cli.output import show_page
from toolkit.grammar.model import Grammar
from toolkit.grammar.words import difference
from toolkit.text.catalogue import say, to_say
from toolkit.text.wording import quoted, visible
from toolkit.views.derivations import comparison_json, comparison_page
from toolkit.views.formats.choices import PAGE_FORMATS
from toolkit.workbench.renaming import find_renaming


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
@click.option(
    "--rename",
    "pairs",
    multiple=True,
    metavar="a=b",
    help=to_say("Take the terminal a of one grammar for b of the other."),
)
@options.effort_option
@options.format_option(*PAGE_FORMATS)
@options.encoding_option
def command(names: tuple[str, str], longest: int, pairs: tuple[str, ...], steps: int, form: str) -> None:
    """Find a shortest word that only one of two grammars generates.

    \b
    Example:
      toolkit compare specs/course/expr_g0.g specs/course/expr_g2.g
    """
    (_, first), (_, second) = map(open_grammar, names)
    # A token with an alias is one terminal, under either of its spellings.
    same = {alias: name for spec in (first, second) for name, alias in spec.aliases.items()}
    left, right = (spec.lowered.grammar.renamed(same) for spec in (first, second))
    renaming = _renaming(pairs, _spellings(left, same), _spellings(right, same))
    left = left.renamed(renaming)
    search = difference(left, right, longest, steps)
    proposal = find_renaming(left, right, longest, steps) if search.words else {}
    show_page(
        form,
        lambda: comparison_page(search, names, longest, proposal),
        lambda: comparison_json(search, names, proposal),
    )
    sys.exit(1 if search.words else 0)


def _spellings(grammar: Grammar, aliases: Mapping[str, str]) -> dict[str, str]:
    """The terminal for each way to write one."""
    terminals = {name: name for name in grammar.terminals if name != grammar.end}
    return terminals | {alias: name for alias, name in aliases.items() if name in terminals}


def _renaming(pairs: Sequence[str], first: Mapping[str, str], second: Mapping[str, str]) -> dict[str, str]:
    """Of the first grammar's terminals. A terminal may itself hold a = or a comma, so each cut is tried."""

    def read(pair: str) -> tuple[str, str] | None:
        cuts = [(pair[:at].strip(), pair[at + 1 :].strip()) for at, char in enumerate(pair) if char == "="]
        either_way = [*cuts, *((new, old) for old, new in cuts)]
        return next(((first[old], second[new]) for old, new in either_way if old in first and new in second), None)

    renaming: dict[str, str] = {}
    for text in pairs:
        for pair in [text] if read(text) else text.split(","):
            if not (found := read(pair)):
                message = say(
                    "--rename takes a=b, with a terminal of each grammar, not {pair}; "
                    "the first has {first}, and the second {second}",
                    pair=quoted(pair),
                    first=" ".join(first),
                    second=" ".join(second),
                )
                raise click.UsageError(visible(message))
            old, new = found
            if renaming.setdefault(old, new) != new:
                raise click.UsageError(visible(say("--rename gives {terminal} two names", terminal=old)))
    return renaming
