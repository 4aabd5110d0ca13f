"""The library's ways to a lexer and to a parser."""

from __future__ import annotations

import os
import re
import warnings
from dataclasses import dataclass
from functools import cache, partial
from textwrap import dedent
from zlib import crc32

from toolkit.compile.loading import Loader
from toolkit.host.files import as_library_warning, read
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.spec.extensions import is_grammar, is_scanner
from toolkit.spec.includes import Read, with_includes
from toolkit.spec.methods import METHODS
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.decoding import with_newlines
from toolkit.text.diagnostics import Diagnostic, LoudNote, SpecError
from toolkit.text.documents import Document
from toolkit.text.log import DiagnosticLog

Spec = str | os.PathLike[str] | Document


@dataclass(eq=False)
class LoadedGrammar:
    """The texts behind what `load_grammar` gives."""

    _grammar_file: Document
    _scanner_file: Document | None


def load_lexer(spec: Spec, *, quiet: bool = False) -> Lexer:
    """Compile a .l spec, given as a path or as its text. Its warnings become Python's, unless `quiet`."""
    log = DiagnosticLog()
    document = _document(spec, "scanner", log)
    lexer = Loader(document).lexer(log)
    lexer._recipe = _reload_lexer, (document,)
    if not quiet:
        issue_warnings(log)
    return lexer


def load_parser(
    grammar: Spec | LoadedGrammar, lexer: Spec | Lexer | None = None, method: str | None = None, *, quiet: bool = False
) -> Parser:
    """Compile a .g spec, given as a path or as its text. With no `lexer`, its terminals are the words.

    The `method` is by default that of %method, or else ll1, and lalr for a .y file.
    The specs' warnings become Python's, unless `quiet`.
    """
    if method is not None and method not in METHODS:
        raise SpecError(
            Diagnostic(
                say("there is no method {method!r}", method=method),
                help=say("the methods are: {names}", names=", ".join(METHODS)),
            )
        )
    log = DiagnosticLog()
    scanner_file, grammar_file = pair_of(grammar, lexer, log)
    parser = Loader(scanner_file, grammar_file, method).parser(log)
    parser._recipe = _reload_parser, (grammar_file, scanner_file, method)
    parser._general = cache(partial(_reload_parser, grammar_file, scanner_file, "glr"))
    if scanner_file is None:
        parser.lexer._recipe = getattr, (parser, "lexer")
    else:
        parser.lexer._recipe = _reload_lexer, (scanner_file,)
    if not quiet:
        issue_warnings(log)
    return parser


# A lexer or a parser is pickled as the public call that makes it again.
_reload_lexer = partial(load_lexer, quiet=True)
_reload_parser = partial(load_parser, quiet=True)


def pair_of(
    grammar: Spec | LoadedGrammar, lexer: Spec | Lexer | None, log: DiagnosticLog
) -> tuple[Document | None, Document]:
    """The texts of the scanner and of the grammar, however they are given."""
    if isinstance(grammar, LoadedGrammar):
        lexer = grammar._scanner_file if lexer is None else lexer
        grammar = grammar._grammar_file
    if isinstance(lexer, Lexer):
        lexer = _spec_of(lexer)
    return None if lexer is None else _document(lexer, "scanner", log), _document(grammar, "grammar", log)


def loader_of(loaded: Lexer | Parser) -> Loader | None:
    """The specs that it was made from. None unless this module made it."""
    if not loaded._recipe:
        return None
    make, arguments = loaded._recipe
    if make is _reload_parser:
        grammar_file, scanner_file, method = arguments
        return Loader(scanner_file, grammar_file, method)
    if make is getattr:  # the lexer that a grammar implies
        return loader_of(arguments[0])
    return Loader(arguments[0]) if make is _reload_lexer else None


def _spec_of(lexer: Lexer) -> Document | None:
    """The .l file that a lexer was made from. Each parser compiles its own, to share a namespace with it."""
    make, arguments = lexer._recipe
    return arguments[0] if make is _reload_lexer else None


def issue_warnings(log: DiagnosticLog) -> None:
    """Of the warnings, and of the note that a scanner's C code was left out."""
    for diagnostic in log.in_order():
        if diagnostic.severity == "warning" or isinstance(diagnostic, LoudNote):
            warnings.warn(str(diagnostic), stacklevel=3)


def _document(spec: Spec, role: str, log: DiagnosticLog) -> Document:
    """With the files that it includes, so that a pickle holds them too."""
    read_file = partial(read, on_guess=lambda note: log.add([as_library_warning(note)]))
    return with_includes(_own_text(spec, role, read_file), role == "scanner", read_file)


def _own_text(spec: Spec, role: str, read_file: Read) -> Document:
    if isinstance(spec, Document):
        return spec
    if isinstance(spec, str) and re.search(r"\n|%%|->|→|::=|:\s|;\s*$", spec) and not os.path.isfile(spec):  # noqa: PTH113
        # Tracebacks find a text by its name, so each needs its own.
        name = f"<{role} {crc32(spec.encode(errors='replace')):08x}>"
        return Document(dedent(with_newlines(spec.lstrip("\ufeff"))), name)
    is_other_role = is_grammar if role == "scanner" else is_scanner
    if is_other_role(os.fspath(spec)):
        message = to_say("{spec} is not a scanner") if role == "scanner" else to_say("{spec} is not a grammar")
        help = say("call {example}", example='load_parser("x.g", lexer="x.l")')
        raise SpecError(Diagnostic(translated(message).format(spec=spec), help=help))
    return read_file(os.fspath(spec))
