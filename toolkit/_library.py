"""The public names, which `toolkit` takes from here when one of them is first used."""

from toolkit.compile.library import load_lexer, load_parser
from toolkit.editor.language.library import serve_language
from toolkit.host.files import read, shipped
from toolkit.notebook.hooks import add_display_hooks
from toolkit.notebook.loading import load_grammar
from toolkit.runtime.engine import engine
from toolkit.runtime.input_errors import InputError
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree
from toolkit.runtime.trees.visitor import Visitor
from toolkit.text.diagnostics import Diagnostic, FileError, SpecError, ToolkitError
from toolkit.text.documents import Document, Span

__all__ = [
    "Diagnostic",
    "Document",
    "FileError",
    "InputError",
    "Lexer",
    "Parser",
    "Span",
    "SpecError",
    "Token",
    "ToolkitError",
    "Tree",
    "Visitor",
    "engine",
    "load_grammar",
    "load_lexer",
    "load_parser",
    "read",
    "serve_language",
    "shipped",
]

for _name in __all__:  # so that pickles and tracebacks give these names, wherever the code moves
    globals()[_name].__module__ = "toolkit"

add_display_hooks()
