"""The files of a command line: which is which, and their text."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, redirect_stdout
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import click

from toolkit.cli.options import chosen
from toolkit.cli.output import reporting, show
from toolkit.cli.reading import contents, spec_document
from toolkit.cli.terminal import is_terminal, tell, with_progress
from toolkit.compile.loading import Loader
from toolkit.host.files import file_error
from toolkit.runtime.scanning.buffer import CHUNK
from toolkit.spec.extensions import LINKABLE, is_grammar, is_scanner
from toolkit.text.catalogue import say
from toolkit.text.decoding import decode
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.documents import Document
from toolkit.text.feeds import ByteFeed, DocumentFeed
from toolkit.text.joined import files_of
from toolkit.text.wording import all_of

if TYPE_CHECKING:  # a program from the cache needs neither
    from toolkit.compile.pipeline import Pipeline
    from toolkit.spec.grammar_spec import GrammarSpec


def read_spec(name: str) -> Document:
    return spec_document(name, chosen("encoding"), is_scanner(name))


class WatchedInput(DocumentFeed):
    """Shows how much of a long input has been read, until it is closed."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        watched = len(document) if is_terminal(sys.stderr) else 0
        self._chunks = with_progress(range(0, watched, CHUNK), say("input read"))

    def read(self, size: int | None = -1, /) -> str:
        next(self._chunks, None)
        return super().read(size)

    def close(self) -> None:
        self._chunks.close()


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
    def from_names(names: Sequence[str], text: str | None, takes_grammar: bool = True) -> Files:
        """The first .l and the first .g are the specs, so that an input may bear any name."""
        others = list(names)

        def take(test: Callable[[str], bool]) -> str | None:
            name = next(filter(test, others), None)
            if name:
                others.remove(name)
            return name

        scanner = take(is_scanner)
        grammar = take(is_grammar) if takes_grammar else None
        if not scanner and not grammar:
            if takes_grammar:
                raise click.UsageError(
                    say("{name} is not a scanner (.l, .lex, .flex) or a grammar (.g, .y, .g4)", name=names[0])
                )
            raise click.UsageError(say("{name} is not a scanner (.l, .lex, .flex)", name=names[0]))
        inputs = others if text is None else [*others, "-e"]
        if len(inputs) > 1:
            others_in_c = " ".join(name for name in inputs if name.endswith(LINKABLE))
            hint = (
                say("; `--with {others_in_c}` would link that", others_in_c=others_in_c)
                if others_in_c and chosen("linked") is not None
                else ""
            )
            raise click.UsageError(say("there can be only one input, but got {names}", names=all_of(inputs)) + hint)
        return Files(
            read_spec(scanner) if scanner else None,
            read_spec(grammar) if grammar else None,
            others[0] if others else "-",
            text,
            bool(inputs),
        )

    def require_grammar(self) -> Files:
        if self.grammar is None:
            raise click.UsageError(say("a grammar (.g, .y or .g4) is missing"))
        return self

    def loader(self, method: str | None = None) -> Loader:
        return Loader(self.scanner, self.grammar, method, chosen("start"))

    def pipeline(self, method: str | None = None) -> Pipeline:
        return self.loader(method).pipeline

    def document(self) -> Document:
        return self._document

    @cached_property
    def _document(self) -> Document:
        if self.text is None and self.input == "-" and chosen("watching"):
            raise click.UsageError(say("--watch cannot read standard input again: name an input file, or use -e"))
        if self.text is None:
            return decode(*contents(self.input), chosen("encoding"), chosen("raw"), tell)
        return decode(os.fsencode(self.text), "<text>", raw=chosen("raw"))

    @contextmanager
    def running_code(self, divert_output: bool = False) -> Iterator[None]:
        """An exception in a spec's code becomes a message. Its prints can be kept out of the result."""
        from toolkit.views.failures import action_failure

        specs = files_of(self.scanner, self.grammar)
        sys.path += (str(Path(spec.name).parent.resolve()) for spec in specs)  # for importlib; the process is ours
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


def open_grammar(name: str, method: str | None = None) -> tuple[Pipeline, GrammarSpec]:
    """For a command that takes a grammar alone."""
    if not is_grammar(name):
        raise click.UsageError(say("{name} is not a grammar (.g, .y, .g4)", name=name))
    pipeline = Loader(None, read_spec(name), method, chosen("start")).pipeline
    with reporting() as log:
        return pipeline, pipeline.grammar.require(log)


def open_without_code(files: Files) -> tuple[Pipeline, GrammarSpec]:
    """For a command that scans an input, but runs none of the user's code."""
    pipeline = files.require_grammar().pipeline()
    with reporting() as log:
        pipeline.kinds.require(log)
        pipeline.lexer.require(log)
        scanner = None if files.scanner is None else pipeline.scanner.use(log)
        if scanner and scanner.choice.language == "python" and (code := next(scanner.code(), None)):
            help = say("leave the .l file out, and write the input with the grammar's terminals")
            log.error(say("this command runs no code, so the scanner may only have plain actions"), code, help)
        return pipeline, pipeline.grammar.use(log)


def decoded_input(files: Files, stream: BinaryIO) -> ByteFeed:
    """A scanner alone is a filter, so its input is raw."""
    is_raw = files.grammar is None or chosen("raw")
    if files.text is not None:
        return ByteFeed(stream, "<text>", is_raw, None, tell)
    name = "<stdin>" if files.input == "-" else files.input
    return ByteFeed(stream, name, is_raw, chosen("encoding"), tell)


def binary_input(files: Files, stack: ExitStack) -> BinaryIO:
    if files.text is not None:
        return io.BytesIO(os.fsencode(files.text))
    try:
        return sys.stdin.buffer if files.input == "-" else stack.enter_context(Path(files.input).open("rb"))
    except OSError as error:
        raise file_error("read", files.input, error) from None
