"""Specs as the editor has them, or else as the disk has."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

from toolkit.editor.service import Desk
from toolkit.host.files import file_error, read_bytes
from toolkit.spec.extensions import is_grammar, is_scanner
from toolkit.spec.includes import with_includes
from toolkit.text.decoding import decode
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.documents import Document
from toolkit.text.joined import Excerpt, JoinedDocument, files_of

SpecKind = Literal["scanner", "grammar"]
_SCANNER_IDS = ("toolkit-lex", "lex", "flex")
_YACC_IDS = ("toolkit-yacc", "yacc", "bison")


class WholeSpec(NamedTuple):
    """A file with those that it includes; or alone, with the `faults` that kept them out."""

    name: str
    document: Document
    faults: tuple[Diagnostic, ...] = ()

    @property
    def files(self) -> list[Document]:
        return files_of(self.document)

    def is_same_as(self, other: WholeSpec) -> bool:
        return self.files == other.files and list(map(str, self.faults)) == list(map(str, other.faults))


def _is_spec(name: str) -> bool:
    return is_scanner(name) or is_grammar(name)


class Shelf:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self._open = {os.path.realpath(name): document for name, document in desk.documents.items()}

    def file(self, name: str) -> Document:
        """The same object for as long as its text is the same. Raises FileError."""
        for document in (self.desk.documents.get(name), self._open.get(os.path.realpath(name))):
            if document is not None:
                return document
        try:
            status = Path(name).stat()
        except OSError as error:
            raise file_error("read", name, error) from None
        return _stored(os.path.normpath(name), status.st_mtime_ns, status.st_size)

    def text(self, name: str) -> str:
        with suppress(ToolkitError):
            return self.file(name).text
        return ""

    def kind(self, name: str) -> SpecKind:
        if _is_spec(name):
            return "scanner" if is_scanner(name) else "grammar"
        return "scanner" if self.desk.language_ids.get(name) in _SCANNER_IDS else "grammar"

    def spec(self, name: str) -> WholeSpec:
        document = Document("", name)
        try:
            document = self.file(name)
            document = with_includes(document, self.kind(name) == "scanner", self.file)
        except ToolkitError as error:
            return WholeSpec(name, document, tuple(error.diagnostics))
        if self.desk.language_ids.get(name) in _YACC_IDS and not _is_spec(name):
            document = _as_yacc(document)
        return WholeSpec(name, document)

    def beside(self, name: str, is_wanted: Callable[[str], bool] = _is_spec) -> list[str]:
        """The other specs of its folder, the open ones first. A buffer that is no file has none."""
        if not Path(name).is_absolute():
            return []
        folder = Path(name).parent
        names = [each for each in self.desk.documents if Path(each).parent == folder]
        with suppress(OSError), os.scandir(folder) as entries:
            names += sorted(each.path for each in entries if not each.name.startswith(".") and each.is_file())
        return [each for each in dict.fromkeys(names) if each != name and is_wanted(each)]

    def includers(self, name: str) -> list[str]:
        """Among the specs that are open, beside it, or one folder up."""
        nearby = dict.fromkeys([*self.desk.documents, *self.beside(name), *self.beside(str(Path(name).parent))])
        suspects = (each for each in nearby if each != name and "%include" in self.text(each))
        return [each for each in suspects if any(file.name == name for file in self.spec(each).files)]


@lru_cache(256)
def _stored(path: str, *stamp: int) -> Document:
    return decode(read_bytes(path), path)


def _as_yacc(document: Document) -> Document:
    """The readers know bison's files by their names. Its places stay those of the buffer."""
    if not isinstance(document, JoinedDocument):
        document = JoinedDocument([Excerpt(document.text, document, 0)], [document])
    document.name += ".y"
    return document
