"""Gives a running program its input, and runs one that was built from C."""

from __future__ import annotations

import io
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, BinaryIO

from toolkit.backends.c.build import CProgram, build
from toolkit.backends.c.scanner import byte_encoding
from toolkit.backends.c.source import encoding_of
from toolkit.cli.inputs import Files
from toolkit.cli.options import chosen
from toolkit.cli.terminal import tell
from toolkit.host.files import file_error
from toolkit.spec.lex_spec import LexSpec
from toolkit.text.decoding import ByteFeed
from toolkit.text.diagnostics import Diagnostic, ToolkitError


def run_program(program: CProgram, files: Files, arguments: list[str], stack: ExitStack) -> int:
    source, spec = binary_input(files, stack), program.specs[0]
    executable = build(program, Path(stack.enter_context(tempfile.TemporaryDirectory())))
    # A C parser reads decoded text too, in the encoding of its own strings. A terminal's needs no mending.
    is_decoded = files.grammar is not None and not chosen("raw") and not source.isatty()
    is_piped = is_decoded or files.text is not None
    with subprocess.Popen(
        [spec.document.name, *arguments], executable=executable, stdin=subprocess.PIPE if is_piped else source
    ) as process:
        stack.callback(process.kill)  # after Ctrl-C, it must not outlive the command
        failures: list[ToolkitError] = []
        if process.stdin:
            chunks = _recoded(decoded_input(files, _unlocked(source)), program) if is_decoded else iter([source.read()])
            # The program may end before its input does, so nothing waits for this thread.
            threading.Thread(target=_pour, args=(chunks, process.stdin, failures), daemon=True).start()
            process.stdin = None
        status = process.wait()
    if failures:
        raise failures[0]
    if status < 0 and -status not in (signal.SIGPIPE, signal.SIGINT):
        message = f"the program built from {spec.document.name} was stopped: {signal.strsignal(-status)}"
        help = "if its main() reads argv, put the arguments after --" * ("argv" in spec.document.text and not arguments)
        tell(Diagnostic(message, help=help))
    return status if status >= 0 else 128 - status


def _unlocked(stream: BinaryIO) -> BinaryIO:
    """Python cannot exit while a thread waits on a buffered file."""
    return stream if isinstance(stream, io.BytesIO) else os.fdopen(os.dup(stream.fileno()), "rb", buffering=0)


def _recoded(source: ByteFeed, program: CProgram) -> Iterator[bytes]:
    scanners = (spec for spec in program.specs if isinstance(spec, LexSpec))
    encoding = next(map(byte_encoding, scanners), encoding_of(program.specs[0].document))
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


def decoded_input(files: Files, stream: BinaryIO) -> ByteFeed:
    """A scanner alone is a filter, so its input is raw."""
    name = "<text>" if files.text is not None else "<stdin>" if files.input == "-" else files.input
    encoding = chosen("encoding") if files.text is None else None
    return ByteFeed(stream, name, files.grammar is None or chosen("raw"), encoding, tell)


def binary_input(files: Files, stack: ExitStack) -> BinaryIO:
    if files.text is not None:
        return io.BytesIO(os.fsencode(files.text))
    try:
        return sys.stdin.buffer if files.input == "-" else stack.enter_context(Path(files.input).open("rb"))
    except OSError as error:
        raise file_error("read", files.input, error) from None
