"""The fast way through an input: many tokens from one `findall`, and `Scanner.lex` for those in between."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress
from operator import itemgetter
from typing import Any

from toolkit.runtime.input_errors import InputError
from toolkit.runtime.scanning.automaton import StartState
from toolkit.runtime.scanning.scanner import MEMO_SIZE, UNSET, Scanner
from toolkit.runtime.trees.tokens import END, FIRST_CHARACTER, INVALID, SKIP, WHOLE_TEXT, Batch, RegexRun

_SHORT_RUN = 6  # fewer tokens than this do not repay the set-up of a run
_LONGEST_WAIT = 64
_VARIED = 0.15  # the share of new texts in a run
_first = itemgetter(0)


class _Kinds(dict[str | int, str]):
    """The kind of each distinct text, found once. Keywords are thus a look-up, not a part of the regex.

    Where texts seldom repeat, as strings and numbers do, their first character stands for them if it settles the rule.
    """

    def __init__(self, scanner: Scanner, origin: StartState) -> None:
        self._rule_of = scanner.automaton.rule_of
        self._state = origin.state
        self._kinds = scanner.tables.kinds
        self._converters = scanner.actions.values
        self.converted: dict[str, Any] = {}
        self.skips = False
        self._rule_after = scanner.automaton.rule_after
        self._by_first: dict[str, int] = {}
        self._are_varied = False

    def of(self, texts: list[str]) -> list[str]:
        keys = map(self._by_first.get, map(_first, texts), texts) if self._are_varied else texts
        known = len(self)
        kinds = list(map(self.__getitem__, keys))
        self._are_varied |= len(self) - known > _VARIED * len(texts) > 100
        return kinds

    def __missing__(self, text: str) -> str:
        rule = self._rule_of(self._state, text)
        kind = self._kinds[rule]
        if kind == SKIP:
            self.skips = True
        elif kind == WHOLE_TEXT:
            kind = text
        elif kind == FIRST_CHARACTER:
            kind = text[0]
        if rule in self._converters:
            self.converted[text] = self._converters[rule](text)
        elif kind == self._kinds[rule] and self._rule_after(self._state, text[0]) == rule:
            self._by_first[text[0]], self[rule] = rule, kind
        self[text] = kind
        return kind


def batches(scanner: Scanner, use_runs: bool = True) -> Iterator[Batch]:
    """All the tokens, down to one of kind END. None of the batches is empty."""
    names = scanner.names
    memos: dict[StartState, _Kinds] = {}
    use_runs = use_runs and scanner.actions.on_entry is None
    wait = patience = 0
    while True:
        try:
            kind = scanner.lex()
        except InputError as error:  # from yyerror(): the scan can go on
            kind, names["yylval"] = INVALID, error
        place = scanner.buffer.place(scanner.start)
        if not kind:
            break
        texts, value = [names["yytext"]], names["yylval"]
        kinds = [kind if type(kind) is str else _name_of(kind, names)]
        yield kinds, texts, texts if value is UNSET else [value], place
        if wait:
            wait -= 1
        elif use_runs:
            run = _run(scanner, memos)
            if run:
                yield run
            if run and len(run[0]) >= _SHORT_RUN:
                patience = 0
            else:
                wait = patience = min(2 * patience + 1, _LONGEST_WAIT)
    texts = [""]
    yield [END], texts, texts, (place[0], place[2], place[2])


def until_failure(scanner: Scanner, use_runs: bool = True) -> Iterator[Batch]:
    """`batches`, with an action's exception as a last token: an earlier syntax error then comes first."""
    try:
        yield from batches(scanner, use_runs)
    except (Exception, SystemExit) as error:
        yield [INVALID], [""], [error], scanner.buffer.place(scanner.start)


def _run(scanner: Scanner, memos: dict[StartState, _Kinds]) -> Batch | None:
    """The tokens from here to the first one with a side effect, or to the end of the window."""
    buffer = scanner.buffer
    origin, window, start = scanner.origins[0], buffer.text, buffer.pos
    if not origin.run or scanner.more or start < buffer.doubt or start == len(window):
        return None
    if len(window) - start > 1 << 15:  # what the regex swallows is copied, so keep it small
        window = window[start : start + (1 << 15)]
        start = 0
    shift = buffer.pos - start
    texts = origin.run.findall(window, start)
    texts.pop()  # the empty match at the very end
    end = shift + len(window) - len(texts.pop())  # the last text may be unfinished
    if origin not in memos or len(memos[origin]) > MEMO_SIZE:
        memos[origin] = _Kinds(scanner, origin)
    memo = memos[origin]
    try:
        kinds = memo.of(texts)
    except Exception:
        return None  # a value cannot be computed: its action will fail when its turn comes
    run = RegexRun(origin.run, window, start, buffer.document, buffer.base + shift)
    if end > buffer.pos:
        buffer.pos = end
        buffer.at_line_start = buffer.text[end - 1] == "\n"
    if memo.skips:
        run.kept = bytes(map(SKIP.__ne__, kinds))
        kinds, texts = list(compress(kinds, run.kept)), list(compress(texts, run.kept))
    values = list(map(memo.converted.get, texts, texts)) if memo.converted else texts
    return (kinds, texts, values, run) if kinds else None


def _name_of(kind: Any, names: dict[str, Any]) -> str:
    """Kinds are strings, also where the spec numbers them as C does: `NUM = 258`, then `return NUM`."""
    if hasattr(kind, "name"):
        return str(kind.name)
    named = (name for name, value in names.items() if name.isupper() and type(value) is type(kind) and value == kind)
    return next(named, str(kind))
