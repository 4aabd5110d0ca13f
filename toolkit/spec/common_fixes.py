"""The fixes that several readers and checks offer, and which must know how a spec is laid out.

Those that yield are given to `with_fixes` in a `partial`, so that they cost nothing until an editor asks.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from toolkit.spec.includes import end_of_declarations
from toolkit.text.catalogue import say
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import (
    Edit,
    Fix,
    adding,
    just_after,
    line_above,
    match_at,
    rest_of_line,
    rewrite,
    set_apart,
    start_of_line,
    with_its_room,
    writing,
)


def declaration(document: Document, line: str, is_scanner: bool = False) -> list[Edit]:
    """After the others, in a scanner or in bison notation. There is no edit if their end cannot be found."""
    end = end_of_declarations(document, is_scanner)
    if end is None:
        return []
    if start_of_line(end).text.strip():
        return [(end, f"\n{line}\n")]
    return [line_above(end, line)]


def declaring(document: Document, line: str, is_scanner: bool = False) -> Iterator[Fix]:
    yield adding(line, *declaration(document, line, is_scanner))


def declaring_above(first_rule: Span, *lines: str) -> Iterator[Fix]:
    """In course notation, where that place is inside any fence and below any title. Each line is a fix."""
    return (adding(line, line_above(first_rule, line)) for line in lines)


def removing(span: Span) -> Iterator[Fix]:
    yield rewrite(with_its_room(span), "")


def removing_argument(argument: Span) -> Iterator[Fix]:
    yield rewrite(argument, "")[0], [without_argument(argument)]


def without_argument(argument: Span) -> Edit:
    """A directive goes with its only argument."""
    before = start_of_line(argument)
    is_first = re.fullmatch(r"\s*%[\w-]+\s*(?:<[^<>]*>\s*)?", before.text)
    if is_first and match_at(just_after(argument), r"[ \t]*(?:\r?\n\s*(?=%)|\Z)|[ \t]*\r?\n(?![ \t])"):
        return with_its_room(argument._replace(start=before.start)), ""
    return with_its_room(argument), ""


def literal(text: str) -> str:
    """A token in quotes, in either notation. C has only one character between single ones."""
    quote = "'" if len(text) == 1 and text.isascii() and text != "'" else '"'
    return quote + re.sub(rf"[\\{quote}]", r"\\\g<0>", text).replace("\n", "\\n").replace("\t", "\\t") + quote


def quoting(*signs: Span) -> Iterator[Fix]:
    """Makes tokens of them, in a grammar."""
    shown = " ".join(dict.fromkeys(literal(each.text) for each in signs))
    yield writing(shown, *(set_apart(each, literal(each.text)) for each in signs))


def writing_empty(word: Span) -> Iterator[Fix]:
    """For what was meant as the empty word, in bison notation. Beside a symbol, it can only go."""
    is_first = word.document.text[: word.start].rstrip().endswith((":", "|", "("))
    if is_first and match_at(just_after(word), r"\s*(?:[|;){]|/[*/]|%%|[\w.']+\s*:|\Z)"):
        yield rewrite(word, "%empty")
    else:
        yield from removing(word)


def unindenting(word: Span) -> Iterator[Fix]:
    line = rest_of_line(start_of_line(word))
    yield say("Start the rule in the first column"), [(line.part(0, len(line.text) - len(line.text.lstrip())), "")]


def closing_comment(opening: Span) -> Iterator[Fix]:
    """Where it plainly takes one line."""
    line = rest_of_line(opening)
    if line.text[2:].strip() and match_at(just_after(line), r"\s*\Z|\r?\n(?:\r?\n|%)"):
        yield rewrite(just_after(line), " */")


def token_line(name: str, implied: Iterable[str]) -> str:
    """The names in capitals that are `implied` stop being tokens at a grammar's first %token, so it takes them too."""
    return " ".join(["%token", *sorted({each for each in implied if each.isupper()} - {name}), name])
