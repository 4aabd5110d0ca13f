"""--watch: run a command again whenever one of its files is saved."""

from __future__ import annotations

import functools
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

import click

from toolkit.cli.terminal import tell_failure
from toolkit.host.files import read
from toolkit.spec.extensions import is_grammar, is_scanner
from toolkit.spec.includes import included_paths
from toolkit.text.catalogue import say, to_say
from toolkit.text.diagnostics import ToolkitError

_POLL = 0.15  # seconds


def watchable(command: Callable[..., None]) -> Callable[..., None]:
    """For a command whose files are its `names`, and those that they include."""

    @click.option("--watch", is_flag=True, help=to_say("Run again each time that a file is saved, until Ctrl-C."))
    @functools.wraps(command)
    def wrapper(watch: bool, **arguments: Any) -> None:
        click.get_current_context().meta["watching"] = watch
        if watch:
            _watch(arguments["names"], lambda: command(**arguments))
        command(**arguments)

    return wrapper


def _watch(names: Sequence[str], run: Callable[[], None]) -> NoReturn:
    while True:
        paths = [*names, *(path for name in names for path in _included(name))]
        seen = _stamps(paths)  # before the run, so that a save during it counts
        try:
            run()
        except ToolkitError as error:
            sys.stdout.flush()
            tell_failure(error)
        except SystemExit:
            pass  # the failure has been told
        sys.stdout.flush()
        print(
            say("[{time}] watching for changes; Ctrl-C stops", time=time.strftime("%H:%M:%S")) + "\n",
            file=sys.stderr,
            flush=True,
        )
        before = seen
        while (now := _stamps(paths)) == seen or now != before:  # an editor may save in several steps
            before = now
            time.sleep(_POLL)


def _included(name: str) -> list[str]:
    """The run itself tells what is wrong with these files."""
    if not (is_scanner(name) or is_grammar(name)) or not Path(name).is_file():
        return []
    read_quietly = functools.partial(read, on_guess=lambda _: None)
    try:
        return included_paths(read_quietly(name), is_scanner(name), read_quietly)
    except ToolkitError:
        return []


def _stamps(names: Sequence[str]) -> list[tuple[int, ...]]:
    def stamp(name: str) -> tuple[int, ...]:
        try:
            status = Path(name).stat()
        except OSError:
            return ()
        return status.st_mtime_ns, status.st_size, status.st_ino

    return list(map(stamp, names))
