"""A service's answers, in the protocol's types."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import get_args

from lsprotocol import types

from toolkit.editor.protocol.buffers import Places
from toolkit.editor.service import Colour, ColourKind, Completion, Hover, OutlineEntry
from toolkit.text.diagnostics import Diagnostic, help_label
from toolkit.text.documents import Span
from toolkit.text.fixes import Edit
from toolkit.text.joined import in_its_file

COLOUR_KINDS: list[str] = list(get_args(ColourKind))
_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}
_COMPLETION_KINDS = {
    "keyword": types.CompletionItemKind.Keyword,
    "operator": types.CompletionItemKind.Operator,
    "function": types.CompletionItemKind.Function,
    "enumMember": types.CompletionItemKind.EnumMember,
    "macro": types.CompletionItemKind.Constant,
    "namespace": types.CompletionItemKind.Module,
    "property": types.CompletionItemKind.Property,
    "variable": types.CompletionItemKind.Variable,
    "parameter": types.CompletionItemKind.Variable,
}
_SYMBOL_KINDS = {
    "function": types.SymbolKind.Function,
    "enumMember": types.SymbolKind.EnumMember,
    "macro": types.SymbolKind.Constant,
    "namespace": types.SymbolKind.Namespace,
    "regexp": types.SymbolKind.String,
}


def lsp_diagnostic(places: Places, told: Diagnostic) -> types.Diagnostic:
    """One with no place of its own is put on the first line."""
    place = places.range(told.span) if told.span else types.Range(types.Position(0, 0), types.Position(1, 0))
    advice = "\n".join(told._advice())
    message = f"{told.message}\n{help_label()} {advice}" if advice else told.message
    severity = _SEVERITIES.get(told.severity, types.DiagnosticSeverity.Information)
    return types.Diagnostic(place, message, severity, source="toolkit")


def lsp_colours(places: Places, colours: Iterable[Colour]) -> types.SemanticTokens:
    """Five numbers for each line of each, with its place counted from that of the one before."""
    numbers: list[int] = []
    last = types.Position(0, 0)
    for span, kind in colours:
        for line in re.finditer(r"[^\n]+", span.text):
            place = places.range(span.part(*line.span()))
            start = place.start
            column = start.character - last.character if start.line == last.line else start.character
            length = place.end.character - start.character
            numbers += [start.line - last.line, column, length, COLOUR_KINDS.index(kind), 0]
            last = start
    return types.SemanticTokens(numbers)


def lsp_folds(folds: Iterable[Span]) -> list[types.FoldingRange]:
    lines = ((span.line - 1, span.line - 1 + span.text.rstrip().count("\n")) for span in folds)
    return [types.FoldingRange(first, last) for first, last in dict.fromkeys(lines) if first < last]


def lsp_symbol(places: Places, entry: OutlineEntry) -> types.DocumentSymbol:
    kind = _SYMBOL_KINDS.get(entry.kind, types.SymbolKind.Variable)
    whole, name = places.range(entry.whole), places.range(entry.name)
    return types.DocumentSymbol(entry.name.text, kind, whole, name, entry.detail or None)


def lsp_flat_symbol(places: Places, entry: OutlineEntry) -> types.SymbolInformation:
    kind = _SYMBOL_KINDS.get(entry.kind, types.SymbolKind.Variable)
    return types.SymbolInformation(location=places.location(entry.whole), name=entry.name.text, kind=kind)


def lsp_completion(places: Places, offer: Completion) -> types.CompletionItem:
    return types.CompletionItem(
        offer.text,
        kind=_COMPLETION_KINDS.get(offer.kind, types.CompletionItemKind.Text),
        detail=offer.detail or None,
        text_edit=types.TextEdit(places.range(offer.replaced), offer.text) if offer.replaced else None,
    )


def lsp_hover(places: Places, hover: Hover, takes_markdown: bool) -> types.Hover:
    """In Markdown all of it is fenced, so that a spec's text stays text."""
    blocks = [block for block in (hover.code, "\n".join(hover.lines)) if block]
    if takes_markdown:
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", "\n".join(blocks)))])
        fenced = "\n\n".join(f"{fence}text\n{block}\n{fence}" for block in blocks)
        return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, fenced), places.range(hover.span))
    return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, "\n\n".join(blocks)), places.range(hover.span))


def lsp_edits(places: Places, edits: Iterable[Edit]) -> types.WorkspaceEdit:
    changes: dict[str, list[types.TextEdit]] = {}
    for span, text in edits:
        name = in_its_file(span).document.name
        edit = types.TextEdit(places.range(span), places.with_line_ends(text, name))
        changes.setdefault(places.uri(name), []).append(edit)
    return types.WorkspaceEdit(changes)
