"""One scan, a token at a time: find the longest match, run its action, go on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import groupby
from typing import Any

from toolkit.runtime.input_errors import InputError
from toolkit.runtime.namespace import Names
from toolkit.runtime.scanning.automaton import DEFAULT_RULE, LONG_BACKUP, Automaton
from toolkit.runtime.scanning.buffer import Buffer, Starved
from toolkit.runtime.scanning.contextual import Contest, Context
from toolkit.runtime.scanning.gaps import KEPT_BY_YYMORE, NOTE, ONE_MATCH, Gaps
from toolkit.runtime.scanning.indentation import BLANKS, NEWLINE, Indentation, Lexeme
from toolkit.runtime.trees.tokens import END, FIRST_CHARACTER, INVALID, SKIP, WHOLE_TEXT, Token
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.documents import Document, Span
from toolkit.text.wording import quoted

_STALL_LIMIT = 300_000  # actions in a row that bring the scanner no further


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

    automaton_class = Automaton
    buffer_class = Buffer

    # Set only where they are needed, since a scan of a few characters must start quickly.
    condition = "INITIAL"
    converters: Mapping[int, Callable[[str], Any]] = {}  # for `RunScanner`: the yylval of a rule without side effects
    observe: Callable[[int, str, int, int, int], None] | None = None  # told of each match, on the Python engine
    supply: Iterator[Token] | None = None  # the tokens that a parser takes instead of this scanner's
    parser: Any = None  # the loop that is asking for tokens
    unfinished: Callable[[], Any] | None = None  # from `RunScanner`: what an action did, for `lex` to follow up
    context: Context | None = None  # under %option contextual, where there is a parser
    _ahead: tuple[str, dict[int, frozenset[int]]] | None = None  # a text, and what `Contest.best` has learnt of it
    cut_short: tuple[int, int] | None = None  # the offset and origin of the first match that lacked only more input
    input_ran_out = False  # an action's input() has met the end
    said_last_word = False
    piece: tuple[str, int, int] | None = None  # the text and offsets of the token in hand, if it is not the whole match

    # For `Token.leading`
    gaps: Gaps | None = None
    noted_document: Document | None = None
    notes_all = False
    dropped: frozenset[str] | None = None

    # For %option indent
    indentation: Indentation | None = None
    queue: list[Lexeme]  # the tokens that are due, last first

    def __init__(self, automaton: Automaton, names: Names, is_filter: bool, forgets: bool, is_private: bool) -> None:
        self.automaton, self.tables, self.dfa = automaton, automaton.tables, automaton.dfa
        self.names = names
        self.is_filter, self.forgets = is_filter, forgets
        self.is_private = is_private  # no code can see or change it between two tokens
        self.actions = automaton.no_actions  # by rule
        self.on_entry: Callable[[], Any] | None = None
        self.buffer = self.buffer_class(names["yyin"], forgets, self.tables.shares_yyin)
        self.condition_number = self.start = self.stalls = 0  # `start` is the offset of yytext in the input
        self.more = self.scanning = False

    def keep_gaps(self) -> None:
        self.noted_document = self.buffer.document
        self.gaps = gaps = Gaps(self.buffer.document, self.automaton)
        self.notes, self.notes_all = gaps.notes, not self.tables.is_replayable

    def count_as_skipped(self, kinds: Iterable[str]) -> None:
        """The tokens of these kinds are left out of the tree."""
        if self.gaps:
            self.dropped = self.gaps.dropped = frozenset(kinds)

    def note_skipped(self, start: int, end: int | None = None, sort: int = ONE_MATCH) -> None:
        """By default, up to the scanning position."""
        if self.buffer.document is self.noted_document:
            self.notes += NOTE.pack(start, self.buffer.base + self.buffer.pos if end is None else end, sort)

    def start_indentation(self) -> None:
        self.levels = [(0, 0)]  # the width of each open block's margin, and its length
        self.indentation, self.queue, self.prose_kinds = Indentation(self), [], frozenset(self.tables.prose_kinds)
        self.depth = 0  # of brackets
        self.width = 0  # of the current block's margin; negative if it has tabs
        self.line_start = self.buffer.base  # the offset after the last line end that counted
        self.line_is_open = False  # a token has come since
        self.margin_buffer = self.buffer  # the input that `line_start` is in

    def is_repeatable(self) -> bool:
        """Whether no one can tell when, or how often, its input is scanned."""
        return self.tables.is_pure and self.can_scan_twice()

    def can_scan_twice(self) -> bool:
        """Whether no one can tell how often, as long as yyerror() raises."""
        is_alone = self.is_private and self.tables.can_scan_twice and "yywrap" not in self.names
        return is_alone and type(self.buffer.file) is Document

    def groups(self) -> Iterator[Iterable[Token]]:
        """All the tokens. Each group is used up before the next is made; END and INVALID come alone, in a tuple."""
        while True:
            token = self.read()
            yield (token,)
            if token.kind == END:
                return

    def read(self) -> Token:
        """The next token. The value of an INVALID one is its InputError."""
        if not self.indentation:
            kind, text, value, start, end = self._read_match()
        else:
            kind, text, value, start, end = (
                self.queue.pop() if self.queue else self.indentation.lay_out(self._read_match())
            )
        document = self.buffer.document
        return Token(
            kind, text, value, (self.gaps if self.gaps and document is self.noted_document else document, start, end)
        )

    def _read_match(self) -> Lexeme:
        try:
            kind = self.lex()
            value = self.names["yylval"]
        except InputError as error:  # from yyerror(): the scan can go on
            kind, value = INVALID, error
        _, start, end = self.buffer.place(self.start)
        text = self.names["yytext"]
        if self.piece:
            (text, start, end), self.piece = self.piece, None
        if not kind:
            return END, "", "", end, end
        kind = kind if type(kind) is str else self.name_of(kind)
        if self.dropped and kind in self.dropped:
            self.note_skipped(start, end)
        return kind, text, text if value is UNSET else value, start, end

    def lex(self) -> Any:
        """Run actions until one returns something. END, or another false value, ends the input."""
        self.scanning = True
        try:
            if first_step := self.unfinished:
                self.unfinished = None
            else:
                self.names["yylval"], first_step = UNSET, self.on_entry
            kind = first_step() if first_step else None
            while kind is None:
                rule, length = self._noted_match() if self.notes_all else self._match()
                if rule < 0:
                    kind = self.end_of_input()
                elif (kind := self.take(rule, length)) is None or self.indentation:
                    kind = self._follow_up(rule, kind)
            return kind
        except Starved:
            self.unfinished = lambda: None  # so that yylval stays, and the code before the rules does not run again
            raise
        except Terminate:
            return END
        except Exception as error:
            self.annotate(error)
            raise
        finally:
            self.scanning = False

    def _noted_match(self) -> tuple[int, int]:
        """`_match` may pass over blanks on its way."""
        buffer, had_more = self.buffer, self.more
        before = buffer.base + buffer.pos
        match = self._match()
        if buffer.base + buffer.pos > before:
            if had_more:
                self.note_skipped(self.start, before, KEPT_BY_YYMORE)
            self.note_skipped(before, sort=self.condition_number)
        return match

    def _follow_up(self, rule: int, kind: Any) -> Any:
        """What a match gives in the end."""
        if kind is None and (self.notes_all or rule not in self.tables.kinds) and not self.more:
            self.note_skipped(self.start)
        if self.indentation and kind in (None, NEWLINE, "\n") and not self.piece:
            return self.indentation.after_match(kind)
        return kind

    def _match(self) -> tuple[int, int]:
        """The rule that wins at the scanning position and its token's length; -1 at the end of the input."""
        automaton, buffer, may_fill = self.automaton, self.buffer, True
        origins = automaton.starts[self.condition_number]
        while True:
            origin, text, start = origins[buffer.at_line_start], buffer.text, buffer.pos
            if start < buffer.doubt:
                best = self._best_in_context(origin.state) if self.context else None
                rule, length, stop, hungry = best or automaton.longest_avoiding(
                    buffer.dead_ends, origin.state, text, start
                )
            elif origin.step and (found := origin.step.match(text, start)):
                after_blanks, stop = found.span(1)
                if after_blanks > start:
                    start = buffer.pos = after_blanks
                    buffer.at_line_start, self.more = text[start - 1] == "\n", False
                    if origins[buffer.at_line_start] is not origin:
                        continue
                key = origin.state, found[1]
                rule, length, _, hungry = automaton.known.get(key) or automaton.learn(*key)
            else:
                origin.count_match()
                rule, length, stop, hungry = automaton.longest(origin.state, text, start)
            wants_more = (hungry and stop == len(text)) or start == len(text)
            if rule == DEFAULT_RULE and start < len(text):
                length = automaton.unmatched_length(origin, text, start)
                wants_more |= start + length == len(text) and not self.is_filter and text[-1] != "\n"
            if wants_more and may_fill:
                may_fill = self.fill()
                continue
            if start == len(text):
                return -1, 0
            if self.context and not self.contest(text, start).admits(rule, length):
                rule, length, _, _ = self._best_in_context(origin.state) or (rule, length, stop, hungry)
            if hungry and stop == len(text) and (rule == DEFAULT_RULE or start + length < stop):
                self.note_cut_short()
            if stop - start - length > LONG_BACKUP:
                buffer.doubt = max(buffer.doubt, stop)
            return rule, length

    def note_cut_short(self) -> None:
        buffer = self.buffer
        if not self.cut_short and not self.is_filter:
            self.cut_short = buffer.base + buffer.pos, self.origin(self.condition_number, buffer.at_line_start)

    def contest(self, text: str, start: int) -> Contest:
        assert self.context
        prefix = self.names["yytext"] if self.more else ""
        layout = self.indentation.kinds_due() if self.indentation else ()
        return Contest(self.automaton, self.context, text, start, prefix, layout)

    def _best_in_context(self, origin: int) -> tuple[int, int, int, bool] | None:
        if not self._ahead or self._ahead[0] is not self.buffer.text:
            self._ahead = self.buffer.text, {}
        return self.contest(self.buffer.text, self.buffer.pos).best(origin, self._ahead[1])

    def take(self, rule: int, length: int) -> Any:
        """Move past a match, and give what its action returns."""
        buffer = self.buffer
        condition, at_line_start, chunk, start = self.condition_number, buffer.at_line_start, buffer.text, buffer.pos
        prefix = self.names["yytext"] if self.more else ""
        if not self.more:
            self.start = buffer.base + start
        if self.observe:
            self.observe(self.origin(condition, at_line_start), chunk, start, rule, length)
        try:
            return self._act(rule, prefix, chunk[start : start + length])
        except Reject:
            pass
        return self.after_reject(condition, at_line_start, chunk, start, length, prefix)

    def after_reject(
        self, condition: int, at_line_start: bool, chunk: str, start: int, length: int, prefix: str = ""
    ) -> Any:
        """Try the next best matches, in turn. The last is the default rule's, which never rejects."""
        origin = self.origin(condition, at_line_start)
        candidates = self.automaton.candidates(origin, chunk, start)
        if self.context:
            layout = self.indentation.kinds_due() if self.indentation else ()
            contest = Contest(self.automaton, self.context, chunk, start, prefix, layout)
            admitted = [each for each in candidates[:-1] if contest.admits(*each)]
            if admitted:  # after them, as if none had matched
                candidates = admitted + [each for each in candidates if each not in admitted]
        for rule, next_length in candidates[1:]:
            self.unread(chunk[start : start + min(length, len(self.names["yytext"]) - len(prefix))])
            length = next_length
            if self.observe:
                self.observe(origin, chunk, start, rule, length)
            with suppress(Reject):
                return self._act(rule, prefix, chunk[start : start + length])
        return None

    def origin(self, condition: int, at_line_start: bool) -> int:
        return self.automaton.starts[condition][at_line_start].state

    def _act(self, rule: int, prefix: str, matched: str) -> Any:
        buffer, names = self.buffer, self.names
        offset = buffer.base + buffer.pos
        buffer.pos += len(matched)
        self.more = False
        text = names["yytext"] = prefix + matched
        names["yyleng"] = len(text)
        if matched:
            buffer.at_line_start = matched[-1] == "\n"
        if offset > buffer.frontier:
            buffer.frontier, self.stalls = offset, 0
        else:
            self.stall()
        if self.tables.counts_lines:
            self.count_lines()
        if action := self.actions[rule]:
            return action()
        if rule == DEFAULT_RULE:
            return self._default(text)
        kind = self.tables.kinds[rule]
        if kind == WHOLE_TEXT:
            return text
        if kind == FIRST_CHARACTER:
            return text[:1]
        return None if kind == SKIP else kind

    def _default(self, text: str) -> str | None:
        if self.is_filter and self.tables.echoes:
            self.names["yyout"].write(text)
            return None
        if self.condition in self.tables.indented:  # blanks and line ends need no rule
            first = "".join(next(groupby(text, BLANKS.__contains__))[1])
            if first != text:
                self.unread(text[len(first) :])
                self.buffer.at_line_start = first[-1] == "\n"
                text = self.names["yytext"] = first
            if first[0] in BLANKS:
                return None
        if self.condition == "INITIAL":
            error = self.error(say("no rule matches {text}", text=quoted(text)))
        else:
            error = self.error(
                say("no rule matches {text} in start condition {name}", text=quoted(text), name=self.condition)
            )
        if terminals := self.tables.terminals:
            help = say(
                "with no .l file, the input is made of the terminals themselves:  {names}",
                names="  ".join(terminals[:40]),
            )
            error = self.error(say("{text} is no terminal of the grammar", text=quoted(text)), help)
        if self.is_filter:
            raise error
        self.names["yylval"] = error
        return INVALID

    def end_of_input(self) -> Any:
        """What to return at the end of the input, or None if there is more to scan after all."""
        names, buffer, condition = self.names, self.buffer, self.condition
        names["yytext"], names["yyleng"] = "", 0
        if self.more:
            self.note_skipped(self.start)
        self.more = False
        self.start = buffer.base + buffer.pos
        if "yywrap" in names and not names["yywrap"]():
            self.stall()
            self.buffer.ended = False
            return None
        rule = self.tables.end_rules.get(condition, DEFAULT_RULE)
        if rule == DEFAULT_RULE or self.said_last_word:
            self.said_last_word = False
            return END
        self.stall()
        if self.observe:
            self.observe(self.origin(self.condition_number, False), buffer.text, buffer.pos, rule, 0)
        try:
            kind = self.actions[rule]()
        except InputError:  # it is told once, and the input ends
            self.said_last_word = not self.has_moved_on(buffer, condition)
            raise
        if self.has_moved_on(buffer, condition):
            return kind
        self.said_last_word = bool(kind) and rule in self.tables.last_words
        return END if kind is None else kind

    def has_moved_on(self, buffer: Buffer, condition: str) -> bool:
        """Whether an <<EOF>> action that began with these has given the scanner something more to do."""
        has_changed = self.buffer is not buffer or self.condition != condition or self.names["yyin"] is not buffer.file
        return has_changed or not buffer.ended or buffer.pos < len(buffer.text)

    def stall(self) -> None:
        self.stalls += 1
        if self.stalls > _STALL_LIMIT:
            raise self.error(
                say("the scanner is stuck: its actions keep running, and it gets no further"),
                say(
                    "after yyless(0), unput() or an empty match, the same rule matches again unless a BEGIN intervenes"
                ),
            )

    def fill(self) -> bool:
        """Read more of `yyin`, which an action may have changed. False at its end."""
        buffer, names = self.buffer, self.names
        self.count_lines()
        if names["yyin"] is not buffer.file:
            if buffer.pos < len(buffer.text):
                return False  # the old file's last token comes first
            buffer.restart(names["yyin"])
            if buffer.text:
                return True
        if buffer.ended:
            return False
        if not buffer.is_in_memory and (flush := getattr(names["yyout"], "flush", None)):
            flush()  # whoever types the next line should see the answer to the last one
        return buffer.fill(self.start if self.more else buffer.base + buffer.pos)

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

    def name_of(self, kind: Any) -> str:
        """Kinds are strings, also where the spec numbers them as C does: `NUM = 258`, then `return NUM`."""
        if hasattr(kind, "name"):
            return str(kind.name)
        same = (name for name, value in self.names.items() if type(value) is type(kind) and value == kind)
        return next(filter(str.isupper, same), str(kind))

    def annotate(self, error: Exception) -> None:
        """Tell on an action's exception where the scan had got to."""
        if not isinstance(error, ToolkitError) and not self.is_filter:
            text = quoted(str(self.names["yytext"]))
            error.add_note(
                say("while scanning {text}, at {span}", text=text, span=Span(*self.buffer.place(self.start)))
            )

    def error(self, message: str, help: str = "") -> InputError:
        """An error at the current token; in a grammar's action, at the last one that the parser took."""
        if self.parser and not self.scanning:
            return InputError(Diagnostic(message, self.parser.tokens.span_before(self.parser.position), help))
        return InputError(Diagnostic(message, Span(*self.buffer.place(self.start)), help))
