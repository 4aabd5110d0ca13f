"""The files that bison's stand-in writes, and their names."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import PurePath
from typing import NamedTuple

from toolkit.backends.c.parser import ParserFile
from toolkit.cli.standins.places import with_places
from toolkit.cli.standins.yacc_flags import YaccCall
from toolkit.lr.table import LrTable
from toolkit.spec.grammar_spec import GrammarSpec


class FileNames(NamedTuple):
    """None for a file that nobody asked for."""

    source: str
    header: str | None
    report: str | None
    graph: str | None


def file_names(call: YaccCall, spec: GrammarSpec) -> FileNames:
    """As bison names them: in the current folder, unless -o or -b says otherwise."""
    options = {}
    for each in spec.named("%output", "%file-prefix", "%defines", "%header", "%verbose", "%yacc"):
        name = "header" if each.name == "%defines" else each.name[1:]
        options[name] = each.arguments[-1].text.strip('"') if each.arguments else ""
    options |= {name: value or options.get(name, "") for name, value in call.options.items()}

    path, is_yacc = PurePath(spec.document.name), "yacc" in options
    extension = path.suffix.replace("y", "c") if path.suffix in (".yy", ".ypp", ".yxx", ".y++") else ".c"
    stem = options.get("file-prefix") or ("y" if is_yacc else path.stem)
    source = options.get("output") or f"{stem}.tab{'.c' if is_yacc else extension}"
    extension = PurePath(source).suffix
    base = source.removesuffix(extension)
    stem = base.removesuffix(".tab").removesuffix("_tab")
    header = options.get("header") or base + (extension.replace("c", "h") if "c" in extension else ".h")
    report = options.get("report-file") or stem + ".output"
    graph = options.get("graph") or stem + ".gv"
    return FileNames(
        source,
        header if "header" in options else None,
        report if call.report or "verbose" in options else None,
        graph if "graph" in options else None,
    )


def code_files(call: YaccCall, names: FileNames, parser: ParserFile) -> dict[str, bytes]:
    def mapped(name: str) -> str:
        return next((new + name[len(old) :] for old, new in call.prefix_map if name.startswith(old)), name)

    files = {names.source: parser.source(mapped(names.source))}
    if names.header:
        files[names.header] = parser.common.header(mapped(names.header))
    grammar = parser.common.spec.document.name
    if mapped(grammar) == grammar:
        return files
    return {name: with_places(data, grammar, lambda line: (mapped(grammar), line)) for name, data in files.items()}


def report_files(call: YaccCall, names: FileNames, spec: GrammarSpec, table: LrTable) -> dict[str, bytes]:
    files = {}
    if names.report:
        from toolkit.views.lr.listing import lr_listing

        files[names.report] = _as_file(lr_listing(spec, table, call.report))
    if names.graph:
        from toolkit.views.formats.dot import render_dot
        from toolkit.views.lr.analysis import LrView

        files[names.graph] = _as_file(render_dot(LrView(spec, table).page(None, with_steps=False)))
    return files


def _as_file(lines: Iterable[str]) -> bytes:
    return "".join(line + "\n" for line in lines).encode()
