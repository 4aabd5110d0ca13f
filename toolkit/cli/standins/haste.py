"""What a short process of our own can do without. The library never does this: its process is someone else's."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module


@contextmanager
def in_haste() -> Iterator[None]:
    """Nearly all that is made lives until the end, so the collector would walk it again and again for nothing."""
    gc.disable()
    try:
        _import_lark_alone()
        yield
    finally:
        gc.freeze()  # or it walks it all once more, as Python exits
        gc.enable()


def _import_lark_alone() -> None:
    """Lark imports `regex` if it can, for an option that we do not use. That takes a tenth of a small spec's time."""
    if "regex" not in sys.modules:
        sys.modules["regex"] = None  # type: ignore[assignment]
        try:
            import_module("toolkit.spec.syntax")
        finally:
            del sys.modules["regex"]
