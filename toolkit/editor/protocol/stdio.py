"""Runs a server on standard input and output. This file can be imported without pygls."""

from __future__ import annotations

import gc
import logging
import os
import shlex
import sys
from importlib.util import find_spec
from pathlib import Path
from threading import Event
from typing import BinaryIO

from toolkit.editor.service import Service
from toolkit.text import progress
from toolkit.text.catalogue import chosen_language, say
from toolkit.text.diagnostics import Diagnostic, ToolkitError

_NEW_OBJECTS = 50_000  # between two collections


def serve(service: Service) -> None:
    """Until the editor leaves. Unless a language has been chosen, it speaks that of the editor."""
    _require_pygls()
    from pygls.io_ import StdoutWriter, run

    from toolkit.editor.protocol.server import EditorServer

    progress.watcher = None
    logging.getLogger("pygls").addHandler(_log_of_faults())
    server = EditorServer(service, chosen_language())
    server.listen()
    gc.freeze()  # or each full collection walks the protocol's types, in the middle of an analysis
    gc.set_threshold(_NEW_OBJECTS)
    requests, replies = _private_streams()
    server.connection.protocol.set_writer(StdoutWriter(replies))
    run(Event(), requests, server.connection.protocol, logging.getLogger("pygls"))


def _require_pygls() -> None:
    if not find_spec("pygls") or not find_spec("pygls.io_"):
        project = Path(__file__).parents[3]
        path = str(project) if (project / "pyproject.toml").exists() else "path/to/toolkit"
        command = shlex.join([sys.executable, "-m", "pip", "install", f"{path}[editor]"])
        help = say("install it with {command}", command=command)
        raise ToolkitError(Diagnostic(say("the language server needs pygls, version 2 or later"), help=help))


def _log_of_faults() -> logging.Handler:
    """pygls would also log each refused rename, with a traceback."""
    from pygls.exceptions import JsonRpcException

    handler = logging.StreamHandler()
    handler.setLevel(logging.ERROR)
    handler.addFilter(lambda record: not (record.exc_info and record.exc_info[0] is JsonRpcException))
    return handler


def _private_streams() -> tuple[BinaryIO, BinaryIO]:
    """From now on, whatever else prints goes to standard error, and whatever else reads finds nothing."""
    sys.stdout.flush()
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return requests, replies
