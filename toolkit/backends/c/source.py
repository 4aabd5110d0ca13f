"""Pieces of C text: literals, tables, and users' code under `#line`."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from toolkit.host import cache as user_cache
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.joined import by_file, in_its_file

if TYPE_CHECKING:
    import jinja2

_TEMPLATES = Path(__file__).with_name("templates")
_SETTINGS: dict[str, Any] = {"trim_blocks": True, "lstrip_blocks": True, "keep_trailing_newline": True}
_INNER = " /* inlined */"
_BACK = "#line \0"  # stands for a line of the generated file, which is known only at the end
_RECORD = "void yyrecord(const char *, long, long, long, const char *, int);"  # see recorder.py


@cache
def _templates() -> jinja2.Environment:
    import jinja2

    class Compiled(jinja2.BytecodeCache):
        """To compile the templates takes longer than all the rest, for a small spec."""

        def get_cache_key(self, name: str, filename: str | None = None) -> str:
            return name

        def get_source_checksum(self, source: str) -> str:
            return source  # the cache compares whole keys, and hashlib is slow to import

        def load_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
            bucket.code = user_cache.fetch(self._key(bucket))

        def dump_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
            user_cache.store(self._key(bucket), bucket.code)

        def _key(self, bucket: jinja2.bccache.Bucket) -> user_cache.OwnFile:
            return user_cache.OwnFile(bucket.key, "jinja2", (_SETTINGS, bucket.checksum))

    return jinja2.Environment(
        bytecode_cache=Compiled(),
        loader=jinja2.FileSystemLoader([_TEMPLATES / "scanner", _TEMPLATES / "parser", _TEMPLATES]),
        undefined=jinja2.StrictUndefined,
        **_SETTINGS,
    )


def render(template: str, file_name: str, with_lines: bool, /, **values: object) -> str:
    """Templates may call `code(span)` for the user's code, and `table(name, numbers)`."""

    def code(span: Span, text: str | None = None) -> str:
        if text is None and len(parts := by_file(span)) > 1:
            return "\n".join(map(code, parts))
        if text is None:  # keep the columns, for the compiler's carets
            text = span.text if span.text.startswith("\n") else " " * (span.column - 1) + span.text
        if not with_lines:
            return re.sub(rf"(?m)^#line .*{re.escape(_INNER)}\n", "", text) + "\n"
        # The empty line ends a macro whose last line has a backslash.
        return f"{_line_directive(span)}\n{text}\n\n{_BACK}"

    lines = _templates().get_template(template).render(values, code=code, table=table, RECORD=_RECORD).split("\n")
    name = string(os.fsencode(file_name))
    return "\n".join(f"#line {number} {name}" if line == _BACK else line for number, line in enumerate(lines, 2))


def string(data: bytes) -> str:
    """A string literal. `?` is escaped for the sake of trigraphs."""
    return '"' + re.sub(rb'[^ -~]|["\\?]', lambda found: b"\\%03o" % found[0][0], data).decode() + '"'


def table(name: str, numbers: Iterable[int]) -> str:
    """An array of the smallest type that holds the numbers."""
    numbers = list(numbers)
    largest = max(numbers)
    bits = next(bits for bits in (8, 16, 32) if largest < 1 << bits)
    lines = re.findall(r"(.{1,96})(?: |$)", ", ".join(map(str, numbers)))
    body = "\n".join("    " + line for line in lines)
    return f"static const uint{bits}_t {name}[{len(numbers)}] = {{\n{body}\n}};"


def check_prefix(prefix: str) -> None:
    if not (prefix.isascii() and prefix.isidentifier()):
        raise spec_error(say("the prefix '{prefix}' is not a C name", prefix=prefix), None)


def inner_line_directive(span: Span) -> str:
    """For code that is made of several parts of the spec."""
    return _line_directive(span) + _INNER


def _line_directive(span: Span) -> str:
    return f"#line {span.line} {string(os.fsencode(in_its_file(span).document.name))}"
