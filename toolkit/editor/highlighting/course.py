"""The colours of a grammar with arrows: whatever heads a rule is a nonterminal, and other words are terminals."""

from __future__ import annotations

import re

from pygments.token import Comment, Keyword, Name, Operator, Punctuation, String, Text, Whitespace

from toolkit.editor.highlighting.brush import BLOCK_COMMENT, Brush
from toolkit.spec.course.marks import ARROW, labels

_PRIMES = "'’′´ʼ"
_BRACKETED = r"<[^\W\d][\w '’-]*(?<! )>"
_HEAD = rf"(?:<[^<>\n]+>|[^\s|∣]{{1,200}}?(?=[^\S\n]*{ARROW})|[\w{_PRIMES}-]++)(?=[^\S\n]*(?:{ARROW}|=))"
_WORD = rf"\w+(?>(?:[-.]\w+)*)[{_PRIMES}]*"
_CAPITAL = rf"[A-Z]\d*[{_PRIMES}]*"
_EMPTY = r"(?:[εϵ]|eps|epsilon|%empty)(?!\w)|[λΛ](?=[^\S\n]*(?:[|\n]|\Z))"
_BESIDE_WORDS = [
    (r"[^\S\n]+", Whitespace),
    (BLOCK_COMMENT, Comment.Multiline),
    (_EMPTY, Keyword.Constant),
    (r"""'(?>(?:\\.|[^'\\\s])+)'|"(?!\s)(?>(?:\\.|[^"\\\n])+)(?<!\s)\"""", String),
    (rf"[|∣]|{ARROW}", Operator),
    (_BRACKETED, Name),
    (r"[^\w\s]", Punctuation),
]


def is_course(text: str) -> bool:
    """A %% line means bison's notation. So does a colon before any arrow, unless it is that of a title."""
    text = re.sub(rf"(?m){BLOCK_COMMENT}|^[ \t]*(?://|#).*", "", text)
    if re.search(r"(?m)^[ \t]*%[%{]", text):
        return False
    arrow = re.search(rf"(?m)^[ \t]*{_HEAD}", text)
    colon = re.search(r"(?m)^[ \t]*[\w.'-]++(?:\([\w ,]*\))?\s*+:(?!:?=)", text)
    if not colon or (arrow and arrow.start() <= colon.start()):
        return True
    return bool(arrow or labels(text)) and not re.search(r"[;}]\s*\Z", text)


def paint_course(brush: Brush) -> None:
    text = brush.document.text
    numbers = labels(text)
    starts = [0, *(each.end() for each in re.finditer("\n", text))]
    head = re.compile(rf"[^\S\n]*({_HEAD})")
    heads = {found[1] for start in starts if (found := head.match(text, numbers.get(start, start)))}
    may_be_glued = all(re.fullmatch(_CAPITAL, each) for each in heads)
    is_title = bool(heads)
    while not brush.is_done:
        brush.paint_to(numbers.get(brush.position, 0), Name.Label)
        while brush.blanks() or brush.paint(BLOCK_COMMENT, Comment.Multiline):
            pass
        if brush.paint(r"(?://|#)[^\n]*", Comment.Single) or brush.paint(r"%(?!empty)[A-Za-z]+", Keyword):
            pass
        elif brush.paint(_HEAD, Name.Function):
            is_title = False
            brush.blanks()
            brush.paint(f"{ARROW}|=", Operator)
        elif is_title:
            brush.paint(r"[^\n]+", Text)
        while brush.sees(r"[^\n]"):
            _symbol(brush, heads, may_be_glued)
        brush.paint(r"\n", Whitespace)


def _symbol(brush: Brush, heads: set[str], may_be_glued: bool) -> None:
    word = brush.sees(_WORD)
    if not word or brush.sees(_EMPTY):
        brush.paint_first(_BESIDE_WORDS)
    elif word[0] in heads:
        brush.paint_to(word.end(), Name)
    elif may_be_glued and not heads.isdisjoint(re.findall(_CAPITAL, word[0])):
        for part in re.finditer(f"{_CAPITAL}|[^A-Z]+", word[0]):
            brush.paint_to(word.start() + part.end(), Name if part[0] in heads else Name.Constant)
    else:
        brush.paint_to(word.end(), Name.Constant)
