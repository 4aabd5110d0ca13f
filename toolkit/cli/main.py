"""`toolkit`, `toolkit-flex` and `toolkit-bison`: each runs, and turns errors into messages and an exit status."""

from __future__ import annotations

import io
import os
import sys
from importlib import import_module

from toolkit.cli import terminal
from toolkit.cli.language import language_in
from toolkit.cli.standins.flags import FlagError
from toolkit.cli.standins.haste import in_haste
from toolkit.spec.sizes import room_for_nesting
from toolkit.text import progress
from toolkit.text.catalogue import say, speaking
from toolkit.text.diagnostics import Diagnostic, FileError, ToolkitError
from toolkit.text.wording import reason_of


def toolkit() -> None:
    if sys.argv[1:2] in (["lex"], ["yacc"]):
        _stand_in(sys.argv[1:])
    else:
        main()


def flex() -> None:
    _stand_in(["lex", *sys.argv[1:]])


def bison() -> None:
    name, _ = os.path.splitext(os.path.basename(sys.argv[0]))  # noqa: PTH119, PTH122 (see haste.py)
    is_yacc = name.lower() == "yacc"
    _stand_in(["yacc", *(["-y"] if is_yacc else []), *sys.argv[1:]])


def _stand_in(arguments: list[str]) -> None:
    """Its files are closed by the end, so the process need not wait for Python to free its objects one by one."""
    try:
        main(arguments)
    except SystemExit as stop:
        if not isinstance(stop.code, int):
            raise
        if sys.stderr:
            sys.stderr.flush()
        os._exit(stop.code)


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # ASCII only means that no locale was chosen, and it cannot draw a tree.
            stream.reconfigure(encoding="utf-8" if stream.encoding == "ascii" else None, errors="toolkit")
    progress.watcher = terminal.with_progress if terminal.is_terminal(sys.stderr) else None
    with speaking(language_in(sys.argv[1:] if arguments is None else arguments)):
        _run_and_tell(arguments)


def _run_and_tell(arguments: list[str] | None) -> None:
    try:
        try:
            with room_for_nesting():
                _run(arguments)
        finally:
            sys.stdout.flush()
    except ToolkitError as error:
        terminal.tell_failure(error)
        sys.exit(2 if isinstance(error, FileError | FlagError) else 1)
    except KeyboardInterrupt:
        sys.exit(terminal.INTERRUPTED)
    except MemoryError:
        sys.exit(str(Diagnostic(say("out of memory"))))
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        if isinstance(error, BrokenPipeError):
            sys.exit(1)
        terminal.tell(Diagnostic(say("cannot read or write: {reason}", reason=reason_of(error))))
        sys.exit(2)


def _run(arguments: list[str] | None) -> None:
    """A build calls the stand-ins many times, so they go without click and its import."""
    match sys.argv[1:] if arguments is None else arguments:
        case ["lex" | "yacc" as name, *words]:
            with in_haste():
                sys.exit(import_module(f"toolkit.cli.standins.{name}").run(words))
        case _:
            from toolkit.cli.group import cli, in_spoken_language

            in_spoken_language(cli)(arguments, prog_name="toolkit")
