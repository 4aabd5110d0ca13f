"""One scan, a token at a time: find the longest match, run its action, go on."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from toolkit.runtime.input_errors import InputError
from toolkit.runtime.scanning.automaton import DEFAULT_RULE, Automaton, StartState
from toolkit.runtime.scanning.buffer import Buffer
from toolkit.runtime.trees.tokens import END, FIRST_CHARACTER, INVALID, SKIP, WHOLE_TEXT
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.documents import Document, Span
from toolkit.text.wording import quoted

MEMO_SIZE = 50_000  # distinct texts remembered in one scan
_LONG_BACKUP = 32  # giving back more characters than this switches to the linear-time walk
_STALL_LIMIT = 300_000  # actions in a row that bring the scanner no further


class Actions(NamedTuple):
    """The functions made from a .l file's code, for one scan."""

    rules: Mapping[int, Callable[[], Any]]
    values: Mapping[int, Callable[[str], Any]]  # the yylval of a rule without side effects
    on_entry: Callable[[], Any] | None


class Reject(BaseException):
    """Raised by REJECT. Like the next one, it passes through an action's `except Exception`."""


class Terminate(BaseException):
    """Raised by yyterminate()."""


class _Unset:
    def __repr__(self) -> str:
        return "<yylval is not set>"

    def __bool__(self) -> bool:
        return False


UNSET = _Unset()


class Scanner:
    """`names` is the namespace of the spec's code, where yytext, yylval and the others live."""

    def __init__(self, automaton: Automaton, names: dict[str, Any], is_filter: bool) -> None:
        self.automaton = automaton
        self.tables = automaton.tables
        self.names = names
        self.is_filter = is_filter
        self.actions = Actions({}, {}, None)
        self.buffer = Buffer(names["yyin"], keep_text=not is_filter)
        self.condition = "INITIAL"
        self.origins = automaton.starts["INITIAL"]
        self.start = 0  # the offset of yytext in the document
        self.more = False
        self.scanning = False
        self.observe: Callable[[StartState, str, int, int, int], None] | None = None  # told of each match
        self.last_parsed: Callable[[], Span | None] = lambda: None
        self._matches: dict[StartState, dict[str, tuple[int, int, int, bool]]] = {
            origin: {} for pair in automaton.starts.values() for origin in pair
        }
        self._stalls = 0
        self._said_last_word = False

    def lex(self) -> Any:
        """Run actions until one returns something. END, or another false value, ends the input."""
        names, kinds, rules = self.names, self.tables.kinds, self.actions.rules
        names["yylval"] = UNSET
        choices: list[tuple[int, int]] = []
        self.scanning = True
        try:
            if self.actions.on_entry and (kind := self.actions.on_entry()) is not None:
                return kind
            while True:
                buffer = self.buffer
                if choices:
                    rule, length = choices.pop()
                else:
                    rule, length = self._match(buffer)
                    if rule < 0:
                        if (kind := self._end_of_input()) is not None:
                            return kind
                        continue
                    origin = self.origins[buffer.at_line_start]
                    window, pos, is_best = buffer.text, buffer.pos, True
                    prefix = names["yytext"] if self.more else ""
                    if not self.more:
                        self.start = buffer.base + pos
                if self.observe:
                    self.observe(origin, window, pos, rule, length)
                self.more = False
                buffer.pos += length
                matched = window[pos : pos + length]
                text = names["yytext"] = prefix + matched
                names["yyleng"] = len(text)
                if length:
                    buffer.at_line_start = matched[-1] == "\n"
                if buffer.base + pos > buffer.frontier:
                    buffer.frontier, self._stalls = buffer.base + pos, 0
                else:
                    self._stall()
                if self.tables.counts_lines:
                    self.count_lines()
                if rule in rules:
                    try:
                        kind = rules[rule]()
                    except Reject:
                        if is_best:
                            choices, is_best = self.automaton.candidates(origin.state, window, pos)[1:], False
                            choices.reverse()
                        self.unread(window[pos : pos + min(length, len(names["yytext"]) - len(prefix))])
                        continue
                elif rule == DEFAULT_RULE:
                    kind = self._default(text)
                else:
                    kind = kinds[rule]
                    if kind == WHOLE_TEXT:
                        kind = text
                    elif kind == FIRST_CHARACTER:
                        kind = text[:1]
                if kind is not None and kind != SKIP:
                    return kind
                if choices:
                    choices = []
        except Terminate:
            return END
        except Exception as error:
            if not isinstance(error, ToolkitError) and not self.is_filter:
                error.add_note(
                    f"while scanning {quoted(str(names['yytext']))}, at {Span(*self.buffer.place(self.start))}"
                )
            raise
        finally:
            self.scanning = False

    def _match(self, buffer: Buffer) -> tuple[int, int]:
        """The rule that wins at the scanning position and its token's length; -1 at the end of the input."""
        while True:
            origin = self.origins[buffer.at_line_start]
            text, start = buffer.text, buffer.pos
            if start < buffer.doubt:
                rule, length, stop, hungry = self.automaton.longest_avoiding(
                    buffer.dead_ends, origin.state, text, start
                )
            elif origin.step and (found := origin.step.match(text, start)):
                after_blanks, stop = found.span(1)
                if after_blanks > start:
                    start = buffer.pos = after_blanks
                    buffer.at_line_start = text[start - 1] == "\n"
                    self.more = False
                known, reached = self._matches[origin], found[1]
                if reached not in known:
                    if len(known) > MEMO_SIZE or len(reached) > _LONG_BACKUP * 32:
                        known.clear()
                    known[reached] = self.automaton.longest(origin.state, reached)
                rule, length, _, hungry = known[reached]
            else:
                origin.count_match()
                rule, length, stop, hungry = self.automaton.longest(origin.state, text, start)
            if stop == len(text):
                if (hungry or start == stop) and self.fill():
                    continue
                if start == stop:
                    return -1, 0
            if stop - start - length > _LONG_BACKUP:
                buffer.doubt = max(buffer.doubt, stop)
            if rule == DEFAULT_RULE and origin.unmatched and (found := origin.unmatched.match(text, start)):
                length = found.end() - start
            return rule, length

    def _default(self, text: str) -> str | None:
        if self.is_filter and self.tables.echoes:
            self.names["yyout"].write(text)
            return None
        where = "" if self.condition == "INITIAL" else f" in start condition {self.condition}"
        error = self.error(f"no rule matches {quoted(text)}{where}")
        if terminals := self.tables.terminals:
            help = f"with no .l file, the input is made of the terminals themselves:  {'  '.join(terminals[:40])}"
            error = self.error(f"{quoted(text)} is no terminal of the grammar", help)
        if self.is_filter:
            raise error
        self.names["yylval"] = error
        return INVALID

    def _end_of_input(self) -> Any:
        """What to return at the end of the input, or None if there is more to scan after all."""
        names, buffer, condition = self.names, self.buffer, self.condition
        names["yytext"], names["yyleng"] = "", 0
        self.more = False
        self.start = buffer.base + buffer.pos
        if "yywrap" in names and not names["yywrap"]():
            self._stall()
            self.buffer.ended = False
            return None
        rule = self.tables.end_rules.get(condition, DEFAULT_RULE)
        if rule not in self.actions.rules or self._said_last_word:
            self._said_last_word = False
            return END
        self._stall()
        if self.observe:
            self.observe(self.origins[0], buffer.text, buffer.pos, rule, 0)
        kind = self.actions.rules[rule]()
        moved_on = self.buffer is not buffer or self.condition != condition
        if moved_on or names["yyin"] is not buffer.file or not buffer.ended or buffer.pos < len(buffer.text):
            return kind
        self._said_last_word = bool(kind) and rule in self.tables.last_words
        return END if kind is None else kind

    def _stall(self) -> None:
        self._stalls += 1
        if self._stalls > _STALL_LIMIT:
            raise self.error(
                "the scanner is stuck: its actions keep running, and it gets no further",
                "after yyless(0), unput() or an empty match, the same rule matches again unless a BEGIN intervenes",
            )

    def fill(self) -> bool:
        """Read more of `yyin`, which an action may have changed. False at its end."""
        buffer = self.buffer
        self.count_lines()
        if self.names["yyin"] is not buffer.file:
            if buffer.pos < len(buffer.text):
                return False  # the old file's last token comes first
            buffer.restart(self.names["yyin"])
        if flush := getattr(self.names["yyout"], "flush", None):
            flush()  # whoever types the next line should see the answer to the last one
        return buffer.fill()

    def count_lines(self) -> None:
        if self.tables.counts_lines:
            buffer = self.buffer
            self.names["yylineno"] += buffer.text.count("\n", buffer.counted, buffer.pos)
            buffer.counted = buffer.pos

    def unread(self, text: str) -> None:
        self.count_lines()
        if self.tables.counts_lines:
            self.names["yylineno"] -= text.count("\n")
        self.buffer.unread(text)

    def error(self, message: str, help: str = "") -> InputError:
        """An error at the current token."""
        if not self.is_filter:
            span = None if self.scanning else self.last_parsed()
            return InputError(Diagnostic(message, span or Span(*self.buffer.place(self.start)), help))
        # A filter keeps no more of its input than the window, so the lines before it are left blank.
        buffer = self.buffer
        lines_before = "\n" * buffer.lines_dropped
        window = Span(Document(lines_before + buffer.text, buffer.document.name), len(lines_before), 0)
        return InputError(Diagnostic(message, window.part(max(self.start - buffer.base, 0), buffer.pos), help))
