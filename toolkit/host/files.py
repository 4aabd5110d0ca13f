"""Reading and writing whole files."""

from __future__ import annotations

import os
import warnings
from _thread import get_ident
from collections.abc import Iterable
from pathlib import Path

from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.decoding import Tell, decode
from toolkit.text.diagnostics import Diagnostic, FileError
from toolkit.text.documents import Document
from toolkit.text.wording import reason_of

_FAILURES = {
    "read": to_say("cannot read {path}: {reason}"),
    "write": to_say("cannot write {path}: {reason}"),
    "create": to_say("cannot create {path}: {reason}"),
}


def file_error(verb: str, path: str | os.PathLike[str], error: OSError) -> FileError:
    return FileError(Diagnostic(translated(_FAILURES[verb]).format(path=os.fspath(path), reason=reason_of(error))))


def read(
    path: str | os.PathLike[str], encoding: str | None = None, *, raw: bool = False, on_guess: Tell | None = None
) -> Document:
    """A file's text and name. It may be UTF-8, UTF-16 or Windows-1252, with any kind of line end.

    A guess of the encoding is a warning, or a note to `on_guess`. With `raw`, nothing is guessed and line ends stay.
    """
    guesses: list[Diagnostic] = []
    document = decode(
        read_bytes(path), os.fspath(path), encoding, raw, guesses.append if on_guess is None else on_guess
    )
    for note in guesses:
        warnings.warn(str(as_library_warning(note)), stacklevel=2)
    return document


def as_library_warning(guess: Diagnostic) -> Diagnostic:
    """The note's own help is for the command line."""
    help = say("to name the encoding, call {example}", example='toolkit.read(path, encoding="...")')
    return guess._replace(help=help, severity="warning")


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise file_error("read", path, error) from None


def write(path: Path, data: bytes, sources: Iterable[Path] = ()) -> None:
    """Write all of `data` or nothing, and never over one of the `sources`."""
    try:
        if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
            raise FileError(Diagnostic(say("will not write over {path}, which is a source file", path=path)))
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            path.write_bytes(data)
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.{get_ident()}.tmp")
        try:
            draft.write_bytes(data)
            if target.exists():
                draft.chmod(target.stat().st_mode & 0o777)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise file_error("write", path, error) from None


def shipped(name: str) -> Path:
    """The path of a file that comes with the toolkit, such as `specs/json.l`."""
    package = Path(__file__).parent.parent
    root = package / "shipped"  # where a wheel puts them
    return (root if root.is_dir() else package.parent) / name
