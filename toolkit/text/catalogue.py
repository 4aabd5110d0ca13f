"""The language of all that the toolkit says. Each message is written in English, where it is used:

    say("{name} has no rule", name=name)

`locale/` has the French, as a gettext catalogue. A standalone module has no such folder, and speaks English.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any

LANGUAGES = ("en", "fr")
_chosen_language: ContextVar[str | None] = ContextVar("language", default=None)
_other_words: ContextVar[dict[str, str] | None] = ContextVar("other words", default=None)


def chosen_language() -> str | None:
    """That of `speaking`, else of TOOLKIT_LANG, which may be a locale's name such as fr_FR."""
    language = _chosen_language.get() or os.environ.get("TOOLKIT_LANG", "")[:2].lower()
    if not language:
        return None
    return language if language in LANGUAGES else "en"


def spoken_language() -> str:
    return chosen_language() or "en"


@contextmanager
def speaking(language: str | None) -> Iterator[None]:
    """For this thread only."""
    before = _chosen_language.set(language)
    try:
        yield
    finally:
        _chosen_language.reset(before)


@contextmanager
def rewording(other_words: dict[str, str]) -> Iterator[None]:
    """For a place where some messages would not fit: each key is said as its value is."""
    before = _other_words.set(other_words)
    try:
        yield
    finally:
        _other_words.reset(before)


def say(message: str, /, **values: object) -> str:
    """`message` is a whole sentence or term, and a literal, so that it can be extracted. Its braces are `format`'s."""
    return translated(message).format(**values)


def say_count(one: str, several: str, count: int, /, **values: object) -> str:
    """The message may hold {count}."""
    if catalogue := _catalogue_of(spoken_language()):
        message: str = catalogue.ngettext(one, several, count)
    else:
        message = one if count == 1 else several
    return message.format(count=count, **values)


def to_say(message: str) -> str:
    """Marks a message in a table, or one that is written before the language is known, for `translated`."""
    return message


def translated(message: str) -> str:
    if other_words := _other_words.get():
        message = other_words.get(message, message)
    catalogue = _catalogue_of(spoken_language())
    return catalogue.gettext(message) if catalogue and message else message


@cache
def _catalogue_of(language: str) -> Any:
    if language == "en" or __name__ != "toolkit.text.catalogue":
        return None
    import gettext  # most runs need neither
    from pathlib import Path

    with (Path(__file__).with_name("locale") / f"{language}.mo").open("rb") as file:
        return gettext.GNUTranslations(file)
