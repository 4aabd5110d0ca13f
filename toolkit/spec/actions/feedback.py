"""Whether a grammar's actions have a say in which tokens come, as C's typedefs do, and whether it has its own yylex."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterable

from toolkit.grammar.graphs import closure
from toolkit.spec.actions.parser_actions import ParserActions
from toolkit.spec.actions.python_code import PythonCode, own_nodes
from toolkit.spec.actions.scanner_actions import ScannerActions
from toolkit.text.catalogue import say
from toolkit.text.log import DiagnosticLog

_STEERING = frozenset(
    """BEGIN yy_push_state yy_pop_state yyless unput yymore yyrestart yy_switch_to_buffer yy_scan_string
    yypush_buffer_state yypop_buffer_state yy_set_bol""".split()
)
_CHOICES = (ast.If, ast.IfExp, ast.While, ast.Match, ast.Try)
_Definitions = dict[str, ast.AST]


def feeds_back(grammar: ParserActions, scanner: ScannerActions) -> bool:
    """The actions call BEGIN or the like, or may change a global that a rule reads to choose its token."""
    blocks = [*scanner.blocks(), *grammar.blocks.codes]
    statements = [node for code in blocks for node in own_nodes(code.tree.body)]
    definitions: _Definitions = {
        node.name: node for node in statements if isinstance(node, ast.FunctionDef | ast.ClassDef)
    }
    actions = [*grammar.initial, *(each.code for each in grammar.codes.values())]
    acting = _with_callees((code.tree for code in actions), definitions)
    if not _STEERING.isdisjoint(_names(acting)):
        return True
    rules: list[ast.AST] = [code.tree for code in [*scanner.codes.values(), *scanner.on_entry]]
    rules += [definitions[name] for name in ("yylex", "yywrap") if name in definitions]
    deciding = [rule for rule in rules if _chooses(rule, definitions)]
    shared = (grammar.blocks.bound | scanner.bound) & _names(_with_callees(deciding, definitions))
    assigned = {node.id for node in acting if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    unchanging = _constants(statements) | {
        name for name, node in definitions.items() if isinstance(node, ast.FunctionDef)
    }
    return not shared.isdisjoint(assigned | (_names(acting) - unchanging))


def _names(nodes: Iterable[ast.AST]) -> set[str]:
    return {node.id for node in nodes if isinstance(node, ast.Name)}


def _with_callees(trees: Iterable[ast.AST], definitions: _Definitions) -> list[ast.AST]:
    """Their nodes, and those of the spec's functions and classes that they lead to."""
    nodes = [node for tree in trees for node in ast.walk(tree)]
    reached = closure(
        _names(nodes) & definitions.keys(), lambda name: _names(ast.walk(definitions[name])) & definitions.keys()
    )
    return nodes + [node for name in reached for node in ast.walk(definitions[name])]


def _chooses(rule: ast.AST, definitions: _Definitions) -> bool:
    """Whether it may give one token or another, or none."""
    for node in ast.walk(rule):
        match node:
            case ast.Return(ast.Constant() | None):
                pass
            case ast.Return(ast.Name(name)) if name.isupper() or name == "yytext":
                pass
            case ast.Return() | ast.Yield() | ast.YieldFrom():
                return True
            case _ if isinstance(node, _CHOICES) and any(isinstance(each, ast.Return) for each in ast.walk(node)):
                return True
    nodes = _with_callees([rule], definitions)
    return any(isinstance(node, _CHOICES) for node in nodes) and not _STEERING.isdisjoint(_names(nodes))


def _constants(statements: list[ast.AST]) -> set[str]:
    """The names that only an assignment can change, and the standard modules."""
    found = set()
    for node in statements:
        match node:
            case ast.Assign(targets, ast.Constant(value)) if value is not None:
                found |= _names(targets)
            case ast.Import(names):
                found |= {each.asname or each.name for each in names if each.name in sys.stdlib_module_names}
            case ast.ImportFrom(module, names) if module in sys.stdlib_module_names:
                found |= {each.asname or each.name for each in names}
    return found


def has_own_yylex(grammar: ParserActions, has_scanner: bool, log: DiagnosticLog) -> bool:
    """Beside a scanner, it must have kept the scanner's yylex to call: any other would leave that unused."""
    for code in grammar.blocks.codes:
        for node in own_nodes(code.tree.body):
            if not isinstance(node, ast.FunctionDef) or node.name != "yylex":
                continue
            required = node.args.args[: len(node.args.args) - len(node.args.defaults)]
            if any(each.arg not in grammar.blocks.parameters for each in required):
                help = say("its arguments may only be those that %lex-param or %param names")
            elif has_scanner and not any(map(_keeps_yylex, grammar.blocks.codes)):
                help = say(
                    "to stand between the scanner and the parser, write  scan = yylex  above it, and call scan()"
                )
            else:
                return True
            log.warning(say("the parser does not call this yylex"), code.span_of(node), help)
    return False


def _keeps_yylex(code: PythonCode) -> bool:
    values = (node.value for node in own_nodes(code.tree.body) if isinstance(node, ast.Assign))
    defaults = (each for node in code.tree.body if isinstance(node, ast.FunctionDef) for each in node.args.defaults)
    return "yylex" in _names([*values, *defaults])
