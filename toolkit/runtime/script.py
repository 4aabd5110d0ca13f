"""The command line of a standalone module."""

from __future__ import annotations

import io
import os
import sys
from functools import partial
from typing import Any, BinaryIO

from toolkit.runtime.arguments import typed_parameters
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser, no_actions_note
from toolkit.text.diagnostics import ToolkitError
from toolkit.text.feeds import ByteFeed


def run_as_script(lexer: Lexer, parser: Parser | None) -> int:
    """Returns the exit status."""
    options, file = _read_command_line(has_parser=parser is not None)
    is_filter = not parser and not options.tokens
    name = getattr(file, "name", "<text>")
    source = ByteFeed(file, name, is_filter or options.raw, options.encoding, partial(print, file=sys.stderr))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="" if is_filter else None)
    if file is sys.stdin.buffer:
        sys.stdin = source  # with one buffer for both, main() may read a line of its own
    try:
        params = typed_parameters(options.param, parser._tables.parameters) if parser else {}
        if options.tokens:
            sys.stdout.writelines(token.pretty() + "\n" for token in lexer.tokens(source))
        elif parser and options.tree:
            if parser._tables.feeds_back:
                print(no_actions_note(), file=sys.stderr)
            sys.stdout.writelines(line + "\n" for line in parser._from(options.start)._tree(source, params).lines())
        else:
            return parser._main(source, options.start, params) if parser else lexer.run(source)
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


def _read_command_line(has_parser: bool) -> tuple[Any, BinaryIO]:
    """The options, and the input."""
    import argparse

    arguments = argparse.ArgumentParser(description="Run the actions on an input, as `toolkit run` does.")
    arguments.add_argument("input", nargs="?", default="-")
    arguments.add_argument("-e", dest="text", help="the input itself")
    arguments.add_argument("--tokens", action="store_true", help="list the tokens instead")
    arguments.add_argument("--encoding", help="of the input, instead of the one that is detected or guessed")
    arguments.add_argument("--raw", action="store_true", help="keep line ends and stray bytes as they are")
    if has_parser:
        arguments.add_argument("--tree", action="store_true", help="print the tree instead")
        arguments.add_argument("--start", help="one of the symbols that %%start lists, instead of the first")
        arguments.add_argument("--param", action="append", default=[], metavar="NAME=VALUE", help="of the grammar")
    options = arguments.parse_args()
    if options.text is not None:
        return options, io.BytesIO(os.fsencode(options.text))
    if options.input == "-":
        return options, sys.stdin.buffer
    try:
        return options, open(options.input, "rb")  # noqa: PTH123
    except OSError as error:
        arguments.error(f"cannot read {options.input}: {error.strerror}")
