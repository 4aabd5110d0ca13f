"""The library's two ways in. The compiler is imported only when one of them is called."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from textwrap import dedent
from zlib import crc32

from toolkit.host.files import read
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.spec.extensions import is_grammar, is_scanner
from toolkit.text.decoding import with_newlines
from toolkit.text.diagnostics import Diagnostic, SpecError
from toolkit.text.documents import Document
from toolkit.text.log import DiagnosticLog

Spec = str | os.PathLike[str] | Document
METHODS = ("ll1", "lr0", "slr", "lalr", "lr1")


def load_lexer(spec: Spec) -> Lexer:
    """Compile a .l spec, given as a path or as its text."""
    from toolkit.compile import loading as load

    with _warning() as log:
        return load.load_lexer(_document(spec, "scanner"), log)


def load_parser(grammar: Spec, lexer: Spec | Lexer | None = None, method: str | None = None) -> Parser:
    """Compile a .g spec, given as a path or as its text. With no `lexer`, its terminals are the words.

    The `method` is ll1 by default, and lalr for a .y file.
    """
    from toolkit.compile import loading as load

    if method is not None and method not in METHODS:
        raise SpecError(Diagnostic(f"there is no method {method!r}", help=f"the methods are: {', '.join(METHODS)}"))
    if isinstance(lexer, Lexer):
        lexer = load.spec_of(lexer)
    with _warning() as log:
        scanner = None if lexer is None else _document(lexer, "scanner")
        return load.load_parser(_document(grammar, "grammar"), scanner, log, method)


@contextmanager
def _warning() -> Iterator[DiagnosticLog]:
    """A spec's warnings become Python's. So does the note that its C code was left out."""
    log = DiagnosticLog()
    yield log
    for diagnostic in log.in_order():
        if diagnostic.severity == "warning" or "code is C" in diagnostic.message:
            warnings.warn(str(diagnostic), stacklevel=4)


def _document(spec: Spec, role: str) -> Document:
    if isinstance(spec, Document):
        return spec
    if isinstance(spec, str) and re.search(r"\n|%%|->|→|::=|:\s|;\s*$", spec) and not os.path.isfile(spec):  # noqa: PTH113
        # Tracebacks find a text by its name, so each needs its own.
        return Document(
            dedent(with_newlines(spec.lstrip("\ufeff"))), f"<{role} {crc32(spec.encode(errors='replace')):08x}>"
        )
    if (is_grammar if role == "scanner" else is_scanner)(os.fspath(spec)):
        raise SpecError(Diagnostic(f"{spec} is not a {role}", help='call load_parser("x.g", lexer="x.l")'))
    return read(spec)
