"""The colours of a grammar in bison's notation. It follows `spec/bison/bison.lark`, but takes any text."""

from __future__ import annotations

from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Whitespace

from toolkit.editor.highlighting.brush import BLOCK_COMMENT, Brush
from toolkit.editor.highlighting.code import CODE

_NAME = r"\.?[^\W\d](?>(?:[\w.]|-(?!>))*)"
_PRIMES = r"(?:'++(?=\s|\Z|[|;)*+?](?!')))?"
_GAP = rf"(?>(?:\s|{BLOCK_COMMENT}|//[^\n]*|\[[\w.-]+\])*)"
_BLOCK_END = r"\n[ \t]*%\}|%\}[ \t]*\n"
_WORDS = [
    (r"\s+", Whitespace),
    (BLOCK_COMMENT, Comment.Multiline),
    (r"//[^\n]*|#(?=\s|line \d)[^\n]*", Comment.Single),
    (r"%empty\b|ε(?!\w)|error(?![\w.-])", Keyword.Constant),
    (r"%[A-Za-z][\w-]*", Keyword),
    (rf"{_NAME}'*+(?=(?:[ \t]*\([\w\s,.-]*\))?{_GAP}:)", Name.Function),
    (rf"(?:(?<=->)|(?<=-> )){_NAME}", Name.Label),
    (r"[A-Z][A-Z0-9_]*+(?![\w.']|-(?!>))", Name.Constant),
    (_NAME + _PRIMES, Name),
    (r"'(?>(?:\\.|[^'\\\n])+)'|'''", String.Char),
    (r'"(?>(?:\\.|[^"\\\n])*)"?', String.Double),
    (r"0[xX][0-9a-fA-F]+|[0-9]+", Number.Integer),
    (r"<(?>(?:->|[^<>\n]|<(?>(?:[^<>\n]|<[^<>\n]*>)*)>)*)>", Keyword.Type),
    (r"\[[\w.-]+\]", Name.Variable),
    (r"->|[:|?*+%=]", Operator),
    (r"[;(),]", Punctuation),
]


def paint_bison(brush: Brush) -> None:
    separators = 0
    while not brush.is_done and separators < 2:
        if brush.paint("%%", Keyword.Namespace):
            separators += 1
        elif brush.sees(r"\{"):
            brush.braces()
        elif not brush.block(_BLOCK_END):
            brush.paint_first(_WORDS)
    brush.paint_to(brush.rest.end, CODE)
