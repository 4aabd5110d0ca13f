"""The library's two ways in. The compiler is imported only when one of them is called."""

from __future__ import annotations

import os
import re
from zlib import crc32

from toolkit.runtime.errors import Diagnostic, SpecError
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.runtime.text import Document
from toolkit.source.decoding import with_newlines
from toolkit.source.files import read

Spec = str | os.PathLike[str] | Document
METHODS = ("ll1",)


def load_lexer(spec: Spec) -> Lexer:
    """Compile a .l spec, given as a path or as its text."""
    from toolkit.emit.python import load

    return load.load_lexer(_document(spec, "scanner"))


def load_parser(grammar: Spec, lexer: Spec | Lexer | None = None, method: str | None = None) -> Parser:
    """Compile a .g spec, given as a path or as its text. With no `lexer`, its terminals are the words."""
    from toolkit.emit.python import load

    if method is not None and method not in METHODS:
        raise SpecError(Diagnostic(f"there is no method {method!r}", help=f"the methods are: {', '.join(METHODS)}"))
    if isinstance(lexer, Lexer):
        lexer = load.spec_of(lexer)
    return load.load_parser(_document(grammar, "grammar"), None if lexer is None else _document(lexer, "scanner"))


def _document(spec: Spec, role: str) -> Document:
    if isinstance(spec, Document):
        return spec
    if isinstance(spec, str) and re.search(r"\n|%%|->|→|::=|:\s|;\s*$", spec) and not os.path.isfile(spec):  # noqa: PTH113
        # Tracebacks find a text by its name, so each needs its own.
        return Document(with_newlines(spec.lstrip("\ufeff")), f"<{role} {crc32(spec.encode(errors='replace')):08x}>")
    return read(spec)
