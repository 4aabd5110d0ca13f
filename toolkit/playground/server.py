"""Shows a folder to this machine alone."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

_LOOPBACK = "127.0.0.1"
_PORTS = range(8000, 8020)  # a browser keeps work by port, so the same one is taken whenever it is free


class _QuietHandler(SimpleHTTPRequestHandler):
    extensions_map = {".js": "text/javascript", ".css": "text/css"}  # noqa: RUF012 (Windows's registry may disagree)

    def log_message(self, format: str, *args: Any) -> None:
        pass


class LoopbackServer(ThreadingHTTPServer):
    allow_reuse_address = os.name != "nt"  # there it would share a busy port

    @property
    def url(self) -> str:
        return f"http://{_LOOPBACK}:{self.server_port}/"

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # as when a page is closed while it loads
            super().handle_error(request, client_address)


def open_server(folder: Path, ports: Iterable[int] = _PORTS) -> LoopbackServer:
    """On the first port that is free, or else on any."""
    handler = partial(_QuietHandler, directory=os.fspath(folder))
    for port in ports:
        with suppress(OSError):
            return LoopbackServer((_LOOPBACK, port), handler)
    return LoopbackServer((_LOOPBACK, 0), handler)
