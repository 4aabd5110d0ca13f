"""flex and bison for Python.

parser = toolkit.load_parser("json.g", lexer="json.l")
tree = parser.parse('{"a": [1, 2]}')
"""

from toolkit.api import load_lexer, load_parser
from toolkit.runtime.errors import Diagnostic, FileError, InputError, SpecError, ToolkitError
from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.runtime.text import Document, Span
from toolkit.runtime.tokens import Token
from toolkit.runtime.tree import Tree, Visitor
from toolkit.source.files import read, shipped

__version__ = "0.1.0"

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
    "load_lexer",
    "load_parser",
    "read",
    "shipped",
]
