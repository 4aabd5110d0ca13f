"""`%%lex` and `%%grammar`: cells that hold a spec, give it a name, and show it."""

from __future__ import annotations

from keyword import iskeyword
from typing import Any

from toolkit.compile.library import load_lexer
from toolkit.notebook.analysis import GrammarAnalysis
from toolkit.notebook.displays import tokens_html
from toolkit.notebook.loading import load_grammar
from toolkit.runtime.lexer import Lexer
from toolkit.text.catalogue import say
from toolkit.text.decoding import with_newlines
from toolkit.text.diagnostics import Diagnostic, SpecError
from toolkit.text.documents import Document


def extend(shell: Any) -> None:
    """Warnings are part of what a cell shows, so none is issued."""

    def lex(line: str, cell: str) -> Lexer:
        """%%lex [NAME]: the cell is a .l spec. Its Lexer is named NAME, or else `lexer`."""
        name = (_names(line, 1, "%%lex lexer") or ["lexer"])[0]
        shell.user_ns[name] = lexer = load_lexer(_cell_document(name, cell), quiet=True)
        return lexer

    def grammar(line: str, cell: str) -> GrammarAnalysis:
        """%%grammar [NAME [LEXER]]: the cell is a grammar. What load_grammar gives is named NAME, or else `grammar`."""
        name, *others = _names(line, 2, "%%grammar grammar lexer") or ["grammar"]
        lexer = _lexer_named(others[0], shell.user_ns) if others else None
        shell.user_ns[name] = analysis = load_grammar(_cell_document(name, cell), lexer, quiet=True)
        return analysis

    shell.register_magic_function(lex, "cell")
    shell.register_magic_function(grammar, "cell")
    _show_lists_of_tokens(shell.display_formatter.formatters["text/html"])


def _names(line: str, most: int, example: str) -> list[str]:
    names = line.partition("#")[0].split()
    if len(names) > most or not all(name.isidentifier() and not iskeyword(name) for name in names):
        message = say("the first line of this cell cannot take {words!r}", words=line.strip())
        help = say(
            "it takes the names of variables, as in {example}; the spec starts on the next line", example=example
        )
        raise SpecError(Diagnostic(message, help=help))
    return names


def _lexer_named(name: str, variables: dict[str, Any]) -> Lexer:
    if not isinstance(lexer := variables.get(name), Lexer):
        line = f"%%lex {name}"
        help = say("first run a cell that starts with {line}", line=line)
        raise SpecError(Diagnostic(say("{spec} is not a scanner", spec=name), help=help))
    return lexer


def _cell_document(name: str, cell: str) -> Document:
    """An empty line stands for the first, so that lines have the numbers that they have in the cell."""
    return Document("\n" + with_newlines(cell), f"<{name}>")


def _show_lists_of_tokens(formatter: Any) -> None:
    """Other lists show as they did."""
    before = formatter.for_type(list)

    def list_html(items: list[object]) -> Any:
        if own_html := getattr(items, "_repr_html_", None):  # IPython asks here first, for subclasses too
            return own_html()
        return tokens_html(items) or (before and before(items))

    formatter.for_type(list, list_html)
