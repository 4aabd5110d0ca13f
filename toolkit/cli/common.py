"""What the commands share: sorting their files, reading the input, and showing results and diagnostics."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any, TextIO, TypeVar

import click

from toolkit.api import METHODS
from toolkit.cli.terminal import takes_colour, tell
from toolkit.meta.grammar_reader import read_grammar
from toolkit.meta.grammar_spec import GrammarSpec
from toolkit.runtime.errors import Diagnostic, ToolkitError
from toolkit.runtime.text import Document, visible
from toolkit.source import limits
from toolkit.source.decoding import decode, encoding_notes
from toolkit.source.files import read
from toolkit.source.report import Report
from toolkit.views.blocks import Block
from toolkit.views.formats.dot import render_dot
from toolkit.views.formats.json_text import render_json
from toolkit.views.formats.latex import render_latex
from toolkit.views.formats.markdown import render_markdown
from toolkit.views.formats.svg import render_svg
from toolkit.views.formats.text import render_text
from toolkit.views.pictures.canvas import Framing, NoSuchPart
from toolkit.views.wording import Phrases

SCANNER_SUFFIXES = (".l", ".lex", ".flex")
GRAMMAR_SUFFIXES = (".g", ".y", ".yy", ".ypp")

Command = TypeVar("Command", bound=Callable[..., Any])

text_option = click.option("-e", "text", metavar="TEXT", help="The input itself, instead of a file or standard input.")
method_option = click.option(
    "--method", type=click.Choice(METHODS), help="The parsing method: by default ll1, and lalr for a .y file."
)
lang_option = click.option(
    "--lang",
    "say",
    type=click.Choice(["en", "fr"]),
    default="en",
    callback=lambda context, parameter, lang: Phrases(lang),
    help="The language of headings and terms.",
)
effort_option = click.option(
    "--effort",
    "steps",
    type=click.IntRange(1),
    default=1,
    callback=lambda context, parameter, effort: effort * limits.SEARCH_STEPS,
    help="Let a search work this many times longer than its usual few seconds.",
)

PAGE_FORMATS = ("text", "json", "md", "latex")
DRAWING_FORMATS = ("dot", "svg")


def files_argument(usage: str) -> Callable[[Command], Command]:
    return click.argument("names", nargs=-1, required=True, metavar=usage, type=click.Path())


def format_option(*formats: str) -> Callable[[Command], Command]:
    return click.option("--format", "form", type=click.Choice(formats), default=formats[0], show_default=True)


def setting(*names: str, **attributes: Any) -> Callable[[Command], Command]:
    """An option for the helpers here, which find it in the context's `meta`. The command does not get it."""

    def keep(context: click.Context, option: click.Parameter, value: object) -> None:
        context.meta[str(option.name)] = value

    return click.option(*names, expose_value=False, callback=keep, **attributes)


def picture_options(command: Command) -> Command:
    """--format for a page that has drawings, and how to frame them."""
    command = setting("--whole", is_flag=True, help="For svg: do not cut a large picture down.")(command)
    help = "For svg: draw from this state or nonterminal; in a tree, SYMBOL, LINE or SYMBOL:LINE."
    return format_option(*PAGE_FORMATS, *DRAWING_FORMATS)(setting("--part", metavar="PART", help=help)(command))


def is_scanner(name: str) -> bool:
    return PurePath(name).suffix.lower() in SCANNER_SUFFIXES


def is_grammar(name: str) -> bool:
    return PurePath(name).suffix.lower() in GRAMMAR_SUFFIXES


def read_noting(name: str) -> Document:
    document = decode(sys.stdin.buffer.read(), "<stdin>") if name == "-" else read(name)
    tell(*encoding_notes(document))
    return document


class ActionFailed(SystemExit):
    """The user has been told."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(1)
        self.diagnostic = diagnostic


@dataclass(frozen=True)
class Files:
    scanner: Document | None
    grammar: Document | None
    input: str  # "-" for standard input
    text: str | None
    has_input: bool  # one is named, be it "-"

    @staticmethod
    def sorted(names: Sequence[str], text: str | None, takes_grammar: bool = True) -> Files:
        """The first .l and the first .g are the specs, so that an input may bear any name."""
        others = list(names)

        def take(test: Callable[[str], bool]) -> str | None:
            name = next(filter(test, others), None)
            if name:
                others.remove(name)
            return name

        scanner, grammar = take(is_scanner), take(is_grammar) if takes_grammar else None
        if not scanner and not grammar:
            wanted = "a scanner (.l, .lex, .flex)" + " or a grammar (.g, .y)" * takes_grammar
            raise click.UsageError(f"{names[0]} is not {wanted}")
        if len(others) + (text is not None) > 1:
            raise click.UsageError(
                f"there can be only one input, but got {' and '.join(others + ['-e'] * (text is not None))}"
            )
        return Files(
            read_noting(scanner) if scanner else None,
            read_noting(grammar) if grammar else None,
            others[0] if others else "-",
            text,
            bool(others) or text is not None,
        )

    def required_grammar(self) -> Document:
        if self.grammar is None:
            raise click.UsageError("a grammar (.g or .y) is missing")
        return self.grammar

    def document(self) -> Document:
        if self.text is None and self.input == "-" and click.get_current_context().meta.get("watching"):
            raise click.UsageError("--watch cannot read standard input again: name an input file, or use -e")
        return read_noting(self.input) if self.text is None else decode(os.fsencode(self.text), "<text>")

    @contextmanager
    def running_code(self, divert_output: bool = False) -> Iterator[None]:
        """An exception in a spec's code becomes a message. Its prints can be kept out of the result."""
        from toolkit.views.failures import action_failure

        specs = [each for each in (self.scanner, self.grammar) if each is not None]
        sys.path += (str(Path(spec.name).parent) for spec in specs)  # so that they can import what is beside them
        try:
            with redirect_stdout(sys.stderr if divert_output else sys.stdout):
                yield
        except (ToolkitError, BrokenPipeError):
            raise
        except Exception as error:
            if not (failure := action_failure(error, specs)):
                raise
            sys.stdout.flush()
            tell(failure[0])
            show(failure[1], sys.stderr)
            raise ActionFailed(failure[0]) from None


@contextmanager
def reporting() -> Iterator[Report]:
    """Shows the warnings and notes of the block. After an error, the exception carries them."""
    report = Report()
    with report.collecting():
        yield report
    report.stop_on_errors()
    tell(*report.in_order())


def show(lines: Iterable[str], output: TextIO | None = None) -> None:
    (output or sys.stdout).writelines(line + "\n" for line in lines)


def show_json(data: Any) -> None:
    show([render_json(data)])


def show_page(form: str, page: Callable[[], Iterable[Block]], data: Callable[[], Any]) -> None:
    """Only the one that the format needs is computed."""
    if form != "svg" and click.get_current_context().meta.get("part"):
        raise click.UsageError("--part is about a picture: add --format svg")
    if form == "json":
        show_json(data())
    elif form == "svg":
        with framed() as (framing, say):
            show([render_svg(page(), framing, say)])
    elif form == "text":
        show(render_text(page(), takes_colour(sys.stdout)))
    else:
        show({"md": render_markdown, "latex": render_latex, "dot": render_dot}[form](page()))


@contextmanager
def framed() -> Iterator[tuple[Framing, Phrases]]:
    """What the options say about a picture."""
    context = click.get_current_context()
    framing = Framing(context.meta["part"], context.meta["whole"])
    try:
        yield framing, context.params["say"]
    except NoSuchPart as error:
        raise click.UsageError(visible(f"there is no part {framing.part}: {error}")) from None


def grammar_named(name: str) -> GrammarSpec:
    if not is_grammar(name):
        raise click.UsageError(f"{name} is not a grammar (.g, .y)")
    with reporting() as report:
        spec = read_grammar(read_noting(name))
        report.add(spec.remarks)
    return spec
