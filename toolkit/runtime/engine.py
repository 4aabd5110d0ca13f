"""Which engine runs: the native one where it was built, or the Python one. It is settled as the toolkit is imported."""

from __future__ import annotations

import os
from importlib import import_module
from typing import Any, Literal

from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, ToolkitError

_WANTED = os.environ.get("TOOLKIT_ENGINE", "")


def _load_extension() -> Any:
    is_standalone = __name__ != "toolkit.runtime.engine"
    if is_standalone or _WANTED == "python":
        return None
    try:
        module = import_module("toolkit.native._engine")
    except ImportError:
        return None
    return module if module.claim() else None  # another copy of the toolkit, in this process, may have it


extension = _load_extension()


def engine() -> Literal["native", "python"]:
    """The engine that runs. It is an error if TOOLKIT_ENGINE asks for one that is not there."""
    if _WANTED not in ("", "native", "python"):
        raise ToolkitError(Diagnostic(say("TOOLKIT_ENGINE is native or python, not {wanted}", wanted=_WANTED)))
    if _WANTED == "native" and not extension:
        help = say("install a C compiler and Python's headers, then install the toolkit again; or unset TOOLKIT_ENGINE")
        raise ToolkitError(
            Diagnostic(
                say("TOOLKIT_ENGINE asks for the native engine, which was not built or cannot be loaded"), help=help
            )
        )
    return "native" if extension else "python"
