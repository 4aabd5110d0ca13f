"""Tokens that do not come straight from the scanner: those of an iterable, or of a grammar's own yylex()."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from toolkit.runtime.input_errors import InputError
from toolkit.runtime.parsing.tables import ParserTables
from toolkit.runtime.scanning.scanner import UNSET, Scanner
from toolkit.runtime.trees.tokens import END, INVALID, Token
from toolkit.text.catalogue import say
from toolkit.text.documents import Document, Span


def is_token_source(source: object) -> bool:
    if isinstance(source, (str, bytes, bytearray)):  # first, as it is the usual case and the quickest to tell
        return False
    return isinstance(source, Iterable) and not hasattr(source, "read")


def supply_tokens(scanner: Scanner, tokens: Iterable[Token]) -> None:
    scanner.is_private = False  # so nothing is read ahead, or twice
    scanner.supply = _placed(iter(tokens).__next__, scanner)


def supply_from_yylex(scanner: Scanner, tables: ParserTables) -> None:
    for name in tables.terminal_of:
        if name.isidentifier() and name.isupper():
            scanner.names.setdefault(name, name)
    scanner.is_private = False
    scanner.supply = _placed(lambda: _call_yylex(scanner, tables), scanner)


def _call_yylex(scanner: Scanner, tables: ParserTables) -> Token:
    """If it has called the scanner, its token stands where that has got to."""
    names, before = scanner.names, scanner.buffer.place(scanner.start)
    yylex, names["yylval"] = names["yylex"], UNSET
    wanted = yylex.__code__.co_varnames[: yylex.__code__.co_argcount]
    kind = yylex(**{name: names[name] for name in wanted if name in tables.parameters and name in names})
    if isinstance(kind, Token):
        return kind
    if not kind:
        raise StopIteration
    if type(kind) is not str:
        kind = scanner.name_of(kind)
    place, text, value = scanner.buffer.place(scanner.start), names["yytext"] or kind, names["yylval"]
    has_scanned = place != before
    if not has_scanned and place[2]:  # yytext is that of an earlier token
        text = kind
    return Token(kind, text, text if value is UNSET else value, place if has_scanned else None)


def _placed(take: Callable[[], Any], scanner: Scanner) -> Iterator[Token]:
    """Down to END. A token made by hand stands just after the last one that has a place.

    Until there is one, their texts are written in a row, so that a message has something to point at.
    """
    row, names = Document("", "<tokens>"), scanner.names
    after = Span(row, 0, 0)
    while True:
        try:
            token = _checked(take())
        except StopIteration:
            break
        except InputError as error:
            yield Token(INVALID, "", error, after)
            continue
        if token.kind == END:
            break
        span, value = after, token.value
        if token._place is not None:
            span = token.span
        else:
            value = token.text if value is None else value
            if after.document is row:
                span = Span(row, len(row), len(row) + len(token.text))
                row.extend(token.text + " ")
        after = Span(span.document, span.end, span.end)
        names["yytext"], names["yyleng"] = token.text, len(token.text)
        if not scanner.buffer.pos and "yylineno" in scanner.tables.flex_names and span.document is not row:
            names["yylineno"] = span.end_line
        yield token if token._place is not None else Token(token.kind, token.text, value, span)
    while True:  # a second yyparse() finds the end again
        yield Token(END, "", "", after)


def _checked(item: Any) -> Token:
    if not isinstance(item, Token):
        name = type(item).__name__
        if name == "Token":  # a standalone module has its own, and so has Lark
            name = f"{type(item).__module__}.{name}"
        raise TypeError(say("each item of the input must be a Token, not {name}", name=name))
    if not isinstance(item.kind, str) or not isinstance(item.text, str):
        raise TypeError(say("the kind and the text of a token must be strings: {token}", token=repr(item)))
    return item
