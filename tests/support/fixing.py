"""Checks specs as `toolkit check` does, and applies the fixes that it offers, as an editor would."""

import re
from itertools import pairwise

from toolkit.compile.pipeline import Pipeline
from toolkit.spec.extensions import is_scanner
from toolkit.spec.includes import with_includes
from toolkit.text.documents import Document
from toolkit.text.log import DiagnosticLog
from toolkit.workbench.checking import judge_specs


def checked(files):
    """`files` has texts by name. Those that are called `common` are only included."""
    documents = {name: Document(text, name) for name, text in files.items()}
    specs = {
        is_scanner(name): with_includes(document, is_scanner(name), documents.__getitem__)
        for name, document in documents.items()
        if not name.startswith("common")
    }
    pipeline, log = Pipeline(specs.get(True), specs.get(False)), DiagnosticLog()
    judge_specs(pipeline, log)
    return log.in_order()


def applied(files, edits):
    """Edits at one place keep their order."""
    result = dict(files)
    ordered = sorted(edits, key=lambda edit: (edit[0].document.name, edit[0].start, edit[0].end))
    for (first, _), (second, _) in pairwise(ordered):
        assert first.document.name != second.document.name or first.end <= second.start
    for (document, start, end), text in reversed(ordered):
        assert document.text == files[document.name]
        assert 0 <= start <= end <= len(document)
        result[document.name] = result[document.name][:start] + text + result[document.name][end:]
    assert result != files
    return result


def is_gone(diagnostic, before, after):
    """Others may have the same words, and one that was hidden behind it may now be told, further on."""

    def alike(diagnostics):
        words = re.sub(r"(line|state) \d+", "", diagnostic.message)
        return [each for each in diagnostics if re.sub(r"(line|state) \d+", "", each.message) == words]

    places = [(each.line, each.column) for each in alike(after)]
    return len(places) < len(alike(before)) or (diagnostic.line, diagnostic.column) not in places
