"""flex's functions and variables, as a spec's Python code sees them."""

from __future__ import annotations

import builtins
from typing import Any, NoReturn

from toolkit.runtime.namespace import Names
from toolkit.runtime.scanning.buffer import Buffer
from toolkit.runtime.scanning.scanner import UNSET, Reject, Scanner, Terminate
from toolkit.runtime.scanning.tables import ScannerTables
from toolkit.runtime.trees.tokens import INVALID
from toolkit.text.catalogue import say
from toolkit.text.documents import Document
from toolkit.text.feeds import DocumentFeed

ASSIGNABLE = frozenset({"yytext", "yyleng", "yylval", "yylineno", "yyin", "yyout"})


class Controls:
    """Every public method is a name in the spec's namespace."""

    def __init__(self, scanner: Scanner) -> None:
        self._scanner = scanner
        self._names = scanner.names
        self._conditions: list[str] = []
        self._buffers: list[Buffer] = []
        self._taken: list[str] = []  # what input() has read...
        self._taken_after = -1, ""  # ...since the match of this offset and text

    def yylex(self) -> Any:
        if self._scanner.indentation:
            token = self._scanner.read()
            if token.kind == INVALID:
                raise token.value
            self._names.update(yytext=token.text, yyleng=len(token.text), yylval=token.value)
            return token.kind or 0
        kind = self._scanner.lex()
        if piece := self._scanner.piece:
            self._names.update(yytext=piece[0], yyleng=len(piece[0]))
            self._scanner.piece = None
        if self._names["yylval"] is UNSET:
            self._names["yylval"] = self._names["yytext"]
        return kind or 0

    def yyerror(self, message: str) -> NoReturn:
        raise self._scanner.error(str(message))

    def yyterminate(self) -> NoReturn:
        raise Terminate

    def REJECT(self) -> NoReturn:
        raise Reject

    def ECHO(self) -> None:
        self._names["yyout"].write(self._names["yytext"])

    # The current token

    def yymore(self) -> None:
        self._scanner.more = True

    def yyless(self, length: int) -> None:
        text = self._names["yytext"]
        if not 0 <= length <= len(text):
            raise ValueError(
                say(
                    "yyless({length}): the length must be from 0 to yyleng, which is {count}",
                    length=length,
                    count=len(text),
                )
            )
        scanner, buffer = self._scanner, self._scanner.buffer
        scanner.unread(text[length:] + "".join(self._taken_since_match()))
        self._taken.clear()
        self._names.update(yytext=text[:length], yyleng=length)
        before = text[:length] or buffer.text[buffer.pos - 1 : buffer.pos]
        if before:
            buffer.at_line_start = before[-1] == "\n"
        else:
            buffer.at_line_start = buffer.document.position(scanner.start)[1] == 1

    def _taken_since_match(self) -> list[str]:
        match = self._scanner.start, self._names["yytext"]
        if match != self._taken_after:
            self._taken, self._taken_after = [], match
        return self._taken

    def unput(self, text: str) -> None:
        self._scanner.unread(text)
        taken = self._taken_since_match()
        del taken[max(len(taken) - len(text), 0) :]

    def input(self, prompt: str | None = None) -> str:
        """The next character, or "" at the end. With a prompt, it is Python's own `input`."""
        if prompt is not None:
            return builtins.input(prompt)
        scanner = self._scanner
        while scanner.buffer.pos == len(scanner.buffer.text) and not scanner.fill():
            if "yywrap" not in self._names or self._names["yywrap"]():
                scanner.input_ran_out = True
                return ""
            scanner.buffer.ended = False
        buffer = scanner.buffer
        char = buffer.text[buffer.pos]
        buffer.pos += 1
        if "yyless" in scanner.tables.flex_names:
            self._taken_since_match().append(char)
        buffer.at_line_start = char == "\n"
        scanner.count_lines()
        return char

    def YY_AT_BOL(self) -> bool:
        return self._scanner.buffer.at_line_start

    def yy_set_bol(self, at_line_start: bool) -> None:
        self._scanner.buffer.at_line_start = bool(at_line_start)

    # Start conditions

    def BEGIN(self, condition: str | int) -> None:
        scanner = self._scanner
        known = list(scanner.tables.starts)
        name = known[condition] if isinstance(condition, int) else condition
        if name not in known:
            raise ValueError(say("BEGIN({name}): the start conditions are {names}", name=name, names=", ".join(known)))
        scanner.condition_number = known.index(name)
        scanner.condition = self._names["YY_START"] = self._names["YYSTATE"] = name

    def yy_push_state(self, condition: str | int) -> None:
        self._conditions.append(self._scanner.condition)
        self.BEGIN(condition)

    def yy_pop_state(self) -> None:
        self.BEGIN(self.yy_top_state())
        self._conditions.pop()

    def yy_top_state(self) -> str:
        if not self._conditions:
            raise self._scanner.error(say("the stack of start conditions is empty"), say("yy_push_state() fills it"))
        return self._conditions[-1]

    # Buffers

    def yyrestart(self, file: Any) -> None:
        self._scanner.count_lines()
        self._scanner.buffer.restart(file)
        self._names["yyin"] = file

    def yy_create_buffer(self, file: Any, size: int = 0) -> Buffer:
        return self._scanner.buffer_class(file, self._scanner.forgets, self._scanner.tables.shares_yyin)

    def yy_switch_to_buffer(self, buffer: Buffer) -> None:
        self._scanner.count_lines()
        self._scanner.buffer = buffer
        self._scanner.start = buffer.base + buffer.pos
        self._names.update(yyin=buffer.file, YY_CURRENT_BUFFER=buffer)

    def yy_delete_buffer(self, buffer: Buffer) -> None:
        buffer.restart(buffer.file)

    def yy_scan_string(self, text: str) -> Buffer:
        buffer = self.yy_create_buffer(DocumentFeed(Document(text, "<string>")))
        self.yy_switch_to_buffer(buffer)
        return buffer

    def yypush_buffer_state(self, buffer: Buffer) -> None:
        self._buffers.append(self._scanner.buffer)
        self.yy_switch_to_buffer(buffer)

    def yypop_buffer_state(self) -> None:
        if self._buffers:
            self.yy_switch_to_buffer(self._buffers.pop())
        else:
            self._names["YY_CURRENT_BUFFER"] = None


FUNCTIONS = frozenset(name for name in vars(Controls) if not name.startswith("_"))
FLEX_NAMES = FUNCTIONS | ASSIGNABLE | {"YY_START", "YYSTATE", "YY_CURRENT_BUFFER", "YY_BUF_SIZE", "yyparse"}


def first_names(tables: ScannerTables) -> Names:
    """What a namespace starts with: flex's variables, the start conditions, and the constants for kinds."""
    names: Names = {**tables.constants, **{name: name for name in tables.starts}}
    names.update(yytext="", yyleng=0, yylval=None, yylineno=1, YY_BUF_SIZE=16384, YY_START="INITIAL", YYSTATE="INITIAL")
    return names


def offer_controls(scanner: Scanner) -> None:
    """Add those of flex's functions that the code may use."""
    controls, wanted = Controls(scanner), scanner.tables.flex_names
    scanner.names.update({name: getattr(controls, name) for name in wanted if name in FUNCTIONS})
    if "YY_CURRENT_BUFFER" in wanted:
        scanner.names["YY_CURRENT_BUFFER"] = scanner.buffer
