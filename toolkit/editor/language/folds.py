"""What folds: a comment, a token or a node of the tree that takes several lines, unless it is a mere list."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from toolkit.editor.language.reading import ParsedText
from toolkit.editor.service import Colour
from toolkit.runtime.trees.tokens import Token
from toolkit.runtime.trees.tree import Tree
from toolkit.text.documents import Span
from toolkit.text.fixes import start_of_line

_SEPARATORS = (";", ",")


class _Block(NamedTuple):
    """A node or a token, from its first visible character to its last."""

    name: str
    is_node: bool
    span: Span
    is_list: bool = False


def find_folds(parsed: ParsedText, stretches: Iterable[Colour]) -> list[Span]:
    """The longest that starts on each line. As in `} else {`, a line that opens a fold stays out of the one before."""
    spans = list(_nodes(parsed, parsed.tree)) if parsed.tree else []
    for span, kind in stretches:
        spans += _comments(span) if kind == "comment" else [span]
    by_line = {span.line: span for span in sorted(spans, key=lambda each: each.end) if span.line < span.end_line}
    return [
        span._replace(end=span.end - span.end_column) if span.end_line in by_line else span
        for _, span in sorted(by_line.items())
    ]


def _comments(stretch: Span) -> Iterator[Span]:
    """Another starts with the same sign as the first: after an empty line, or after a comment that follows code."""
    text, start = stretch.text, 0
    follows_code = not _opens_its_line(stretch)
    for cut in re.finditer(r"\n\s*", text):
        is_apart = cut[0].count("\n") > 1 or (follows_code and cut.start() == text.index("\n"))
        if is_apart and text[cut.end()] == text[0]:
            yield stretch.part(start, cut.start())
            start = cut.end()
    yield stretch.part(start, len(text))


def _opens_its_line(span: Span) -> bool:
    return not start_of_line(span).text.strip()


def _nodes(parsed: ParsedText, root: Tree) -> Iterator[Span]:
    done: list[_Block | None] = []  # for the children of the nodes to come, the first on top
    for item in reversed(list(root.walk())):
        if isinstance(item, Token):
            done.append(_token_block(parsed, item))
            continue
        children = [child for child in (done.pop() for _ in item.children) if child]
        if not children:
            done.append(None)
            continue
        span = children[0].span._replace(end=children[-1].span.end)
        is_tall = span.line < span.end_line
        is_list = is_tall and _is_list(item.symbol, children)
        done.append(_Block(item.symbol, True, span, is_list))
        if is_list:  # its items fold, even those that are lists, as a title and its lines are
            counts = Counter(child.name for child in children)
            yield from (child.span for child in children if child.is_list and counts[child.name] > 1)
        elif is_tall and item.symbol != "error":
            yield span
        if is_tall and item.symbol != "error":
            yield from _sections(children)


def _sections(children: list[_Block]) -> Iterator[Span]:
    """Those that a token such as `else` or `begin` opens, on a line of its own."""
    end = children[-1].span.end
    for before, child in reversed(list(pairwise(children))):
        if not child.is_node and child.span.column <= children[0].span.column and _opens_its_line(child.span):
            yield child.span._replace(end=end)
            end = before.span.end


def _token_block(parsed: ParsedText, token: Token) -> _Block | None:
    is_layout = not token.text[:1].strip() or token.text in _SEPARATORS
    if is_layout or not parsed.holds(token.span):
        return None
    return _Block(token.kind, False, token.span.part(0, len(token.span.text.rstrip())))


def _is_list(symbol: str, children: list[_Block]) -> bool:
    """Whether a later part starts a line, with no more indentation than the first, and is not just its closer."""
    first, *others = children
    is_enclosed = not first.is_node and not children[-1].is_node and children[-1].name != first.name
    for other in others:
        if other.span.column <= first.span.column and _opens_its_line(other.span):
            if first.is_node and (other.is_node or other.span.column < first.span.column):
                return True
            if other.name in (symbol, first.name) and not is_enclosed:
                return True
    return first.is_list and (not others or first.name == symbol)
