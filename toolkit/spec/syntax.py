"""Runs a Lark grammar over a piece of a spec.

Lark parses; the tokens are cut here, among those that the parser can take next. That lets a grammar
`%declare` tokens that no regex can match, such as a block of code, and keeps Lark's messages from users.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cache
from io import BytesIO
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import lark

from toolkit.host import cache as user_cache
from toolkit.text import limits
from toolkit.text.catalogue import to_say, translated
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span
from toolkit.text.limits import Limit

_STACK_PER_LEVEL = 5  # entries of Lark's stack for one level of nesting, at most

Node = lark.Tree[lark.Token]
Leaf = lark.Token
Matcher = Callable[[Span], int | None]  # from the rest of the text to the length of the token that opens it
Explainer = Callable[[Span, Collection[str], list[Leaf]], SpecError]  # the rest, what could come, what came
_Rivals = list[list[tuple[str, re.Pattern[str] | None]]]


class _NoLexer(lark.lexer.Lexer):
    """Spares Lark the making of a lexer that would not be used."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, *arguments: object) -> Iterator[Leaf]:
        return iter(())


class _Terminal(NamedTuple):
    name: str
    priority: int = 0
    pattern: str | None = None  # none if it is declared


@cache
def _load(grammar: str) -> tuple[lark.Lark, dict[str, _Terminal]]:
    parser = _lark_of(Path(__file__).parent / grammar)
    return parser, {
        each.name: _Terminal(each.name, each.priority, each.pattern.to_regexp()) for each in parser.terminals
    }


def _lark_of(path: Path) -> lark.Lark:
    """To make its tables takes Lark longer than to read a small spec, so they are kept."""
    rules = path.read_text("utf-8")
    key = user_cache.OwnFile(path.name, "lark", rules)
    if saved := user_cache.fetch(key):
        loaded: lark.Lark = lark.Lark.load(BytesIO(saved))
        return loaded
    parser, file = lark.Lark(rules, parser="lalr", lexer=_NoLexer), BytesIO()
    parser.save(file)
    user_cache.store(key, file.getvalue())
    return parser


@cache
def _by_priority(grammar: str, names: tuple[str, ...]) -> _Rivals:
    """These terminals and the ignored ones, in groups of equal priority, the highest first."""
    parser, terminals = _load(grammar)
    ranked = [terminals.get(name, _Terminal(name)) for name in [*names, *parser.lexer_conf.ignore]]
    ranked.sort(key=lambda each: (each.priority, each.name), reverse=True)
    return [
        [(name, re.compile(pattern) if pattern else None) for name, _, pattern in rivals]
        for _, rivals in groupby(ranked, lambda each: each.priority)
    ]


def parse(
    grammar: str,
    span: Span,
    explain: Explainer,
    declared: Mapping[str, Matcher] | None = None,
    ignored: Mapping[int, int] | None = None,
    without: Collection[str] = (),
    nesting: Limit = limits.PATTERN_NESTING,
) -> Node:
    """Parses `span` by the .lark file `grammar`. The token of highest priority wins, then the longest.

    `declared` finds the tokens that have no regex, `ignored` maps offsets to where to go on, and the tokens named in
    `without` are never cut.
    """
    parser, terminals = _load(grammar)
    text, position = span.document.text, span.start
    matchers = declared or {}
    machine: Any = parser.parse_interactive("")
    taken: list[Leaf] = []
    highest_stack = 100 + _STACK_PER_LEVEL * nesting.value  # the readers count exactly; this only stops early
    choices: dict[int, tuple[str, ...]] = {}  # by state

    def possible() -> tuple[str, ...]:
        state = machine.parser_state.position
        if state not in choices:
            tokens = (name for name in machine.choices() if name in terminals or name in matchers)
            choices[state] = tuple(name for name in tokens if name not in without)
        return choices[state]

    def next_token() -> tuple[str, int]:
        winner, longest = "", position
        for rivals in _by_priority(grammar, possible()):
            for name, regex in rivals:
                if regex is None:
                    end = position + (matchers[name](Span(span.document, position, span.end)) or 0)
                elif found := regex.match(text, position, span.end):
                    end = found.end()
                else:
                    continue
                if end > longest:
                    winner, longest = name, end
            if winner:
                return winner, longest
        raise explain(span._replace(start=position), possible(), taken)

    def feed(name: str, end: int) -> Node:
        leaf = Leaf(name, text[position:end], position, end_pos=end)
        try:
            result: Node = machine.parser_state.feed_token(leaf, name == "$END")
        except lark.UnexpectedToken:
            raise explain(span._replace(start=position), machine.choices(), taken) from None
        if len(machine.parser_state.state_stack) > highest_stack:
            raise too_deep(Span(span.document, position, end), nesting, to_say("this nests more than {limit} deep"))
        taken.append(leaf)
        return result

    while position < span.end:
        if ignored and position in ignored:
            position = ignored[position]
            continue
        name, end = next_token()
        if name not in parser.lexer_conf.ignore:
            feed(name, end)
        position = end
    if "_NL" in machine.choices():  # the last line needs no line end
        feed("_NL", position)
    return feed("$END", position)


def too_deep(span: Span, limit: Limit, message: str) -> SpecError:
    return spec_error(translated(message).format(limit=limit.value), span, limit.help())


def span_of(leaf: Leaf | Node, within: Span) -> Span:
    assert isinstance(leaf, Leaf) and leaf.start_pos is not None and leaf.end_pos is not None
    return Span(within.document, leaf.start_pos, leaf.end_pos)


def nodes(node: Node) -> Iterator[Node]:
    return (child for child in node.children if isinstance(child, lark.Tree))


def leaves(node: Node, *kinds: str) -> list[Leaf]:
    """The tokens directly under a node: all of them, or those of the given kinds."""
    return [each for each in node.children if isinstance(each, Leaf) and (not kinds or each.type in kinds)]


def still_open(tokens: list[Leaf], openers: Collection[str], closers: Collection[str]) -> list[Leaf]:
    """The brackets among these tokens that nothing has closed, the innermost last."""
    opened: list[Leaf] = []
    for leaf in tokens:
        if leaf.type in openers:
            opened.append(leaf)
        elif leaf.type in closers and opened:
            opened.pop()
    return opened


def first_word(rest: Span) -> Span:
    """The word or the sign that opens `rest`, for a caret."""
    found = re.compile(r"%?\w[\w-]*|\S|").match(rest.document.text, rest.start, rest.end)
    assert found
    return rest._replace(end=found.end())
