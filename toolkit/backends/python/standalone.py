"""One module that needs only the standard library: the runtime's own source, then the tables and code of the specs."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path, PurePath
from typing import Any

from toolkit.backends.python.writer import Writer
from toolkit.runtime.parsing.tables import ParserTables
from toolkit.runtime.scanning.tables import ScannerTables
from toolkit.spec.actions.python_code import PythonCode, with_quoted_annotations
from toolkit.text.documents import Document
from toolkit.text.joined import files_of
from toolkit.text.wording import visible
from toolkit.version import VERSION

_ROOT = Path(__file__).parents[3]
_NEEDED = ("toolkit.runtime.script", "toolkit.runtime.trees.visitor", "toolkit.runtime.old_pickles")
_CLASSES = ("Document", "InputError", "Token", "ToolkitError", "Tree", "Visitor")

Import = ast.Import | ast.ImportFrom


def write_standalone(scanner: tuple[ScannerTables, Writer], parser: tuple[ParserTables, Writer] | None) -> str:
    parts = [scanner, parser] if parser else [scanner]
    names = " and ".join(
        dict.fromkeys(PurePath(file.name).name for _, code in parts for file in files_of(code.document))
    )
    offered = ["lexer", "tokens", "parser", "parse", "run"] if parser else ["lexer", "tokens", "run"]
    imports, runtime = _runtime()
    lines = [
        "#!/usr/bin/env python3",
        f"# Written by toolkit {VERSION}.",
        f"# From {visible(ascii(names)[1:-1])}: change those rather than this file.",
        f'"""Offers {", ".join(offered)}. As a script, it runs the actions: see --help."""',
        "",
        *imports,
        "",
        f"__all__ = {[*offered, *_CLASSES]}",
        "",
        _banner("The runtime, which is the same for every spec"),
        *runtime,
        _banner("The specs"),
        _assignment("yyscanner_tables", *scanner),
        scanner[1].source,
        *([_assignment("yyparser_tables", *parser), parser[1].source] if parser else []),
        _banner("What this module offers"),
        *_offers(has_parser=parser is not None),
    ]
    return "\n".join(lines) + "\n"


def _offers(has_parser: bool) -> Iterator[str]:
    yield "lexer = Lexer(yyscanner_tables, globals(), recipe='lexer')"
    yield "tokens = lexer.tokens"
    if has_parser:
        yield "parser = Parser(lexer, yyparser_tables, globals(), recipe='parser')"
        yield "parse, run = parser.parse, parser.run"
    else:
        yield "run = lexer.run"
    yield ""
    yield "if __name__ == '__main__':"
    yield f"    sys.exit(run_as_script(lexer, {'parser' if has_parser else None}))"


def _banner(title: str) -> str:
    return f"\n# {'=' * 100}\n# {title}\n# {'=' * 100}\n"


# The tables


def _assignment(name: str, tables: ScannerTables | ParserTables, code: Writer) -> str:
    out = Writer(code.document, code.own)
    _write_value(out, f"{name} = ", tables, "")
    return out.source


def _write_value(out: Writer, before: str, value: Any, after: str) -> None:
    if hasattr(value, "_asdict"):
        with out.block(f"{before}{type(value).__name__}("):
            for field, inner in value._asdict().items():
                _write_value(out, f"{field}=", inner, ",")
        out.line(")" + after)
    elif isinstance(value, Mapping):
        out.listing(before + "{", (f"{key!r}: {inner!r}" for key, inner in value.items()), "}" + after)
    elif isinstance(value, list):
        out.listing(before + "[", map(repr, value), "]" + after)
    else:
        out.line(f"{before}{value!r}{after}")


# The runtime


@cache
def _runtime() -> tuple[list[str], list[str]]:
    """Its imports from the standard library, and the text of each of its modules."""
    modules: dict[str, PythonCode] = {}
    for name in _NEEDED:
        _gather(name, modules)
    imports = [node for module in modules.values() for node in _imports(module)]
    return _standard_imports(imports), list(map(_body, modules.values()))


def _gather(name: str, modules: dict[str, PythonCode]) -> None:
    """Add one of our modules, after those that it imports."""
    if name in modules:
        return
    module = PythonCode.of(Document(_ROOT.joinpath(*name.split(".")).with_suffix(".py").read_text("utf-8"), name))
    for node in _imports(module):
        if isinstance(node, ast.ImportFrom) and node.module and node.module.startswith("toolkit."):
            _gather(node.module, modules)
    modules[name] = module


def _imports(module: PythonCode) -> list[Import]:
    return [node for node in module.tree.body if isinstance(node, Import)]


def _body(module: PythonCode) -> str:
    """With no import, and its docstring as a comment. A `__future__` import would reach the specs' code too."""
    title = "".join(f"# {line}".rstrip() + "\n" for line in (ast.get_docstring(module.tree) or "").splitlines())
    lines = with_quoted_annotations(module).lines[_imports(module)[-1].end_lineno :]
    text = "\n".join(line.text for line in lines).strip()
    return f"\n{title}\n{text}\n"


def _standard_imports(imports: list[Import]) -> list[str]:
    plain, taken = set(), dict[str, set[str]]()
    for node in imports:
        if isinstance(node, ast.Import):
            plain.add(ast.unparse(node))
        elif node.module and not node.module.startswith(("toolkit.", "__future__")):
            taken.setdefault(node.module, set()).update(map(ast.unparse, node.names))
    return sorted(plain) + [f"from {module} import {', '.join(sorted(taken[module]))}" for module in sorted(taken)]
