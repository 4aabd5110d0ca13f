"""Builds a program from C, and runs it on the command's input."""

from __future__ import annotations

import errno
import io
import os
import signal
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from contextvars import copy_context
from pathlib import Path
from typing import IO, BinaryIO

from toolkit.backends.c.build import CProgram, compilation_of, explained
from toolkit.cli.inputs import Files, binary_input, decoded_input
from toolkit.cli.options import chosen
from toolkit.cli.terminal import tell
from toolkit.host import cc
from toolkit.spec.lex_spec import LexSpec
from toolkit.text.catalogue import say
from toolkit.text.decoding import encoding_of
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.documents import Document
from toolkit.text.feeds import ByteFeed


def run_program(program: CProgram, files: Files, arguments: list[str], stack: ExitStack) -> int:
    """Build the program, run it on the input, and give its exit status as a shell would."""
    source, document = binary_input(files, stack), program.specs[0].document
    scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    try:
        executable = cc.build(compilation_of(program), scratch)
    except cc.CompilerError as error:
        raise explained(error, program, files.input) from None
    chunks = _piped_input(program, files, source)
    failures: list[ToolkitError] = []
    stdin = source if chunks is None else subprocess.PIPE
    try:
        process = subprocess.Popen([document.name, *arguments], executable=executable, stdin=stdin)
    except OSError as error:
        message = say("the program was built, but cannot run here: {strerror}", strerror=error.strerror)
        help = say("does CC name a compiler for another system?") if error.errno == errno.ENOEXEC else ""
        raise ToolkitError(Diagnostic(message, help=help)) from None
    with process:
        stack.callback(process.kill)  # after Ctrl-C, it must not outlive the command
        if chunks is not None:
            # The program may end before its input does, so nothing waits for this thread.
            threading.Thread(
                target=copy_context().run, args=(_pour, chunks, process.stdin, failures), daemon=True
            ).start()
            process.stdin = None
        status = process.wait()
    if failures:
        raise failures[0]
    if status >= 0:
        return status
    signal_number = -status
    if signal_number not in (signal.SIGPIPE, signal.SIGINT):
        tell(_crash(document, signal_number, arguments))
    return 128 + signal_number


def _crash(document: Document, signal_number: int, arguments: list[str]) -> Diagnostic:
    message = say(
        "the program built from {name} was stopped: {strsignal}",
        name=document.name,
        strsignal=signal.strsignal(signal_number),
    )
    if "argv" in document.text and not arguments:
        return Diagnostic(message, help=say("if its main() reads argv, put the arguments after --"))
    return Diagnostic(message)


def _piped_input(program: CProgram, files: Files, source: BinaryIO) -> Iterator[bytes] | None:
    """None if the program can read `source` for itself."""
    # A C parser reads decoded text too, in the encoding of its own strings. A terminal's needs no mending.
    if files.grammar is not None and not chosen("raw") and not source.isatty():
        return _encoded(decoded_input(files, _unlocked(source)), _encoding_of_strings(program))
    if files.text is not None:
        return iter([source.read()])
    return None


def _unlocked(stream: BinaryIO) -> BinaryIO:
    """Python cannot exit while a thread waits on a buffered file."""
    return stream if isinstance(stream, io.BytesIO) else os.fdopen(os.dup(stream.fileno()), "rb", buffering=0)


def _encoding_of_strings(program: CProgram) -> str:
    for spec in program.specs:
        if isinstance(spec, LexSpec):
            return spec.byte_encoding
    return encoding_of(program.specs[0].document)


def _encoded(source: ByteFeed, encoding: str) -> Iterator[bytes]:
    while text := source.read(1 << 16):
        yield text.encode(encoding, "replace")


def _pour(chunks: Iterator[bytes], pipe: IO[bytes], failures: list[ToolkitError]) -> None:
    with suppress(OSError, ValueError), pipe:
        try:
            for chunk in chunks:
                pipe.write(chunk)
                pipe.flush()
        except ToolkitError as error:
            failures.append(error)
