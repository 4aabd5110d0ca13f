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
from toolkit.meta.grammar_reader import read_grammar
from toolkit.meta.grammar_spec import GrammarSpec
from toolkit.runtime.errors import ToolkitError
from toolkit.runtime.text import Document
from toolkit.source import limits
from toolkit.source.decoding import decode, encoding_notes
from toolkit.source.files import read
from toolkit.source.report import Report
from toolkit.views.blocks import Block
from toolkit.views.formats.dot import render_dot
from toolkit.views.formats.json_text import render_json
from toolkit.views.formats.latex import render_latex
from toolkit.views.formats.markdown import render_markdown
from toolkit.views.formats.text import render_text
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


def files_argument(usage: str) -> Callable[[Command], Command]:
    return click.argument("names", nargs=-1, required=True, metavar=usage, type=click.Path())


def format_option(*formats: str) -> Callable[[Command], Command]:
    return click.option("--format", "form", type=click.Choice(formats), default=formats[0], show_default=True)


def is_scanner(name: str) -> bool:
    return PurePath(name).suffix.lower() in SCANNER_SUFFIXES


def is_grammar(name: str) -> bool:
    return PurePath(name).suffix.lower() in GRAMMAR_SUFFIXES


def read_noting(name: str) -> Document:
    document = decode(sys.stdin.buffer.read(), "<stdin>") if name == "-" else read(name)
    for note in encoding_notes(document):
        print(note, file=sys.stderr)
    return document


@dataclass(frozen=True)
class Files:
    scanner: Document | None
    grammar: Document | None
    input: str  # "-" for standard input
    text: str | None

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
        )

    def required_grammar(self) -> Document:
        if self.grammar is None:
            raise click.UsageError("a grammar (.g or .y) is missing")
        return self.grammar

    def document(self) -> Document:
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
            message = action_failure(error, specs)
            if message is None:
                raise
            sys.stdout.flush()
            print(message, file=sys.stderr)
            sys.exit(1)


@contextmanager
def reporting() -> Iterator[Report]:
    """Shows the warnings and notes of the block. After an error, the exception carries them."""
    report = Report()
    with report.collecting():
        yield report
    report.stop_on_errors()
    for diagnostic in report.in_order():
        print(diagnostic, file=sys.stderr)


def show(lines: Iterable[str], output: TextIO | None = None) -> None:
    (output or sys.stdout).writelines(line + "\n" for line in lines)


def show_json(data: Any) -> None:
    show([render_json(data)])


def show_page(form: str, page: Callable[[], Iterable[Block]], data: Callable[[], Any]) -> None:
    """Only the one that the format needs is computed."""
    if form == "json":
        show_json(data())
    else:
        renderers = {"text": render_text, "md": render_markdown, "latex": render_latex, "dot": render_dot}
        show(renderers[form](page()))


def grammar_named(name: str) -> GrammarSpec:
    if not is_grammar(name):
        raise click.UsageError(f"{name} is not a grammar (.g, .y)")
    with reporting() as report:
        spec = read_grammar(read_noting(name))
        report.add(spec.remarks)
    return spec
