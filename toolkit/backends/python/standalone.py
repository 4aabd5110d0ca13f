"""One module that needs only the standard library: the runtime's own source, then the code that runs from memory."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from pathlib import Path, PurePath

import toolkit.runtime
from toolkit.backends.python.writer import RUNTIME_IMPORT, Writer
from toolkit.text.wording import visible

_PACKAGE = Path(toolkit.runtime.__file__).parent.parent
# Each comes after those that it needs when it loads.
_SCANNING = """text/documents text/wording text/lookalikes text/diagnostics text/limits text/feeds runtime/trees/tokens
    runtime/trees/tree runtime/trees/visitor runtime/input_errors runtime/scanning/automaton runtime/scanning/buffer
    runtime/scanning/scanner runtime/scanning/batches runtime/scanning/controls runtime/lexer"""
_PARSING = """runtime/parsing/depth runtime/recovery/repair runtime/recovery/partial_tree runtime/recovery/replay
    runtime/parser"""
_ENGINES = {
    False: "runtime/parsing/ll_machine runtime/parsing/descent",
    True: "runtime/parsing/lr_machine runtime/parsing/shift_reduce",
}
_FOR_SCRIPTS = ["text/decoding", "runtime/script"]


def standalone(scanner: Writer, parser: Writer | None, is_lr: bool = False) -> str:
    parts = [scanner, *([parser] if parser else [])]
    names = " and ".join(dict.fromkeys(PurePath(each.document.name).name for each in parts))
    offered = ["lexer", "tokens", *(["parser", "parse"] if parser else []), "run"]
    modules = _SCANNING.split() + (f"{_PARSING} {_ENGINES[is_lr]}".split() if parser else [])
    bodies = [_split((_PACKAGE / f"{name}.py").read_text("utf-8")) for name in [*modules, *_FOR_SCRIPTS]]
    lines = [
        "#!/usr/bin/env python3",
        f"# Written by toolkit {toolkit.__version__}.",
        f"# From {visible(ascii(names)[1:-1])}: change those rather than this file.",
        f'"""Offers {", ".join(offered)}. As a script, it runs the actions: see --help."""',
        "",
        "from __future__ import annotations",
        "",
        *_merged([each for imports, _ in bodies for each in imports]),
        "",
        f"__all__ = {[*offered, 'Document', 'InputError', 'Token', 'ToolkitError', 'Tree', 'Visitor']}",
        "",
        _banner("The runtime, which is the same for every spec"),
        *(body for _, body in bodies),
        _banner("The specs"),
        "yy = type(sys)('yy')",
        "vars(yy).update(globals())",
        "# What the specs' code sees besides its own names, rather than all of the runtime's.",
        "yynamespace = {'__name__': __name__, '__file__': __file__, 'yy': yy}",
        *(line for each in parts for line in _own_part(each)),
        _banner("What this module offers"),
        "lexer = Lexer(yyscanner_tables, yyscanner_actions, yyscanner_epilogue, 'lexer')",
        "tokens = lexer.tokens",
        "parser = Parser(lexer, yyengine, yyparser_code, recipe='parser', **yyparser_traits)" if parser else "",
        "parse, run = parser.parse, parser.run" if parser else "run = lexer.run",
        "",
        "if __name__ == '__main__':",
        f"    sys.exit(run_as_script(lexer, {'parser' if parser else None}, ByteFeed))",
    ]
    return "\n".join(lines) + "\n"


def _banner(title: str) -> str:
    return f"\n# {'=' * 100}\n# {title}\n# {'=' * 100}\n"


def _own_part(out: Writer) -> Iterator[str]:
    """The specs' star imports, which come first, go into their own namespace."""
    imports, _, code = out.source.partition(RUNTIME_IMPORT + "\n")
    yield from (f"exec({line!r}, yynamespace)" for line in imports.splitlines() if "__future__" not in line)
    yield code


def _split(source: str) -> tuple[list[ast.Import | ast.ImportFrom], str]:
    """A module's imports from the standard library, and its text with no import, under its docstring as a comment."""
    tree = ast.parse(source)
    imports = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
    title = "".join(f"# {line}".rstrip() + "\n" for line in (ast.get_docstring(tree) or "").splitlines())
    text = "\n".join(source.split("\n")[imports[-1].end_lineno :]).strip()
    outer = [
        node
        for node in imports
        if isinstance(node, ast.Import) or not (node.level or (node.module or "").startswith(("toolkit", "__future__")))
    ]
    return outer, f"\n{title}\n{text}\n"


def _merged(imports: list[ast.Import | ast.ImportFrom]) -> list[str]:
    taken: dict[str, set[str]] = {}
    for node in imports:
        if isinstance(node, ast.ImportFrom):
            taken.setdefault(node.module or "", set()).update(map(ast.unparse, node.names))
    plain = sorted({ast.unparse(node) for node in imports if isinstance(node, ast.Import)})
    return plain + [f"from {module} import {', '.join(sorted(names))}" for module, names in sorted(taken.items())]
