"""The `canada` command."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Iterable

import toolkit

from . import syntax


def _tokens(source: toolkit.Document, as_json: bool) -> Iterable[str]:
    tokens = syntax.parser().lexer.tokens(source)
    if as_json:
        return ["[" + ",\n ".join(token.to_json() for token in tokens) + "]"]
    return (token.pretty() for token in tokens)


def _parse(source: toolkit.Document, as_json: bool) -> Iterable[str]:
    tree = syntax.parse(source)
    return [tree.to_json()] if as_json else tree.lines()


def _arguments() -> argparse.ArgumentParser:
    arguments = argparse.ArgumentParser(prog="canada", description="A front end for canAda, a subset of Ada.")
    commands = arguments.add_subparsers(required=True, metavar="COMMAND")
    for name, run, summary in [("tokens", _tokens, "list the tokens"), ("parse", _parse, "print the syntax tree")]:
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("file", metavar="FILE")
        command.add_argument("--format", choices=["text", "json"], default="text")
        command.set_defaults(run=run)
    return arguments


def main() -> None:
    options = _arguments().parse_args()
    if isinstance(sys.stdout, io.TextIOWrapper):
        # ASCII only means that no locale was chosen, and it cannot draw a tree.
        sys.stdout.reconfigure(encoding="utf-8" if sys.stdout.encoding == "ascii" else None, errors="backslashreplace")
    try:
        for line in options.run(toolkit.read(options.file), options.format == "json"):
            print(line)
        sys.stdout.flush()
    except toolkit.ToolkitError as error:
        print(error, file=sys.stderr)
        sys.exit(2 if isinstance(error, toolkit.FileError) else 1)
    except (BrokenPipeError, KeyboardInterrupt):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        sys.exit(1)
