"""What can be proved of a spec's code by reading it. Whatever is not proved harmless is taken to have side effects.

Code sees or changes a scanner only through flex's names, such as `yytext` and `BEGIN`. Those exist only in the spec's
own namespace, so an imported module cannot use them unless the spec hands them over.
"""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator

from toolkit.runtime.scanning.controls import FLEX_NAMES, FUNCTIONS
from toolkit.spec.actions.python_code import PythonCode
from toolkit.spec.actions.scanner_actions import ScannerActions

# Ways to reach a name without spelling it.
_REFLECTION = frozenset(
    """globals locals vars eval exec breakpoint builtins __builtins__ __globals__ f_globals _getframe currentframe
    inspect""".split()
)
_GIVING_AWAY = ("yyin", "YY_CURRENT_BUFFER", "yy_create_buffer", "yy_scan_string", "yyparse")  # the input, or a buffer
_RUNS_LATER = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef, ast.GeneratorExp)


def reflects(codes: Iterable[PythonCode]) -> bool:
    return any(not _REFLECTION.isdisjoint(_words(code)) for code in codes)


def _words(code: PythonCode) -> Iterator[str]:
    yield from code.names
    for node in ast.walk(code.tree):
        match node:
            case ast.Attribute(attr=word) | ast.alias(name=word) | ast.ImportFrom(module=str(word)):
                yield word


def mentioned(names: Iterable[str], codes: list[PythonCode]) -> tuple[str, ...]:
    """Those of the names that the code may use."""
    used = frozenset(names) if reflects(codes) else frozenset().union(*(code.names for code in codes))
    return tuple(sorted(used.intersection(names)))


def _shares_flex_names(blocks: list[PythonCode]) -> bool:
    """Whether their functions may use flex's names, for whoever calls them. Defining `yyerror` is no use of it."""
    nodes = (node for code in blocks for node in ast.walk(code.tree))
    calls_yyerror = any(isinstance(node, ast.Name) and node.id == "yyerror" for node in nodes)
    return calls_yyerror or bool(mentioned(FLEX_NAMES - {"yyerror"}, blocks))


def steers_scanner(grammar_codes: list[PythonCode], grammar_blocks: list[PythonCode], scanner: ScannerActions) -> bool:
    """Whether a grammar's code may see or change the scanner between two tokens. A second yyparse() would see it.

    So would yyerror() in one of its functions, but only if the scanner called that function.
    """
    may_call_them = bool(scanner.names - FLEX_NAMES)
    if may_call_them and _shares_flex_names(grammar_blocks):
        return True
    return bool(mentioned(FLEX_NAMES - {"yyerror"}, [*grammar_codes, *grammar_blocks]))


def only_refuses(action: PythonCode) -> bool:
    """Whether it is just `yyerror("...")`."""
    match action.tree.body:
        case [ast.Expr(ast.Call(ast.Name("yyerror"), [ast.Constant()], []))]:
            return True
    return False


def serves_scanner(grammar_blocks: list[PythonCode], bound: frozenset[str], scanner: ScannerActions) -> bool:
    """Whether a scan may need the grammar's blocks to have run, given the names that they set."""
    is_opaque = reflects([*grammar_blocks, *scanner.all_code()]) or _has_star_import(grammar_blocks)
    return is_opaque or _shares_flex_names(grammar_blocks) or not bound.isdisjoint([*scanner.names, "yywrap"])


def _has_star_import(blocks: list[PythonCode]) -> bool:
    return any(name.endswith("import_all") for code in blocks for name in code.names)


def is_private(actions: ScannerActions) -> bool:
    """Whether the scanner's own code uses flex's names only while the scanner runs it, and lets none of them escape."""
    if actions.on_entry or reflects(actions.all_code()) or _shares_flex_names(actions.blocks()):
        return False
    return not any(map(_lets_escape, actions.codes.values()))


def _lets_escape(action: PythonCode) -> bool:
    nodes = list(ast.walk(action.tree))
    called = {node.func for node in nodes if isinstance(node, ast.Call)}
    later = {inner for node in nodes if isinstance(node, _RUNS_LATER) for inner in ast.walk(node)}
    for node in nodes:
        if isinstance(node, ast.Name) and node.id in FLEX_NAMES:
            is_handed_on = node.id in FUNCTIONS and node not in called
            if is_handed_on or node in later or node.id in _GIVING_AWAY:
                return True
    return False


def self_contained_rules(actions: ScannerActions, counts_lines: bool) -> set[int]:
    """In a private scanner, those whose actions only read their match, and so have no say in the next ones."""
    harmless = {"yytext", "yyleng", "yylval", "yyout"} | (set() if counts_lines else {"yylineno"})
    return {
        rule
        for rule, code in actions.codes.items()
        if code.names & FLEX_NAMES <= harmless and code.bound.isdisjoint(["yytext", "yyleng"])
    } - actions.yielding().keys()


def may_read_yyin(codes: list[PythonCode]) -> bool:
    nodes = [node for code in codes for node in ast.walk(code.tree)]
    harmless = {node.value for node in nodes if isinstance(node, ast.Attribute) and node.attr in ("close", "name")}
    uses = (node for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load))
    return reflects(codes) or any(node.id == "yyin" and node not in harmless for node in uses)


def may_rebind(names: frozenset[str], codes: list[PythonCode], blocks: list[PythonCode]) -> bool:
    """Whether one of the names, such as `int`, may be something else than the builtin."""
    declared = (node.names for code in codes for node in ast.walk(code.tree) if isinstance(node, ast.Global))
    bound = set[str]().union(*declared, *(code.bound for code in blocks))
    return _has_star_import(blocks) or not names.isdisjoint(bound)
