"""The error for an input that has two readings: where, and both of them, down to what they share.

1 + 2 + 3        [e: [e: 1 + 2] + 3]        [e: 1 + [e: 2 + 3]]
"""

from __future__ import annotations

from itertools import pairwise

from toolkit.runtime.parsing.glr.forest import Fork, Way
from toolkit.runtime.parsing.tables import ParserTables, ShiftReduceTables
from toolkit.runtime.parsing.window import Window
from toolkit.runtime.trees.tokens import END
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.wording import visible

_LONGEST_STRETCH = 8  # tokens that both readings take alike; the middle of a longer one is left out
_MOST_WORDS_SHOWN = 120


def explain_ambiguity(
    tables: ParserTables, moves: ShiftReduceTables, tokens: Window, root: Fork, tied: Fork
) -> Diagnostic:
    while len(tied.ways) < 2:  # on a cycle, whose way out is further down
        tied = max(tied.ways[0], key=lambda each: (bool(each.ways), each.stop - each.start))
    one, other = (tied.best if tied.best and len(tied.best) > 1 else tied.ways)[:2]
    symbol = _symbol_around(root, tied)
    readings = [_unfolded(symbol, tied, way) for way in (one, other)]
    shared = set(readings[0]) & set(readings[1]) - set(_path(symbol, tied))
    shown = [_bracketed(moves, tokens, each, shared, shows_lists=False) for each in readings]
    if shown[0] == shown[1]:
        shown = [_bracketed(moves, tokens, each, shared, shows_lists=True) for each in readings]
    name = moves.rules[symbol.ways[0][0].rule][0] if symbol.state else tables.start
    lines = [say("one reading:  {reading}", reading=shown[0]), say("another:      {reading}", reading=shown[1])]
    if tied.state:
        lines.append(say("to choose, give both rules a %dprec, or use precedence or %longest"))
    else:
        lines.append(say("to choose, use precedence, as with %left, or %longest"))
    stop = symbol.stop - 1 if symbol.stop and tokens.kind(symbol.stop - 1) == END else symbol.stop
    message = say("the input is ambiguous: this {name} has more than one reading", name=name)
    return Diagnostic(message, tokens.span(symbol.start, stop), "\n".join(lines))


def _path(origin: Fork, goal: Fork) -> list[Fork]:
    """A shortest one, from the goal back up."""
    parents: dict[Fork, Fork | None] = {origin: None}
    reached = [origin]
    for fork in reached:
        for child in (each for way in fork.best or fork.ways for each in way if each not in parents):
            parents[child] = fork
            reached.append(child)
    path = [goal]
    while parent := parents[path[-1]]:
        path.append(parent)
    return path


def _symbol_around(root: Fork, tied: Fork) -> Fork:
    return next((each for each in _path(root, tied) if each.state), root)


def _unfolded(symbol: Fork, tied: Fork, way: Way) -> list[Fork | tuple[Fork, int]]:
    """Each fork of one reading as it opens; and as a symbol closes, it and its rule."""
    path = _path(symbol, tied)
    taken = {fork: next(each for each in fork.ways if child in each) for child, fork in pairwise(path)}
    taken[tied] = way
    found: list[Fork | tuple[Fork, int]] = []
    pending: list[Fork | tuple[Fork, int]] = [symbol]
    while pending:
        found.append(fork := pending.pop())
        if isinstance(fork, Fork) and fork.ways:
            parts = taken.pop(fork, fork.ways[0])
            if fork.state:
                pending.append((fork, parts[0].rule))
            pending += parts[::-1]
    return found


def _bracketed(
    moves: ShiftReduceTables,
    tokens: Window,
    reading: list[Fork | tuple[Fork, int]],
    shared: set[Fork | tuple[Fork, int]],
    shows_lists: bool,
) -> str:
    """`shows_lists` is for the helpers of EBNF too, which make no node."""
    names = {state: name for row in moves.gotos for name, state in row.items()}
    is_whole = isinstance(reading[0], Fork) and not reading[0].state
    words: list[str] = []
    opened: list[int] = []  # where each open symbol starts among the words
    for item in reading:
        if isinstance(item, Fork):
            if item.state and item.ways:
                opened.append(len(words))
            elif item.state in names and is_whole:  # no bracket around it would tell what it is
                words.append(f"[{names[item.state]}: {' '.join(_words_of(tokens, item)) or 'ε'}]")
            elif not item.ways:
                words += _words_of(tokens, item)
            continue
        (symbol, rule), first = item, opened.pop()
        head, _, label = moves.rules[rule]
        if symbol in shared:
            words[first:] = _words_of(tokens, symbol)
        elif label or shows_lists:
            words[first:] = [f"[{label or head}:", *(words[first:] or ["ε"])]
            words[-1] += "]"
    if len(words) > _MOST_WORDS_SHOWN:
        words[_MOST_WORDS_SHOWN // 2 : -_MOST_WORDS_SHOWN // 2] = ["…"]
    return " ".join(words)


def _words_of(tokens: Window, fork: Fork) -> list[str]:
    def words(start: int, stop: int) -> list[str]:
        found = map(tokens.token, range(start, stop))
        return [visible(each.text.strip() or each.kind) for each in found if each.kind != END]

    if fork.stop - fork.start <= _LONGEST_STRETCH:
        return words(fork.start, fork.stop)
    return [*words(fork.start, fork.start + 3), "…", *words(fork.stop - 3, fork.stop)]
