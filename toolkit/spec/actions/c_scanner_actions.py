"""What a C action does to the stream of tokens, for the commands that run no C."""

from __future__ import annotations

import re
from collections.abc import Iterator

from toolkit.spec.lex_spec import LexRule, LexSpec
from toolkit.spec.lexis import blanked
from toolkit.spec.plain_actions import RETURNS, PlainStatement, read_statement
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import SpecError, spec_error

_STEERING = "return|BEGIN|yyterminate|yy_push_state|yy_pop_state|yymore|yyless|REJECT|unput|input|yyinput"
_CALL = re.compile(
    r"(yy_push_state|yy_pop_state|yymore|yyless)\s*\(\s*(\w*|yyleng\s*-\s*\d+)\s*(?:,\s*yyscanner\s*)?\)\s*;"
)
_EXIT = re.compile(r"exit\s*\(\s*([^()]*?)\s*\)")
_JUMP = re.compile(r"\b(?:goto|break|continue)\b|#\s*if")
_CONTROL = re.compile(r"(?:if|else|for|while|do|switch|goto)\b")


def follow_c_action(spec: LexSpec, rule: LexRule, helpers: frozenset[str]) -> list[PlainStatement]:
    """The action's unconditional BEGIN, return and the like. Refuses one whose effect depends on C."""
    text = blanked(rule.action.text, "c")
    shape = blanked(text, "c", strings=True)
    steering = re.compile(
        rf"(?<![\w.>])(?:{'|'.join([_STEERING, *sorted(helpers)])})\b(?<!input)|\b(?:yy)?input(?=\s*\()"
    )
    statements: list[PlainStatement] = []
    complains = False
    for start, end in _c_statements(shape):
        if stop := _EXIT.match(shape, start):
            return [*statements, PlainStatement("stop") if stop[1] in ("0", "EXIT_SUCCESS") else _complaint(rule)]
        complains = complains or shape.startswith("yyerror", start)
        found = steering.search(shape, start, end)
        if not found:
            continue
        if found[0] in ("input", "yyinput", "unput"):
            raise _refusal(rule, found, say("only C can tell what its {word} does", word=found[0]))
        if _CONTROL.match(shape, start) or _JUMP.search(_outside_loops(shape[:start])):
            raise _refusal(rule, found, say("its {word} is conditional", word=found[0]))
        if (call := _CALL.match(text, start)) and (argument := _in_python(call[1], call[2], spec)) is not None:
            statements.append(PlainStatement("call", f"{call[1]}({argument})"))
            continue
        read = read_statement(text, start)
        statement = read[0] if read else _number_returned(text[start:end])
        if statement is None or (statement.verb in ("name", "begin") and is_c_variable(statement.argument, spec)):
            raise _refusal(rule, found, say("only C can tell what its {word} does", word=found[0]))
        statements.append(statement)
        if statement.verb in RETURNS:
            return statements
    return [*statements, _complaint(rule)] if complains else statements


def _in_python(function: str, argument: str, spec: LexSpec) -> str | None:
    """The argument of one of flex's functions, if it has a form that needs no C."""
    if function in ("yymore", "yy_pop_state"):
        return "" if argument in ("", "yyscanner") else None
    if function == "yy_push_state" and argument in spec.conditions:
        return repr(argument)
    found = re.fullmatch(r"(yyleng-)?(0[0-7]{0,9}|[1-9][0-9]{0,9})|yyleng", "".join(argument.split()))
    if found and found[2]:
        return f"{found[1] or ''}{int(found[2], 8 if found[2][0] == '0' else 10)}"
    return found[0] if found else None


def _complaint(rule: LexRule) -> PlainStatement:
    """A rule that ends in exit() or yyerror() is there to reject the input."""
    of_text = say("the rule on line {line} of the scanner rejects {text}", line=rule.pattern.line, text="%r")
    of_end = say("the rule on line {line} of the scanner rejects the end of input", line=rule.pattern.line)
    return PlainStatement("call", f"yyerror({of_text!r} % (yytext,) if yytext else {of_end!r})")


def steering_helpers(spec: LexSpec) -> frozenset[str]:
    """The spec's macros that return or steer the scanner, and its functions that steer it."""
    code = blanked("\n".join(block.text for block in spec.blocks()), "c", strings=True)
    in_function = r"\b(?:BEGIN\b|(?:yy)?input\s*\(|unput\s*\(|yyless\s*\(|yy_p\w+_state\b)"
    return helpers_that(code, rf"\b(?:{_STEERING})\b", in_function)


def helpers_that(code: str, in_macro: str, in_function: str) -> frozenset[str]:
    """The macros and the functions whose bodies have these patterns."""
    macros = re.finditer(r"#\s*define\s+(\w+)((?:\\\n|.)*)", code)
    names = {macro[1] for macro in macros if re.search(in_macro, macro[2])}
    for header in re.finditer(r"(?m)^\w[\w \t*]*?\b(\w+)\s*\([^()]*\)\s*(?=\{)|^(\w+)\s*\([^()]*\)\s*(?=\{)", code):
        body = code[header.end() : _closing(code, header.end())]
        if re.search(in_function, body):
            names.add(header[1] or header[2])
    return frozenset(names - {"yyerror", "main"})


def _refusal(rule: LexRule, found: re.Match[str], reason: str) -> SpecError:
    return spec_error(
        say(
            "the rule {pattern} cannot be followed without running its C action: {reason}",
            pattern=rule.pattern.text,
            reason=reason,
        ),
        rule.action.part(*found.span()),
        say("split it into rules with plain actions; or use `toolkit tokens`, `parse` or `run`, which build the C"),
    )


def _number_returned(statement: str) -> PlainStatement | None:
    found = re.fullmatch(r"return[\s(]*(-?\s*\d+)[\s)]*;", statement)
    if not found:
        return None
    return PlainStatement("stop") if found[1].startswith("-") else PlainStatement("literal", found[1])


def is_c_variable(name: str, spec: LexSpec) -> bool:
    """Whether some action assigns it, unlike the name of a token."""
    assignment = re.compile(rf"(?<![\w.>]){re.escape(name)}\s*(?:[-+*|]?=(?!=)|\+\+)")
    actions = (rule.action.text for rule in spec.rules)
    return any(name in text and assignment.search(blanked(text, "c", strings=True)) for text in actions)


def _outside_loops(code: str) -> str:
    """Without the loops and switches, which a `break` inside them does not leave."""
    loops = re.compile(r"(?:for|while|do|switch)\b")
    return "".join(code[start:end] for start, end in _c_statements(code) if not loops.match(code, start))


def _closing(code: str, opening: int) -> int:
    """The offset after the bracket that closes the one at `opening`."""
    depth = 0
    for bracket in re.compile(r"[(){}]").finditer(code, opening):
        depth += 1 if bracket[0] in "({" else -1
        if depth == 0:
            return bracket.end()
    return len(code)


def _c_statements(code: str) -> Iterator[tuple[int, int]]:
    """The statements that run one after the other. Bare blocks are entered; an `if` or a loop is one."""
    position = 0
    while first := re.compile(r"[^\s;{}%]").search(code, position):
        position = first.start()
        while (sign := re.compile(r"[;({}]").search(code, position)) and sign[0] == "(":
            position = _closing(code, sign.start())
        if not sign:
            position = len(code)
        elif sign[0] == "{":
            position = _closing(code, sign.start())
        else:
            position = sign.end()
        yield first.start(), position
