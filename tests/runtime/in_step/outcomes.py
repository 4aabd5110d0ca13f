"""What the toolkit makes of the drawn pairs. As a program, it prints that for some seeds."""

import io
import json
import os
import sys
import tempfile
import threading
from contextlib import contextmanager, nullcontext, redirect_stdout, suppress

import toolkit
from tests.runtime.in_step import symbols
from tests.runtime.in_step.drawing import draw
from tests.runtime.in_step.reference import RefusedError

METHODS = ["ll1", "lalr", "lr1"]


def outcome(work, *arguments):
    """The value or None, what was printed, and the errors."""
    symbols.TYPES.clear()
    value, errors = None, []
    with redirect_stdout(io.StringIO()) as printed:
        try:
            value = repr(work(*arguments))
        except toolkit.InputError as error:
            errors = [f"{each.span.line}:{each.span.column} {each.message}" for each in error.diagnostics if each.span]
        except RefusedError:
            pass
    return [value, printed.getvalue(), errors]


@contextmanager
def as_file(text):
    with tempfile.TemporaryFile("w+", encoding="utf-8") as file:
        file.write(text)
        file.seek(0)
        yield file


@contextmanager
def as_pipe(text):
    """Written in pieces that cut tokens and characters."""

    def write(data):
        with suppress(BrokenPipeError), os.fdopen(entrance, "wb", buffering=0) as pipe:
            for start in range(0, len(data), 7):
                pipe.write(data[start : start + 7])

    way_out, entrance = os.pipe()
    writer = threading.Thread(target=write, args=[text.encode()])
    writer.start()
    with os.fdopen(way_out, "rb") as pipe:
        yield pipe
    writer.join()


def outcomes(seed):
    """By method, then by text: from a string, a file, a pipe, and the string again."""
    pair, texts = draw(seed)

    def from_every_source(parser, text):
        for opened in (nullcontext, as_file, as_pipe, nullcontext):
            with opened(text) as source:
                yield outcome(parser.run, source)

    parsers = [toolkit.load_parser(pair.grammar, pair.scanner, method, quiet=True) for method in METHODS]
    return [[list(from_every_source(parser, text)) for text in texts] for parser in parsers]


if __name__ == "__main__":
    print(json.dumps([outcomes(int(seed)) for seed in sys.argv[1:]]))
