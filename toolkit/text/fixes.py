"""The edits that do what a message's help says, for an editor to offer.

    log.error(message, span, offering(help, span, "%token"))

A fix that takes any work is given as a function, which runs only when an editor asks. Where the edit is in doubt
there is none: a wrong one is worse.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span
from toolkit.text.joined import in_its_file
from toolkit.text.lookalikes import keyboard_text
from toolkit.text.wording import closest_name, visible

Edit = tuple[Span, str]  # what to replace, and with what
Fix = tuple[str, Sequence[Edit]]  # its title, and edits that do not overlap
Offer = Fix | Callable[[], Iterable[Fix]]

_LONGEST_IN_TITLE = 50


class _HelpWithFixes(str):
    """The help carries its fixes, because programs may count on the five fields of a `Diagnostic`."""

    offers: tuple[Offer, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def with_fixes(help: str, *offers: Offer) -> str:
    """They come after those that the help already has."""
    carrier = _HelpWithFixes(help)
    carrier.offers = (*_offers_of(help), *offers)
    return carrier


def _offers_of(help: str) -> tuple[Offer, ...]:
    return help.offers if isinstance(help, _HelpWithFixes) else ()


def fixes_of(diagnostic: Diagnostic) -> tuple[Fix, ...]:
    """The likeliest first. Each span is in a file of the user's, even where several were read as one text."""
    found = list(_retyping(diagnostic))
    for offer in _offers_of(diagnostic.help):
        found += offer() if callable(offer) else [offer]
    return tuple(
        (title, [_in_the_file(*edit) for edit in dict.fromkeys(edits)])
        for title, edits in found
        if edits and all(in_its_file(span).text.rstrip("\n") == span.text.rstrip("\n") for span, _ in edits)
    )


def _in_the_file(span: Span, text: str) -> Edit:
    span = in_its_file(span)
    return span, re.sub(r"\r?\n", "\r\n", text) if "\r\n" in span.document.text else text


def _retyping(diagnostic: Diagnostic) -> Iterator[Fix]:
    """Of the look-alike that a message names. A quote goes with its partner, and a blank with those after it."""
    odd = diagnostic._odd_character()
    if odd is None or (plain := keyboard_text(odd.text)) is None:
        return
    following = rest_of_line(just_after(odd))
    if plain == " ":
        count = len(following.text) - len(following.text.lstrip(odd.text)) + 1
        yield say("Write a plain space"), [(odd.part(0, count), " " * count)]
    elif not plain:
        yield say("Remove the invisible character"), [(odd, "")]
    else:
        partner = re.match(r"\S+?([’”])", following.text) if plain in "'\"" else None
        yield rewriting([odd, following.part(*partner.span(1))] if partner else [odd], plain)


# Fixes


def rewrite(span: Span, text: str) -> Fix:
    """Its title tells whether it adds, removes or replaces."""
    if not text.strip() and not span.text.strip():
        return say("Add a blank") if text else say("Remove the blank"), [(span, text)]
    if not text.strip():
        return say("Remove {text}", text=in_brief(span.text)), [(span, text)]
    if not span.text:
        return adding(text, (span, text))
    return rewriting([span], text)


def rewriting(spans: Iterable[Span], text: str) -> Fix:
    return writing(text, *((span, text) for span in spans))


def writing(shown: str, *edits: Edit) -> Fix:
    return say("Write {text}", text=in_brief(shown)), edits


def adding(shown: str, *edits: Edit) -> Fix:
    return say("Add {text}", text=in_brief(shown)), edits


def in_brief(text: str) -> str:
    text = visible(" ".join(text.split()))
    return text if len(text) <= _LONGEST_IN_TITLE else text[:_LONGEST_IN_TITLE] + "..."


# Helps


def offering(help: str, span: Span, *texts: str) -> str:
    """Each text may take the place of the span."""
    return with_fixes(help, lambda: (rewrite(span, text) for text in texts))


def respelling(
    span: Span,
    known: Iterable[str],
    otherwise: str = "",
    word: str = "",
    spell: Callable[[str], str] = str,
    cutoff: float = 0.7,
) -> str:
    """`did you mean ...?`, of the `word` that the span stands for. The fixes of `otherwise` stay on offer."""
    name = closest_name(word or span.text, known, cutoff)
    if name is None:
        return otherwise
    return with_fixes(say("did you mean {name}?", name=name), rewrite(span, spell(name)), *_offers_of(otherwise))


# Places


def just_before(span: Span) -> Span:
    return span._replace(end=span.start)


def just_after(span: Span) -> Span:
    return span._replace(start=span.end)


def start_of_line(span: Span) -> Span:
    """What comes before it on its line."""
    return Span(span.document, span.document.text.rfind("\n", 0, span.start) + 1, span.start)


def rest_of_line(span: Span) -> Span:
    """From its start to the end of its last line."""
    found = match_at(just_after(span), r"[^\r\n]*")
    assert found
    return span._replace(end=found.end())


def match_at(span: Span, pattern: str) -> re.Match[str] | None:
    """At its start, however far that goes. The offsets are the document's."""
    return re.compile(pattern).match(span.document.text, span.start)


def word_in(span: Span, word: str) -> Span | None:
    """The last time that it stands whole there."""
    found = list(re.finditer(rf"(?<!\w){re.escape(word)}(?!\w)", span.text))
    return span.part(*found[-1].span()) if found else None


def with_its_room(span: Span) -> Span:
    """What goes when it is removed: its lines if it is alone on them, or else the blanks before it."""
    before, after = start_of_line(span), match_at(just_after(span), r"[ \t]*(?:\r?\n|\Z)")
    if before.text.strip():
        return span._replace(start=before.start + len(before.text.rstrip()))
    return Span(span.document, before.start, after.end()) if after else span


# Edits


def line_above(span: Span, line: str) -> Edit:
    return just_before(start_of_line(span)), line + "\n"


def line_below(span: Span, line: str) -> Edit:
    return just_after(rest_of_line(span)), "\n" + line


def set_apart(span: Span, text: str) -> Edit:
    """With a blank on each side that has none."""
    whole = span.document.text
    left = " " if whole[span.start - 1 : span.start].strip() else ""
    right = " " if whole[span.end : span.end + 1].strip() else ""
    return span, left + text + right
