"""The command line of a standalone module."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable
from typing import Any

from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.text.diagnostics import ToolkitError


def run_as_script(lexer: Lexer, parser: Parser | None, feed: Callable[..., Any]) -> int:
    """`feed` is ByteFeed, which makes text of a binary file."""
    import argparse

    arguments = argparse.ArgumentParser(description="Run the actions on an input, as `toolkit run` does.")
    arguments.add_argument("input", nargs="?", default="-", type=argparse.FileType("rb"))
    arguments.add_argument("-e", dest="text", help="the input itself")
    arguments.add_argument("--tokens", action="store_true", help="list the tokens instead")
    arguments.add_argument("--encoding", help="of the input, instead of the one that is detected or guessed")
    arguments.add_argument("--raw", action="store_true", help="keep line ends and stray bytes as they are")
    if parser:
        arguments.add_argument("--tree", action="store_true", help="print the tree instead")
    options = arguments.parse_args()
    is_filter = not parser and not options.tokens
    file = options.input if options.text is None else io.BytesIO(os.fsencode(options.text))
    source = feed(
        file,
        getattr(file, "name", "<text>"),
        is_filter or options.raw,
        options.encoding,
        lambda note: print(note, file=sys.stderr),
    )
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="" if is_filter else None)
    if options.input is sys.stdin.buffer and options.text is None:
        sys.stdin = source  # with one buffer for both, main() may read a line of its own
    try:
        if options.tokens:
            sys.stdout.writelines(token.pretty() + "\n" for token in lexer.tokens(source))
        elif parser and options.tree:
            sys.stdout.writelines(line + "\n" for line in parser.parse(source).lines())
        else:
            return parser.main(source) if parser else lexer.run(source)
    except ToolkitError as error:
        sys.stdout.flush()
        print(error, file=sys.stderr)
        return 1
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
