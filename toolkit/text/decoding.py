"""Bytes to text, whatever editor saved them."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable

from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, FileError
from toolkit.text.documents import Document, Span
from toolkit.text.wording import all_of

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_GUESSES = {"cp1252": "Windows-1252", "latin-1": "Latin-1"}
_ENCODINGS = ["utf-8", "cp1252", "cp850", "mac-roman", "gbk"]

Tell = Callable[[Diagnostic], object]


def marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 with no byte-order mark gives itself away by its zeros."""
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if len(head) >= 8 and max(even, odd) > 0.4 * len(head) and min(even, odd) < 0.05 * len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def with_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def decode(
    data: bytes, name: str, encoding: str | None = None, raw: bool = False, tell: Tell | None = None
) -> Document:
    """The text of a file, with every line end read as `\\n`. `tell` hears of a guess, which `encoding` overrules.

    Raw, it is UTF-8 or `encoding`, in which other bytes and all line ends stay as they are.
    """
    if raw:
        return Document(decode_as(data, name, encoding or "utf-8", "surrogateescape"), name, encoding or "utf-8")
    if known := marked_encoding(data) or encoding or wide_encoding(data):
        return Document(with_newlines(decode_as(data, name, known, "strict")), name, codecs.lookup(known).name)
    try:
        return Document(with_newlines(data.decode()), name)
    except UnicodeDecodeError as error:
        guess = "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"  # which lacks these five
        document = Document(with_newlines(data.decode(guess)), name, guess)
        culprit = len(with_newlines(data[: error.start].decode(guess)))
    if tell:
        tell(guess_note(say("this file"), guess, Span(document, culprit, culprit + 1)))
    return document


def decode_as(data: bytes, name: str, encoding: str, errors: str) -> str:
    try:
        return data.decode(encoding, errors)
    except LookupError:
        raise FileError(
            Diagnostic(
                say("there is no encoding {encoding}", encoding=encoding),
                help=say("usual ones are {names}", names=all_of(_ENCODINGS)),
            )
        ) from None
    except UnicodeError as error:
        line = with_newlines(data[: getattr(error, "start", 0)].decode(encoding, "replace")).count("\n") + 1
        raise FileError(
            Diagnostic(
                say("cannot read {name}: line {line} is not {encoding} text", name=name, line=line, encoding=encoding)
            )
        ) from None


def guess_note(subject: str, encoding: str, span: Span | None) -> Diagnostic:
    message = say("{subject} is not UTF-8, so it was read as {encoding}", subject=subject, encoding=_GUESSES[encoding])
    return Diagnostic(
        message,
        span,
        say("if that is wrong, give --encoding; usual ones are {names}", names=all_of(_ENCODINGS)),
        "note",
    )


def encoding_of(document: Document) -> str:
    """The C file keeps the spec's own bytes, so that its strings print as they would under flex or bison."""
    return "utf-8" if document.encoding.startswith("utf") else document.encoding
