"""The colours of a .l file. It follows `spec/lex/lex.lark`, but takes any text."""

from __future__ import annotations

import re

from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, Whitespace

from toolkit.editor.highlighting.brush import BLOCK_COMMENT, Brush
from toolkit.editor.highlighting.code import CODE
from toolkit.spec.patterns.extent import pattern_extent

_BLOCK_END = r"\n[ \t]*%\}"
_COMMENTS = [(BLOCK_COMMENT, Comment.Multiline), (r"//[^\n]*", Comment.Single)]
_ARGUMENTS = [*_COMMENTS, (r"#[^\n]*", Comment.Single), (r'"[^"\n]*"', String.Double), (r"=", Operator)]
_CONDITIONS = r"<[ \t]*(?:\*|[\w-]+(?:[ \t]*,[ \t]*[\w-]+)*)[ \t]*>"
_PATTERN = [
    (r"(?i:<<EOF>>)", Keyword.Constant),
    (r'"(?>(?:\\[^\n]|[^"\\\n])*)"?', String.Double),
    (r"\[\^?+\]?+(?>(?:\[:\^?[A-Za-z]+:\]|\\[^\n]|[^\]\\\n])*)\]?", String.Regex),
    (r"\\(?:[upP]\{[^{}\n]*\}|x[0-9a-fA-F]{1,2}|[0-7]{1,3}|[^\n])", String.Escape),
    (r"\{[^\W\d][\w-]*\}", Name.Variable),
    (r"\{[0-9]+(?:,[0-9]*)?\}", Number.Integer),
    (r"\{[-+]\}|[|*+?/^$.]", Operator),
    (r"\((?:\?[A-Za-z-]*:)?|\)", Punctuation),
    (r"\w+|\S", String),
]
# For a fragment, where no %% tells a definition from a rule.
_ACTION = r"[;|]|\{(?![\w-]+\})|(?:return|yield|ECHO|BEGIN|REJECT|pass)\b|\w\w+\(|\w+ [-+]?= |[^\n]*;[ \t]*(?:\n|\Z)"
_OF_FIRST_SECTION = rf"\s|[%#]|/[*/]|[^\W\d][\w-]*+[ \t]++(?!{_ACTION})\S"
_HASH_COMMENT = r"#(?!\S*[ \t]+(?:[{;|]|return\b|ECHO\b|BEGIN\b))[^\n]*"  # not a rule for #


def paint_scanner(brush: Brush) -> None:
    is_fragment = not re.search(r"(?m)^[ \t]*%%", brush.document.text)
    while not brush.is_done and not _separator(brush):
        if is_fragment and not brush.sees(_OF_FIRST_SECTION):
            break
        _declaration(brush)
        _end_of_line(brush)
    has_rules = False
    while not brush.is_done and not _separator(brush):
        has_rules = _line_of_rules(brush, has_rules) or has_rules
        _end_of_line(brush)
    brush.paint_to(brush.rest.end, CODE)


def _separator(brush: Brush) -> bool:
    if not brush.sees(r"[ \t]*%%"):
        return False
    brush.blanks()
    brush.paint("%%", Keyword.Namespace)
    _end_of_line(brush)
    return True


def _comment(brush: Brush) -> bool:
    return any(brush.paint(regex, colour) for regex, colour in _COMMENTS)


def _end_of_line(brush: Brush) -> None:
    while brush.blanks() or _comment(brush):
        pass
    brush.paint(r"[^\n]+", Text)
    brush.paint(r"\n", Whitespace)


def _declaration(brush: Brush) -> None:
    is_indented = brush.blanks()
    if brush.block(_BLOCK_END) or _comment(brush):
        return
    if is_indented:
        brush.paint_to(brush.code_end("line"), CODE)
    elif brush.paint(r"%top(?=[ \t]*\{)", Keyword):
        brush.blanks()
        brush.braces(CODE)
    elif brush.paint(r"%[xXsS]\w*", Keyword):
        _arguments(brush, Name.Label)
    elif brush.paint(r"%[A-Za-z][\w-]*", Keyword):
        _arguments(brush, Name.Attribute)
    elif brush.paint(r"[^\W\d][\w-]*", Name.Variable):
        brush.blanks()
        while brush.sees(r"\S") and not brush.sees(r"(?<=\s)/[*/]"):
            _pattern(brush)
            brush.blanks()
    else:
        brush.paint(r"#[^\n]*", Comment.Single)


def _arguments(brush: Brush, colour: object) -> None:
    while brush.sees(r"[^\n]"):
        brush.paint_first([(r"[^\S\n]+", Whitespace), *_ARGUMENTS, (r'[^\s="]+', colour)])


def _line_of_rules(brush: Brush, follows_a_rule: bool) -> bool:
    """Whether it is a rule, or opens a scope."""
    is_indented = brush.blanks()
    if brush.block(_BLOCK_END) or _comment(brush) or not brush.sees(r"\S"):
        return False
    if is_indented and brush.choice.language == "python" and brush.paint(_HASH_COMMENT, Comment.Single):
        return False
    if is_indented and not follows_a_rule:
        brush.paint_to(brush.code_end("balanced line"), CODE)
        return False
    if brush.paint(r"\}|\{(?=[ \t]*(?:\n|/[*/]))", Punctuation):
        return True
    if brush.paint(_CONDITIONS, Name.Label) and brush.paint(r"\{(?![\w-]+\})|[ \t]+\{(?=\s*?\n|\s*/[*/])", Punctuation):
        brush.blanks()
        if _comment(brush):
            return True
    _pattern(brush)
    brush.blanks()
    if not brush.paint(r"\|", Operator) and not brush.block(r"%\}"):
        brush.paint_to(brush.code_end("balanced line"), CODE)
    return True


def _pattern(brush: Brush) -> None:
    end, ignored = pattern_extent(brush.rest)
    while brush.position < end:
        if stop := ignored.get(brush.position):
            brush.paint_to(stop, Whitespace if brush.sees(r"\s") else Comment.Multiline)
        else:
            brush.paint_first(_PATTERN, end)
