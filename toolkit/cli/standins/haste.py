"""What a short process of our own can do without. The library never does this: its process is someone else's."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

# Lark, jinja and the standard library import these for jobs that a small spec does not need, at a quarter of its time.
# Beside each are the names that they take from it at once, and later call, if they use them at all.
# `inspect` is spared only while our dataclasses have docstrings: `dataclasses` needs it to make one up.
SELDOM_USED = {
    "ast": "literal_eval parse",
    "getpass": "",
    "hashlib": "sha1",
    "inspect": "getattr_static getmembers getmro",
    "jinja2.compiler": "generate CodeGenerator",
    "jinja2.lexer": "get_lexer Lexer TokenStream",
    "jinja2.parser": "Parser",
    "json": "",
    "lark.load_grammar": "load_grammar verify_used_files sha256_digest FromPackageLoader Grammar PackageResource",
    "lark.parsers.cyk": "",
    "lark.parsers.earley": "Parser",
    "lark.parsers.xearley": "",
    "random": "choice randint randrange",
    "regex": "",
    "tempfile": "",
    "textwrap": "",
    "traceback": "",
    "urllib.parse": "quote_from_bytes",
}


@contextmanager
def in_haste() -> Iterator[None]:
    """Nearly all that is made lives until the end, so the collector would walk it again and again for nothing."""
    gc.disable()
    postponed = [_Postponed(name) for name in SELDOM_USED if name not in sys.modules]
    sys.modules.update({module.__name__: module for module in postponed})
    try:
        yield
    finally:
        for module in postponed:
            _withdraw(module)
        gc.freeze()  # or it walks it all once more, as Python exits
        gc.enable()


class _Postponed(ModuleType):
    """Stands for a module, which is imported when it is first used."""

    def __getattr__(self, name: str) -> Any:
        taken = SELDOM_USED[self.__name__].split()
        if name in taken:
            return staticmethod(partial(_call, self, name))  # a class may keep it as an attribute
        if name == "__path__" and taken:  # `from ... import` asks whether it is a package
            raise AttributeError(name)
        return getattr(_imported(self), name)


def _call(module: _Postponed, name: str, /, *arguments: object, **options: object) -> object:
    return getattr(_imported(module), name)(*arguments, **options)


def _imported(module: _Postponed) -> ModuleType:
    _withdraw(module)
    return import_module(module.__name__)


def _withdraw(module: _Postponed) -> None:
    if sys.modules.get(module.__name__) is module:
        del sys.modules[module.__name__]
