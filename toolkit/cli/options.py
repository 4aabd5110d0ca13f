"""The options that commands share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import click

from toolkit.spec.extensions import LINKABLE
from toolkit.spec.methods import METHODS
from toolkit.text import limits
from toolkit.text.catalogue import say, to_say
from toolkit.views.formats.choices import DRAWING_FORMATS, PAGE_FORMATS

Command = TypeVar("Command", bound=Callable[..., Any])
method_option = click.option(
    "--method", type=click.Choice(METHODS), help=to_say("The parsing method: by default ll1, and lalr for a .y file.")
)
effort_option = click.option(
    "--effort",
    "steps",
    type=click.IntRange(1),
    default=1,
    callback=lambda context, parameter, effort: effort * limits.SEARCH_STEPS,
    help=to_say("Let a search work this many times longer than its usual few seconds."),
)
DEFAULT_LENGTH = 30  # of the words that a search tries


def files_argument(usage: str) -> Callable[[Command], Command]:
    return click.argument("names", nargs=-1, required=True, metavar=usage, type=click.Path())


def format_option(*formats: str) -> Callable[[Command], Command]:
    return click.option("--format", "form", type=click.Choice(formats), default=formats[0], show_default=True)


def setting(*names: str, **attributes: Any) -> Callable[[Command], Command]:
    """An option for the helpers here, which find it in the context's `meta`. The command does not get it."""

    def keep(context: click.Context, option: click.Parameter, value: object) -> None:
        context.meta[str(option.name)] = value

    return click.option(*names, expose_value=False, callback=keep, **attributes)


def chosen(name: str) -> Any:
    return click.get_current_context().meta.get(name)


encoding_option = setting("--encoding", metavar="NAME", help=to_say("Of the input, and of a spec that is not UTF-8."))

start_option = setting(
    "--start", metavar="SYMBOL", help=to_say("One of the symbols that %start lists, instead of the first.")
)

param_option = setting(
    "--param",
    metavar="NAME=VALUE",
    multiple=True,
    help=to_say("The value of one of the grammar's parameters: a Python literal, or else a string."),
)

accept_option = setting(
    "--accept",
    type=click.Choice(["bison", "textbook"]),
    help=to_say("For LR: start from $accept → S $, the default, or from S' → S, with no state after $."),
)
cells_option = setting(
    "--cells",
    type=click.Choice(["numbers", "rules"]),
    help=to_say("What the cells of an LL(1) table hold."),
)


with_option = setting(
    "--with",
    "linked",
    multiple=True,
    metavar="FILE...",
    help=to_say("Other .c and .o files to build into a program in C."),
)


class LinkingCommand(click.Command):
    """For `with_option`, which takes all the source and object files that follow it."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        words: list[str] = []
        is_linking = False
        for previous, word in zip(["", *args], args, strict=False):
            if previous == "--with" or word.startswith("--with="):
                if not word.endswith(LINKABLE):
                    raise click.UsageError(
                        say("--with takes {names} files, not {word}", names=", ".join(LINKABLE), word=word), ctx
                    )
                is_linking = True
            elif is_linking and word.endswith(LINKABLE):
                words.append("--with")
            else:
                is_linking = False
            words.append(word)
        return super().parse_args(ctx, words)


def input_options(command: Command) -> Command:
    raw = setting(
        "--raw", is_flag=True, help=to_say("Keep the input's line ends and stray bytes, and guess no encoding.")
    )
    text = click.option(
        "-e", "text", metavar="TEXT", help=to_say("The input itself, instead of a file or standard input.")
    )
    return text(encoding_option(raw(command)))


def picture_options(command: Command) -> Command:
    """--format for a page that has drawings, and how to frame them."""
    command = setting("--whole", is_flag=True, help=to_say("For svg: do not cut a large picture down."))(command)
    help = to_say("For svg: draw from this state or nonterminal; in a tree, SYMBOL, LINE or SYMBOL:LINE.")
    return format_option(*PAGE_FORMATS, *DRAWING_FORMATS)(setting("--part", metavar="PART", help=help)(command))
