"""No English reaches a message without going through the catalogue."""

import ast
import re

import pytest

from tests.support import ROOT
from tests.wording.catalogue import KEYWORDS, SOURCES

TELLERS = {
    *("Diagnostic", "LoudNote", "spec_error", "flag_error", "UsageError", "BadParameter", "ClickException"),
    *("error", "warning", "note", "remark", "add_note", "help", "did_you_mean", "tracked", "with_progress"),
}
TOLD = {"message", "help", "hint", "advice", "remark", "description"}  # as keywords, or as variables
ALWAYS_ENGLISH = {"toolkit/runtime/script.py"}  # only a standalone module runs it, and has no catalogue
PROSE = re.compile(r"(?<![-%\w])[A-Za-z][a-z]+[,:;]? +[a-z]{2}|\0:? [a-z]{2,}|\b[a-z]{2,}:? \0")


def name_of(node):
    return getattr(node, "id", None) or getattr(node, "attr", None)


def texts(node, variables):
    """Those that may end up in the value of an expression. NUL stands for a field of an f-string."""
    match node:
        case ast.Constant(str(text)):
            yield node.lineno, text
        case ast.JoinedStr(parts):
            yield node.lineno, "".join(each.value if isinstance(each, ast.Constant) else "\0" for each in parts)
        case ast.Name(name):
            for value in variables.get(name, []):
                yield from texts(value, {})
        case ast.IfExp(_, first, second) | ast.BinOp(first, _, second):
            yield from texts(first, variables)
            yield from texts(second, variables)
        case ast.BoolOp(_, parts) | ast.Call(ast.Name("visible"), parts):
            for each in parts:
                yield from texts(each, variables)


def told(node):
    match node:
        case ast.Call(function, arguments, keywords):
            if name_of(function) in KEYWORDS:
                if not isinstance(arguments[0], ast.Constant):  # it could not be extracted
                    yield arguments[0]
                return
            if name_of(function) in TELLERS:
                yield from arguments
            yield from (each.value for each in keywords if each.arg in TOLD)
        case ast.Assign([target], value) | ast.AugAssign(target, _, value) if name_of(target) in TOLD:
            yield value


def unmarked(source):
    found = set()
    for scope in ast.parse(source).body:
        nodes, variables = list(ast.walk(scope)), {}
        for node in nodes:
            if isinstance(node, ast.Assign):
                variables.setdefault(name_of(node.targets[0]), []).append(node.value)
        for node in nodes:
            found.update(
                each
                for value in told(node)
                for each in texts(value, variables)
                if PROSE.search(each[1].replace(": error: ", ""))
            )
    return sorted(found)


@pytest.mark.parametrize(
    "source",
    [
        'log.error("this is wrong", span)',
        'raise spec_error(say("no rule"), span, f"add {name}" if name else "")',
        'def check():\n    text = f"{name} is unused"\n    return Diagnostic(text)',
        'click.option("--all", help="Show them all.")',
        'say(f"{name} is unused")',
    ],
)
def test_english_is_found(source):
    assert len(unmarked(source)) == 1


def test_every_message_goes_through_the_catalogue():
    paths = {path.relative_to(ROOT).as_posix(): path for path in SOURCES}
    found = [
        f"{name}:{line}: {text!r}"
        for name, path in paths.items()
        if name not in ALWAYS_ENGLISH
        for line, text in unmarked(path.read_text("utf-8"))
    ]
    assert not found, "\n".join(found)
