"""From a program's record to the tokens, the steps, the tree and the errors of its first parse."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from toolkit.compile.parser_tables import build_shift_reduce_tables
from toolkit.compile.pipeline import Pipeline
from toolkit.lr.table import LrTable
from toolkit.runtime.input_errors import MAX_ERRORS
from toolkit.runtime.parsing.mismatch import unexpected
from toolkit.runtime.parsing.stepping.lr_machine import LrMachine
from toolkit.runtime.parsing.stepping.machine import EMPTY, expected
from toolkit.runtime.trees.tokens import END, Token
from toolkit.runtime.trees.tree import Tree
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lexis import blanked
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import Diagnostic, SpecError, ToolkitError
from toolkit.text.documents import Document, Span
from toolkit.text.log import DiagnosticLog
from toolkit.workbench.c_trace.need import why_run_parser
from toolkit.workbench.c_trace.recording import Recording, record
from toolkit.workbench.c_trace.scanning import matches_of
from toolkit.workbench.traces.lr_trace import LrStep
from toolkit.workbench.traces.scanner_trace import Match, echo_warning


@dataclass
class RecordedParse:
    """`word` has the terminal of each of the `tokens`, which are those that the parser asked for, less the end."""

    table: LrTable
    tokens: list[Token]
    word: list[str]
    reads_to_the_end: bool
    steps: list[LrStep] = field(default_factory=list)  # up to the first error
    tree: Tree | None = None
    errors: list[Diagnostic] = field(default_factory=list)
    matches: list[Match] = field(default_factory=list)


def parse_in_c(
    pipeline: Pipeline, read_input: Callable[[], Document], linked: tuple[str, ...], log: DiagnosticLog
) -> RecordedParse | None:
    """None if reading the specs is enough, or is all that can be done."""
    need = why_run_parser(pipeline, read_input)
    if need is None:
        return None
    own_log = DiagnosticLog()
    try:
        found = _replay(pipeline, record(pipeline, read_input(), True, linked, own_log), own_log)
    except ToolkitError as error:
        if pipeline.lexer.failed:
            log.add([need])
            raise
        help = say(
            "the program could not be run ({reason}), so its actions were only read",
            reason=error.diagnostics[0].message,
        )
        log.add([need._replace(severity="warning", help=help)])
        return None
    log.add(
        [need._replace(help=say("so the program was built and run, and this is what it did")), *own_log.diagnostics]
    )
    return found


def _replay(pipeline: Pipeline, recording: Recording, log: DiagnosticLog) -> RecordedParse:
    if not any(each.name == "start" for each in recording.events):
        raise SpecError(Diagnostic(say("main() never calls yyparse()")))
    spec, table = pipeline.grammar.get(), pipeline.lr_table.get()
    tokens = _tokens_of(recording)
    word = [spec.written.end if token.kind == END else token.kind for token in tokens]
    own = [token for token in tokens if token.kind != END]
    replay = _CReplay(spec, table, tokens, word)
    parse = RecordedParse(table, own, word[: len(own)], len(own) < len(tokens), replay.steps, None, replay.errors)
    result = replay.follow(recording)
    matches = parse.matches = [match for _, match in matches_of(recording)]
    log.add(echo_warning(matches))

    here = own[-1].span if own else Span(recording.source, 0, 0)
    action = replay.running_action()
    if result is None and not action and matches:  # it ended in the scanner
        here = matches[-1].span
    if result is None and not replay.errors and (accident := recording.accident(here)):
        replay.fail(accident)
    for complaint in [] if replay.errors else replay.complaints[:MAX_ERRORS]:
        if action or result:  # the parse was cut short
            replay.fail(complaint)
        else:
            log.add([complaint._replace(severity="warning", help=say("the parse goes on, since no YYERROR follows"))])
    if replay.errors:
        return parse
    # With no result, yyparse() was left midway. That is a success only if an action did it, with status 0.
    has_succeeded = bool(action and not recording.status) if result is None else result == 0
    if not has_succeeded:
        status = result or recording.status
        if action:
            message = say(
                "the program gives up here, in the action on line {line}, with status {status}",
                line=action.line,
                status=status,
            )
        else:
            message = say("the program gives up here, with status {status}", status=status)
        replay.fail(Diagnostic(message, here))
        return parse
    if action:
        taken = replay.last_taken()
        unread = recording.source.text[taken.end if taken else 0 :].strip()
        log.note(
            say("this action ends the parse"), action, say("the rest of the input is never read") if unread else ""
        )
    parse.tree = replay.accept()
    return parse


def _tokens_of(recording: Recording) -> list[Token]:
    """Their kinds are the grammar's terminals."""
    assert recording.specs.parser
    name_of = {code: name for name, code in recording.specs.parser.common.declarations.codes.items()}
    matches = dict(matches_of(recording))
    places = _places_read(recording) if recording.specs.scanner is None else {}
    tokens, text, span = [], "", Span(recording.source, 0, 0)
    for index, event in enumerate(recording.events):
        if match := matches.get(index):
            text, span = (match.token.text, match.token.span) if match.token else (match.text, match.span)
        elif event.name == "token":
            if index in places:
                span = places[index]
                text = span.text
            kind = name_of.get(event.first, chr(event.first) if 0 < event.first < 256 else str(event.first))
            tokens.append(Token(kind if event.first > 0 else END, text or kind, None, span))
            text, span = "", span._replace(start=span.end)
    return tokens


def _places_read(recording: Recording) -> dict[int, Span]:
    """For a yylex() written by hand: what each call took from standard input. If it reads ahead, only points."""
    places, start = {}, 0
    for index, event in enumerate(recording.events):
        if event.name == "token":
            taken = recording.data[start : event.second]
            text = taken.strip() or taken[-1:]
            first = start + taken.rfind(text)
            places[index] = recording.span(first, first + len(text))
        if event.name in ("start", "token"):
            start = event.second
    if any(span.start == span.end and recording.events[index].first > 0 for index, span in places.items()):
        return {index: span._replace(end=span.start) for index, span in places.items()}
    return places


class _CReplay:
    """Does what the record says that the parser did."""

    def __init__(self, spec: GrammarSpec, table: LrTable, tokens: list[Token], word: list[str]) -> None:
        self.steps: list[LrStep] = []
        self.errors: list[Diagnostic] = []
        self.complaints: list[Diagnostic] = []  # the calls of yyerror() by actions
        self._spec, self._table, self._tokens, self._word = spec, table, tokens, word
        self._machine = LrMachine(build_shift_reduce_tables(table, policy=None, error=None))
        self._arrival = {to: symbol for state in table.states for symbol, to in state.moves.items()}
        self._stacks = [EMPTY]  # of each height
        self._nodes: list[list[Tree | Token]] = [[]]  # for each state on the stack
        self._after_shift = EMPTY
        self._read = self._taken = 0  # how many tokens yylex() has given, and how many up to the last one shifted
        self._reducing: int | None = None  # the rule whose action runs

    def follow(self, recording: Recording) -> int | None:
        """What yyparse() returns, if it comes to its end."""
        for event in recording.events:
            match event.name:
                case "start":
                    self._after_shift = self._stacks[0] = self._machine.stacks.push(event.first, EMPTY)
                case "token":
                    self._read += 1
                case "reduce":
                    self._reducing = event.first
                case "push" if event.first not in self._table.final:
                    self._push(event.first, event.second)
                case "mismatch" if not event.first:  # else it is still recovering
                    self.fail(self._syntax_error(), "error")
                case "complain":
                    self.complaints.append(self._about_action(to_say("the action on line {line} calls yyerror() here")))
                case "refuse":
                    self.fail(self._about_action(to_say("the action on line {line} refuses this, with YYERROR")))
                    self._reducing = None
                case "finish":
                    return event.first
                case "leave":  # a return without a value gives any number
                    action = self.running_action()
                    is_bare = action and re.search(r"\breturn\s*;", blanked(action.text, "c", strings=True))
                    return 0 if is_bare else event.first
        return None

    def last_taken(self) -> Span | None:
        return self._tokens[self._taken - 1].span if self._taken else None

    def _about_action(self, message: str) -> Diagnostic:
        action = self.running_action()
        return Diagnostic(translated(message).format(line=action and action.line), self.last_taken() or action)

    def running_action(self) -> Span | None:
        if self._reducing is None:
            return None
        action = self._table.productions.roles[self._table.grammar.rules[self._reducing]].action
        return action.span if action else None

    def accept(self) -> Tree:
        """An action may have ended the parse with several symbols on the stack."""
        if self._reducing is not None:
            head, size, _ = self._machine.tables.rules[self._reducing]
            height = len(self._stacks) - size
            self._push(self._table.gotos[self._machine.stacks.tops[self._stacks[height - 1]]][head], height)
        self.add_step("accept")
        spec, nodes = self._spec, [node for each in self._nodes for node in each]
        is_whole = len(nodes) == 1 and not self._machine.tables.root
        root = nodes[0] if is_whole and isinstance(nodes[0], Tree) else Tree(spec.written.start, nodes)
        return spec.shape.applied(root)

    def add_step(
        self,
        action: Literal["shift", "reduce", "accept", "error", "abort"],
        rule: int | None = None,
        to: int | None = None,
    ) -> None:
        if not self.steps or self.steps[-1].action not in ("error", "abort"):
            end = len(self._word) - 1 if self._word[-1:] == [self._end] else len(self._word)
            position = min(max(self._taken, self._read - 1), end)
            written = None if rule is None else self._table.grammar.rules[rule]
            self.steps.append(LrStep(self._machine.stacks, self._stacks[-1], position, action, written, to))

    @property
    def _end(self) -> str:
        return self._spec.written.end

    def _push(self, state: int, height: int) -> None:
        symbol = self._arrival[state]
        nodes = [node for each in self._nodes[height:] for node in each]
        if not symbol.is_terminal:
            assert self._reducing is not None
            self.add_step("reduce", self._reducing, state)
            if label := self._machine.tables.rules[self._reducing][2]:
                nodes = [Tree(label, nodes)]
        elif symbol.name == "error":
            nodes = [Tree("error", nodes)]
        else:
            self.add_step("shift", to=state)
            nodes = [] if symbol.name == self._end else [self._tokens[self._read - 1]]
            self._taken = self._read
        self._reducing = None
        self._stacks[height:] = [self._machine.stacks.push(state, self._stacks[height - 1])]
        self._nodes[height:] = [nodes]
        if symbol.is_terminal:
            self._after_shift = self._stacks[-1]

    def fail(self, error: Diagnostic, step: Literal["error", "abort"] = "abort") -> None:
        self.add_step(step)
        if len(self.errors) < MAX_ERRORS:
            self.errors.append(error)

    def _syntax_error(self) -> Diagnostic:
        spec, index = self._spec, self._read - 1
        terminals = [name for name in dict.fromkeys([*spec.terminals, self._end]) if name != spec.error_token]
        wanted = {name: spec.label(name) for name in expected(self._machine, self._after_shift, terminals)}
        return unexpected(self._tokens[index], self._tokens[index - 1] if index else None, wanted, [*terminals, END])
