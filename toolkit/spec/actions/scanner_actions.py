"""The actions of a .l file as Python, and which of them have no side effect."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

from toolkit.runtime.scanning.controls import FLEX_NAMES
from toolkit.runtime.trees.tokens import FIRST_CHARACTER, SKIP, WHOLE_TEXT
from toolkit.spec.actions.blocks import Blocks, read_blocks
from toolkit.spec.actions.c_scanner_actions import follow_c_action, is_c_variable, steering_helpers
from toolkit.spec.actions.own_names import OwnNames, choose_own_names
from toolkit.spec.actions.python_code import CodeLine, PythonCode, own_nodes
from toolkit.spec.actions.python_reader import PythonReader, warn_if_idle
from toolkit.spec.lex_spec import LexRule, LexSpec, check_condition
from toolkit.spec.lexis import first_character, inside_braces, is_blank
from toolkit.spec.plain_actions import PlainStatement, plain_statements
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import LoudNote
from toolkit.text.documents import Span
from toolkit.text.fixes import respelling
from toolkit.text.log import DiagnosticLog

_PURE_FUNCTIONS = frozenset({"bool", "chr", "complex", "float", "int", "len", "ord", "str"})
_PURE_METHODS = frozenset(
    "capitalize casefold lower lstrip removeprefix removesuffix replace rstrip strip title upper".split()
)
_PURE_NODES = (ast.Constant, ast.Subscript, ast.Slice, ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare, ast.IfExp)


@dataclass(frozen=True)
class ScannerActions:
    """By rule number. A rule in `kinds` has no side effect, and `values` may give its yylval as an expression."""

    own: OwnNames
    prologue: Blocks = field(default_factory=Blocks)
    epilogue: Blocks = field(default_factory=Blocks)
    on_entry: list[PythonCode] = field(default_factory=list)
    kinds: dict[int, str] = field(default_factory=dict)
    values: dict[int, str] = field(default_factory=dict)
    codes: dict[int, PythonCode] = field(default_factory=dict)

    def all_code(self) -> list[PythonCode]:
        return [*self.prologue.codes, *self.on_entry, *self.codes.values(), *self.epilogue.codes]

    def blocks(self) -> list[PythonCode]:
        return [*self.prologue.codes, *self.epilogue.codes]

    @property
    def rule_count(self) -> int:
        return max([*self.kinds, *self.codes], default=0)

    @property
    def bound(self) -> frozenset[str]:
        return self.prologue.bound | self.epilogue.bound

    @property
    def names(self) -> frozenset[str]:
        return frozenset().union(*(code.names for code in self.all_code()))

    def returned(self) -> set[str]:
        """The kinds that its rules visibly return."""
        values = (value for code in [*self.codes.values(), *self.on_entry] for value in _returned_values(code))
        spelt = {each.value for each in values if isinstance(each, ast.Constant) and isinstance(each.value, str)}
        return spelt | set(self.kinds.values()) - {SKIP, WHOLE_TEXT, FIRST_CHARACTER}

    def yielding(self) -> dict[int, bool]:
        """The rules whose actions yield, and whether they may also return a token."""
        found = {}
        for rule, code in self.codes.items():
            nodes = list(own_nodes(code.tree.body))
            if any(isinstance(node, ast.Yield | ast.YieldFrom) for node in nodes):
                found[rule] = any(isinstance(node, ast.Return) and node.value for node in nodes)
        return found


def read_python_actions(spec: LexSpec, log: DiagnosticLog) -> ScannerActions:
    """Faulty ones are reported and left out."""
    reader = PythonReader(spec.choice, choose_own_names(spec.document.text))
    prologue = read_blocks([*spec.top, *spec.prologue], reader, log)
    actions = ScannerActions(reader.own, prologue, read_blocks([spec.epilogue], reader, log))
    variables = actions.bound | FLEX_NAMES | {"None"}
    for span in spec.on_entry:
        if not is_blank(span):
            with log.collecting():
                actions.on_entry.append(_with_kinds(reader.read_action(span), spec, actions))
    for _, span in spec.between_rules:
        if not is_blank(span):
            help = say("move it before the first rule, or into an action")
            log.error(say("this code belongs to no rule"), first_character(span), help)
    for rule in spec.rules:
        with log.collecting():
            acting = spec.acting_rule(rule)
            statements = _without_variables(plain_statements(acting.action, "python"), variables.__contains__)
            if statements is None:
                code = reader.read_action(inside_braces(acting.action, "python"), may_yield=True)
                code = _with_kinds(code, spec, actions)
                warn_if_idle(code, say("to return a token, write  return NAME"), "return ", log)
            else:
                code = _as_python(statements, acting, spec)
            _classify(rule, code, actions)
    _check_spelling(actions, log)
    return actions


def follow_c_actions(spec: LexSpec, log: DiagnosticLog) -> ScannerActions:
    """What they do to the stream of tokens, as Python."""
    if any(spec.code()):
        message = say("this spec's code is C and was not run: only each action's BEGIN and return were kept")
        log.add([LoudNote(message, Span(spec.document, 0, 0), spec.choice.remark(), "note")])
    actions, helpers = ScannerActions(choose_own_names("")), steering_helpers(spec)
    for rule in spec.rules:
        with log.collecting():
            acting = spec.acting_rule(rule)
            statements = _without_variables(plain_statements(acting.action, "c"), partial(is_c_variable, spec=spec))
            if statements is None:
                statements = follow_c_action(spec, acting, helpers)
            _classify(rule, _as_python(statements, acting, spec), actions)
    return actions


def _without_variables(
    statements: list[PlainStatement] | None, is_variable: Callable[[str], bool]
) -> list[PlainStatement] | None:
    """`return kind` and `BEGIN state` only look plain."""
    if statements and any(verb in ("name", "begin") and is_variable(name) for verb, name in statements):
        return None
    return statements


def _as_python(statements: list[PlainStatement], rule: LexRule, spec: LexSpec) -> PythonCode:
    lines = []
    for verb, argument in statements:
        if verb == "begin":
            start = rule.action.text.find(argument, rule.action.text.find("BEGIN") + len("BEGIN"))
            check_condition(spec, argument, rule.action.part(start, start + len(argument)))
        lines.append(CodeLine(_python_statement(verb, argument), rule.action.start))
    return PythonCode(rule.action, tuple(lines))


def _python_statement(verb: str, argument: str) -> str:
    match verb:
        case "echo":
            return "ECHO()"
        case "begin":
            return f"BEGIN({argument!r})"
        case "text":
            return "return yytext"
        case "character":
            return "return yytext[0]"
        case "stop":
            return "yyterminate()"
        case "call":
            return argument
    return f"return {argument!r}"


def _with_kinds(code: PythonCode, spec: LexSpec, actions: ScannerActions) -> PythonCode:
    """A name that is returned but never set is a token's kind: `return NUM` gives "NUM"."""
    known = actions.bound | code.bound | FLEX_NAMES
    for node in ast.walk(code.tree):
        match node:
            case ast.Call(ast.Name("BEGIN" | "yy_push_state"), [ast.Name(name) as argument]) if name not in known:
                check_condition(spec, name, code.span_of(argument).part(0, len(name)))
    names = (value for value in _returned_values(code) if isinstance(value, ast.Name))
    return code.edited((name, repr(name.id)) for name in names if name.id not in known)


def _returned_values(code: PythonCode) -> Iterator[ast.expr]:
    pending = [
        node.value for node in own_nodes(code.tree.body) if isinstance(node, ast.Return | ast.Yield) and node.value
    ]
    while pending:
        value = pending.pop()
        if isinstance(value, ast.IfExp):
            pending += value.body, value.orelse
        else:
            yield value


def _classify(rule: LexRule, code: PythonCode, actions: ScannerActions) -> None:
    body = [node for node in code.tree.body if not isinstance(node, ast.Pass)]
    value: ast.expr | None = None
    match body:
        case [ast.Assign([ast.Name("yylval")], assigned), ast.Return()] if _is_pure(assigned, actions):
            body, value = body[1:], assigned
    match body:
        case [] | [ast.Return(None | ast.Constant(None))] if value is None:
            kind = SKIP
        case [ast.Return(ast.Constant(str(kind)))] if kind:
            pass
        case [ast.Return(ast.Name("yytext"))]:
            kind = WHOLE_TEXT
        case [ast.Return(ast.Subscript(ast.Name("yytext"), ast.Constant(0)))]:
            kind = FIRST_CHARACTER
        case _:
            kind = ""
    if kind and not rule.at_end_of_file:
        actions.kinds[rule.number] = kind
        if value:
            actions.values[rule.number] = ast.unparse(value)
    if rule.number not in actions.kinds or value:
        actions.codes[rule.number] = code


def _is_pure(node: ast.AST, actions: ScannerActions) -> bool:
    """Whether an expression depends on yytext alone and gives a value that cannot be changed."""
    match node:
        case ast.Name(name):
            return name == "yytext"
        case ast.Call(ast.Name(name), arguments, []):
            is_builtin = name in _PURE_FUNCTIONS and name not in actions.bound
            return is_builtin and all(_is_pure(each, actions) for each in arguments)
        case ast.Call(ast.Attribute(owner, name), arguments, []):
            return name in _PURE_METHODS and all(_is_pure(each, actions) for each in [owner, *arguments])
    parts = (each for each in ast.iter_child_nodes(node) if isinstance(each, ast.expr))
    return isinstance(node, _PURE_NODES) and all(_is_pure(each, actions) for each in parts)


def _free_capitals(actions: ScannerActions) -> Iterator[tuple[PythonCode, ast.Name]]:
    """The names in capitals that the spec never sets, where a token's kind could stand."""
    for code in actions.all_code():
        known = actions.bound | code.bound | FLEX_NAMES
        for parent in ast.walk(code.tree):
            for node in ast.iter_child_nodes(parent):
                if (
                    isinstance(node, ast.Name)
                    and node.id.isupper()
                    and node.id not in known
                    and _takes_kind(parent, node)
                ):
                    yield code, node


def _takes_kind(parent: ast.AST, node: ast.Name) -> bool:
    if isinstance(parent, ast.Compare):
        return node is parent.left or isinstance(parent.ops[0], ast.Eq | ast.NotEq)
    if isinstance(parent, ast.Subscript):
        return node is parent.slice
    return not isinstance(parent, ast.Attribute | ast.BinOp | ast.UnaryOp | ast.For | ast.comprehension | ast.If)


def _check_spelling(actions: ScannerActions, log: DiagnosticLog) -> None:
    returned = actions.returned()
    for code, name in _free_capitals(actions):
        if name.id in returned:
            continue
        span = code.span_of(name).part(0, len(name.id))
        if guess := respelling(span, actions.bound | {"yytext", "yyleng"}, word=name.id, cutoff=0.88):
            message = say("{name} is never set, so it stands for the kind {quoted}", name=name.id, quoted=repr(name.id))
            log.warning(message, span, guess)


def implied_kinds(actions: ScannerActions) -> dict[str, str | int]:
    """Each stands for its own spelling, as in `KEYWORDS = {"if": IF}`. EOF is what yylex() ends with."""
    names = sorted({name.id for _, name in _free_capitals(actions)})
    return {name: 0 if name == "EOF" and name not in actions.returned() else name for name in names}
