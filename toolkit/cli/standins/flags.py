"""Reads a command line as GNU programs do: `-dv`, `-oFILE`, `-o FILE`, `--out=FILE`, `--`, and flags after files."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from toolkit.text.catalogue import LANGUAGES, say
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.wording import did_you_mean, one_of, quoted


class FlagError(ToolkitError):
    """A program was called in a wrong way."""


def flag_error(message: str, help: str = "") -> FlagError:
    return FlagError(Diagnostic(message, help=help))


class Flag(NamedTuple):
    name: str  # the long one, in full
    value: str | None
    written: str  # as messages name it: -o, or --output


class FlagSyntax(NamedTuple):
    """An abbreviation is looked for in each group of `names` in turn, so that a new flag spoils none."""

    letters: Mapping[str, str]  # the long name of each
    names: Sequence[Collection[str]]
    need_value: Collection[str]
    may_have_value: Collection[str]  # it is then in the same word
    bare_letters: str = ""  # they take no value, though their long name may


def check_language(value: str) -> None:
    """`main` has obeyed a right --lang already."""
    if value not in LANGUAGES:
        raise flag_error(say("--lang takes {names}, not {value}", names=one_of(list(LANGUAGES)), value=quoted(value)))


def completions(word: str, names: Collection[str]) -> list[str]:
    """The names that a word may stand for."""
    return [word] if word in names else [name for name in names if name.startswith(word)]


def read_flags(words: Iterable[str], syntax: FlagSyntax) -> tuple[list[Flag], list[str]]:
    """The flags in order, and the files."""
    flags: list[Flag] = []
    files: list[str] = []
    rest = iter(words)
    for word in rest:
        if word == "--":
            files += rest
        elif word.startswith("--"):
            flags.append(_long_flag(word, rest, syntax))
        elif word.startswith("-") and word != "-":
            flags += _letters(word, rest, syntax)
        else:
            files.append(word)
    return flags, files


def _long_flag(word: str, rest: Iterator[str], syntax: FlagSyntax) -> Flag:
    start, equals, value = word[2:].partition("=")
    name = _full_name(start.lower(), syntax.names)
    written = f"--{name}"
    if name in syntax.need_value:
        return Flag(name, value if equals else _next_value(written, rest), written)
    if equals and name not in syntax.may_have_value:
        raise flag_error(say("{written} takes no value", written=written))
    return Flag(name, value if equals else None, written)


def _full_name(start: str, groups: Sequence[Collection[str]]) -> str:
    known = [name for names in groups for name in names]
    for names in [{start} & set(known), *groups]:
        found = completions(start, names)
        if len(found) > 1:
            raise flag_error(
                say("--{start} could be {names}", start=start, names=one_of([f"--{name}" for name in sorted(found)]))
            )
        if found:
            return found[0]
    help = did_you_mean(f"--{start}", (f"--{name}" for name in known), say("--help lists them"))
    raise flag_error(say("there is no flag --{start}", start=start), help)


def _letters(word: str, rest: Iterator[str], syntax: FlagSyntax) -> Iterator[Flag]:
    for after, letter in enumerate(word[1:], 2):
        if letter not in syntax.letters:
            raise flag_error(say("there is no flag -{letter}", letter=letter), say("--help lists them"))
        name, written, attached = syntax.letters[letter], f"-{letter}", word[after:]
        if name in syntax.need_value:
            yield Flag(name, attached or _next_value(written, rest), written)
            return
        if name in syntax.may_have_value and letter not in syntax.bare_letters:
            yield Flag(name, attached or None, written)
            return
        yield Flag(name, None, written)


def _next_value(written: str, rest: Iterator[str]) -> str:
    value = next(rest, None)
    if value is None:
        raise flag_error(say("{written} needs a value", written=written))
    return value
