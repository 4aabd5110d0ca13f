"""The Python engine's shortcut: many matches from one `findall`, and `Scanner.lex` for those in between.

It is taken only for a private scanner, whose state no code can see or change between two tokens. Even then, an action
with a side effect runs only when its token is asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import compress, count
from operator import itemgetter
from typing import Any, NoReturn

from toolkit.runtime.namespace import bound_to
from toolkit.runtime.scanning.automaton import StartState
from toolkit.runtime.scanning.scanner import UNSET, Scanner
from toolkit.runtime.trees.tokens import END, FIRST_CHARACTER, SKIP, WHOLE_TEXT, RegexRun, Token

_SHORT_RUN = 6  # fewer matches than this do not repay the set-up of a run
_LONGEST_WAIT = 64
_LONGEST_RUN = 1 << 15  # characters; what the regex swallows is copied
_VARIED = 0.15  # the share of new texts in a run
_SHARED_MEMO = 500  # distinct texts remembered from one scan to the next...
_OWN_MEMO = 50_000  # ...and within one
_first = itemgetter(0)


class _Outcomes(dict[str | int, Any]):
    """For each distinct text, its kind, or the number of the rule whose action must run. Keywords are thus a look-up.

    Where texts seldom repeat, as strings and numbers do, their first character stands for them if it settles the rule.
    """

    def __init__(self, scanner: Scanner, origin: StartState) -> None:
        self._automaton, self._state = scanner.automaton, origin.state
        # They need only builtins, and this memo must not keep one run's variables alive.
        self._converters = {rule: bound_to({}, each) for rule, each in scanner.converters.items()}
        self._by_first: dict[str, int] = {}
        self._are_varied = False
        self.converted: dict[str, Any] = {}
        self.skips = self.acts = False

    def of(self, texts: list[str]) -> list[Any]:
        keys = map(self._by_first.get, map(_first, texts), texts) if self._are_varied else texts
        known = len(self)
        outcomes = list(map(self.__getitem__, keys))
        self._are_varied |= len(self) - known > _VARIED * len(texts) > 100
        return outcomes

    def __missing__(self, text: str) -> str | int:
        rule = self._automaton.rule_of(self._state, text)
        outcome = same_for_all = self._automaton.tables.kinds.get(rule, rule)
        if outcome == rule:
            self.acts = True
        elif outcome == SKIP:
            self.skips = True
        elif outcome == WHOLE_TEXT:
            outcome = text
        elif outcome == FIRST_CHARACTER:
            outcome = text[0]
        if rule in self._converters and outcome != rule:
            self.converted[text] = self._converters[rule](text)
        elif outcome == same_for_all and self._automaton.rule_after(self._state, text[0]) == rule:
            self[rule] = outcome
            self._by_first[text[0]] = rule
        self[text] = outcome
        return outcome


class RunScanner(Scanner):
    def groups(self) -> Iterator[Iterable[Token]]:
        memos: dict[StartState, _Outcomes] = {}
        wait = patience = 0
        while True:
            if wait:
                wait -= 1
            elif self.is_private and not self.context and not self.on_entry:  # which would be a paused action
                matches, group = self._cut_run(memos)
                if group is not None:
                    yield group
                wait = patience = 0 if matches >= _SHORT_RUN else min(2 * patience + 1, _LONGEST_WAIT)
            token = self.read()
            yield (token,)
            if token.kind == END:
                return

    def _cut_run(self, memos: dict[StartState, _Outcomes]) -> tuple[int, Iterable[Token] | None]:
        """How many matches come before one that only `lex` can take, or the end of the window; and their tokens."""
        buffer = self.buffer
        origin, first_origin = self.automaton.starts[self.condition_number]
        window, start = buffer.text, buffer.pos
        if not origin.run or self.more or self.unfinished or start < buffer.doubt or start == len(window):
            return 0, None
        if buffer.at_line_start and first_origin is not origin and window[start - 1 : start] not in ("", "\n"):
            return 0, None  # the regex tells a line's start by the text alone
        if len(window) - start > _LONGEST_RUN:
            window, start = window[start : start + _LONGEST_RUN], 0
        shift = buffer.pos - start
        texts = origin.run.findall(window, start)
        texts.pop()  # the empty match at the very end
        end = shift + len(window) - len(texts.pop())  # the last text may be unfinished
        if not texts:
            return 0, None
        memo = self._memo(origin, memos)
        try:
            outcomes = memo.of(texts)
        except Exception:
            return 0, None  # a value cannot be computed: its action will fail when its turn comes
        finally:
            if len(memo) > _SHARED_MEMO:
                origin.outcomes = None
        if self.notes_all:
            self.note_skipped(buffer.base + buffer.pos, buffer.base + end, self.condition_number)
        buffer.pos, buffer.at_line_start = end, buffer.text[end - 1] == "\n"
        run = RegexRun(origin.run, window, start, buffer.document, buffer.base + shift)
        run.scanned = self.gaps if buffer.document is self.noted_document else None
        if memo.acts:
            run.texts = texts
            return len(texts), self._acting(run, outcomes, texts, memo.converted)
        matches = len(texts)
        if memo.skips:
            run.kept = bytes(map(SKIP.__ne__, outcomes))
            outcomes, texts = list(compress(outcomes, run.kept)), list(compress(texts, run.kept))
        run.kinds, run.texts = outcomes, texts
        run.values = list(map(memo.converted.get, texts, texts)) if memo.converted else texts
        return matches, run if texts else None

    def _memo(self, origin: StartState, memos: dict[StartState, _Outcomes]) -> _Outcomes:
        if origin not in memos or len(memos[origin]) > _OWN_MEMO:
            shared = origin.outcomes
            memos[origin] = origin.outcomes = _Outcomes(self, origin) if shared is None else shared
        return memos[origin]

    def _acting(self, run: RegexRun, outcomes: list[Any], texts: list[str], values: dict[str, Any]) -> Iterator[Token]:
        """The actions here are self-contained. One that does anything unusual ends the run, and `lex` goes on."""
        names, actions = self.names, self.actions
        for index, outcome, text in zip(count(), outcomes, texts):
            if type(outcome) is str:
                if outcome != SKIP:
                    yield Token(outcome, text, values.get(text, text), run, index)
                continue
            names["yytext"], names["yyleng"], names["yylval"] = text, len(text), UNSET
            try:
                kind = actions[outcome]()
            except BaseException as error:
                self._hand_back(run, index, text, partial(_raise, error))
                return
            value = names["yylval"]
            if run.scanned and (kind is None or (self.dropped and kind and self._is_dropped(kind))):
                self.note_skipped(*run.span(index, len(text))[1:])
            if type(kind) is str and kind:
                yield Token(kind, text, text if value is UNSET else value, run, index)
            elif kind is not None or value is not UNSET:
                self._hand_back(run, index, text, partial(_give, kind))
                return

    def _is_dropped(self, kind: Any) -> bool:
        return type(kind) is str and kind in (self.dropped or ())

    def _hand_back(self, run: RegexRun, index: int, text: str, outcome: Callable[[], Any]) -> None:
        _, self.start, end = run.span(index, len(text))
        self.buffer.pos, self.buffer.at_line_start = end - self.buffer.base, text[-1] == "\n"
        self.unfinished = outcome


def _raise(error: BaseException) -> NoReturn:
    raise error


def _give(kind: Any) -> Any:
    return kind
