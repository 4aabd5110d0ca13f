"""Gives the public classes the methods that a notebook looks for.

They are added from here because the runtime knows of no view, and a standalone module has none.
"""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any

from toolkit.runtime.lexer import Lexer
from toolkit.runtime.parser import Parser
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree
from toolkit.text.diagnostics import Diagnostic, ToolkitError

_HOOKS: dict[type, dict[str, str]] = {  # each method, and the function of `displays.py` that it calls
    Tree: {"_repr_html_": "tree_html", "_repr_svg_": "tree_svg", "_repr_pretty_": "print_tree"},
    Token: {"_repr_html_": "token_html"},
    Lexer: {"_repr_html_": "lexer_html"},
    Parser: {"_repr_html_": "parser_html"},
    Diagnostic: {"_repr_html_": "diagnostic_html"},
    ToolkitError: {"_repr_html_": "error_html", "_render_traceback_": "error_lines"},
}


def add_display_hooks() -> None:
    for owner, hooks in _HOOKS.items():
        for method, function in hooks.items():
            setattr(owner, method, _imported_late(function))


def _imported_late(function: str) -> Callable[..., Any]:
    """A program that shows nothing does not pay for the views."""

    def hook(*arguments: Any) -> Any:
        return getattr(import_module("toolkit.notebook.displays"), function)(*arguments)

    return hook
