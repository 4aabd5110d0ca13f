"""What pickles of format 1 ask of the modules that are gone. The package's `__init__.py` stands in for those."""

from __future__ import annotations

from toolkit.compile.library import load_lexer, load_parser
from toolkit.runtime import old_pickles
from toolkit.runtime.input_errors import Aborted, InputError
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Shape, Tree
from toolkit.text.diagnostics import Diagnostic, FileError, SpecError, ToolkitError
from toolkit.text.documents import Document, Span


def _load_lexer(spec: Document) -> Lexer:
    return load_lexer(spec, quiet=True)


def _load_parser(grammar: Document, lexer: Document | None, log: None, method: str | None) -> Parser:
    return load_parser(grammar, lexer, method, quiet=True)


def _lexer_of_grammar(grammar: Document, method: str | None) -> Lexer:
    return load_parser(grammar, None, method, quiet=True).lexer


OLD_CONTENTS: dict[str, dict[str, object]] = {
    "toolkit.runtime.text": {"Document": Document, "Span": Span},
    "toolkit.runtime.errors": {
        each.__name__: each for each in (Diagnostic, ToolkitError, FileError, SpecError, InputError, Aborted)
    },
    "toolkit.runtime.tokens": {"Token": Token, "Run": old_pickles.Run, "TokenTable": old_pickles.TokenTable},
    "toolkit.runtime.tree": {
        "Tree": Tree,
        "Shape": Shape,
        "Record": old_pickles.Record,
        "_unflatten": old_pickles._unflatten,
    },
    "toolkit.emit.python.load": {
        "load_lexer": _load_lexer,
        "load_parser": _load_parser,
        "_lexer_of_grammar": _lexer_of_grammar,
    },
}
