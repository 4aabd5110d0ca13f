"""Plain actions: those that mean the same in Python and in C, and so need no compiler."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from toolkit.spec.escapes import unescape
from toolkit.spec.lexis import Language, blanked
from toolkit.text.documents import Span


class PlainStatement(NamedTuple):
    """`name` returns an identifier and `literal` a quoted kind; `call` is a line of Python."""

    verb: Literal["echo", "begin", "name", "literal", "text", "character", "stop", "call"]
    argument: str = ""


_NAME = r"[^\W\d]\w*"
_STATEMENT = re.compile(
    rf"""(?: (?P<echo> ECHO (?:\(\))? )
           | BEGIN \b [ \t(]* (?P<begin> {_NAME} | 0 ) [ \t)]*
           | (?P<stop> yyterminate \s* \(\s*\) | return \b [ \t(]* 0 [ \t)]* )
           | return \b [ \t(]* (?: (?P<character> \* \s* yytext | yytext \s* \[ \s* 0 \s* \] )
                                 | (?P<text> yytext )
                                 | (?P<name> {_NAME} )
                                 | (?P<literal> '(?:\\.|[^'\\\n])+' | "(?:\\.|[^"\\\n])+" ) ) [ \t)]*
         ) (?= [ \t]* (?: [;}}\n] | \Z ) )""",
    re.X,
)
_BETWEEN = re.compile(r"(?:[\s;{}]|%[{}])*")
RETURNS = ("name", "literal", "text", "character", "stop")


def read_statement(text: str, position: int = 0) -> tuple[PlainStatement, int] | None:
    """The plain statement at `position`, and where it ends."""
    found = _STATEMENT.match(text, position)
    if not found or (found[0].count("(") != found[0].count(")") and found.lastgroup != "literal"):
        return None
    verb = found.lastgroup
    assert verb
    argument = found[verb] if verb in ("begin", "name", "literal") else ""
    if verb == "literal":
        argument = unescape(argument[1:-1])
    elif verb == "stop":
        argument = "yyterminate()" if found[verb].startswith("yy") else "return 0"
    elif argument == "0":
        argument = "INITIAL"
    return PlainStatement(verb, argument), found.end()  # type: ignore[arg-type]


def plain_statements(action: Span, language: Language) -> list[PlainStatement] | None:
    """The statements of an action up to its first `return`, or None if it is not plain."""
    text = blanked(action.text, language)
    if language == "python":  # a // comment, where no division can stand
        text = re.sub(r"(?m)(^|[;{}])[ \t]*//[^'\"\n]*$", r"\1", text)
    signs = blanked(text, language, strings=True)
    if signs.count("{") != signs.count("}"):
        return None
    statements, position = [], 0
    while (gap := _BETWEEN.match(text, position)) and gap.end() < len(text):
        read = read_statement(text, gap.end())
        if read is None:
            return None
        statements.append(read[0])
        position = read[1]
    for index, statement in enumerate(statements):
        if statement.verb in RETURNS:
            return statements[: index + 1]
    return statements
