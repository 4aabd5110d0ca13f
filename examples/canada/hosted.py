"""canAda inside another program, such as the playground, which brings its own parser of canAda's grammar."""

from __future__ import annotations

import toolkit
from toolkit import Diagnostic, Document

from . import syntax
from .check import check
from .to_python import to_python


def translate(source: Document, parser: toolkit.Parser) -> str:
    """The program in Python. Raises InputError with every error of syntax, or else of names and types."""
    errors: list[Diagnostic] = []
    program, _ = check(syntax.parse(source, errors, parser), errors)
    syntax.stop_on(errors)
    return to_python(program)
