"""`--lang`, and French for the words of click and argparse. `canada` uses it too."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile
from types import ModuleType

from toolkit.text.catalogue import LANGUAGES, to_say, translated

LANG_HELP = to_say("The language of messages and help: by default TOOLKIT_LANG, or else en.")


def language_in(words: Sequence[str]) -> str | None:
    """That of the last --lang. It is needed before the words are parsed, to tell what is wrong with them.

    The parser must still take --lang, and refuse a wrong one.
    """
    language = None
    rest = takewhile(lambda word: word != "--", words)
    for word in rest:
        flag, equals, value = word.partition("=")
        if word == "-e":  # the input itself follows
            next(rest, None)
        elif flag == "--lang":
            value = value if equals else next(rest, "")
            language = value if value in LANGUAGES else language
    return language


def lend_catalogue(*modules: ModuleType) -> None:
    """These modules of click or argparse ask gettext for their words. From now on they ask our catalogue."""
    for module in modules:
        vars(module).update(_=translated, ngettext=_translated_count)


def _translated_count(one: str, several: str, count: int) -> str:
    return translated(one if count == 1 else several)


# Those that a user can meet, as each release of click and argparse words them.
_BORROWED_WORDS = (
    to_say("Aborted!"),
    to_say("Options"),
    to_say("Commands"),
    to_say("Usage:"),
    to_say("Missing command."),
    to_say("Got unexpected extra argument ({args})"),
    to_say("Got unexpected extra arguments ({args})"),
    to_say("default: {default}"),
    to_say("required"),
    to_say("Did you mean {possibility}?"),
    to_say("(Did you mean one of: {possibilities}?)"),
    to_say("(Possible options: {possibilities})"),
    to_say("Error: {message}"),
    to_say("Try '{command} {option}' for help."),
    to_say("Invalid value: {message}"),
    to_say("Invalid value for {param_hint}: {message}"),
    to_say("Missing argument"),
    to_say("Missing option"),
    to_say("No such option {name!r}."),
    to_say("No such option: {name}"),
    to_say("No such command {name!r}."),
    to_say("Option {name!r} does not take a value."),
    to_say("Option {name!r} requires an argument."),
    to_say("Choose from:\n\t{choices}"),
    to_say("{value!r} is not {choice}."),
    to_say("{value!r} is not one of {choices}."),
    to_say("{value!r} is not a valid {number_type}."),
    to_say("{value} is not in the range {range}."),
    to_say("{name} {filename!r} does not exist."),
    to_say("{name} {filename!r} is a file."),
    to_say("{name} {filename!r} is a directory."),
    to_say("{name} {filename!r} is not readable."),
    to_say("file"),
    to_say("directory"),
    to_say("path"),
    to_say("Show this message and exit."),
    to_say("usage: "),
    to_say("positional arguments"),
    to_say("options"),
    to_say("show this help message and exit"),
    to_say("show program's version number and exit"),
    to_say("the following arguments are required: %s"),
    to_say("unrecognized arguments: %s"),
    to_say("argument %(argument_name)s: %(message)s"),
    to_say("invalid choice: %(value)r (choose from %(choices)s)"),
    to_say("invalid %(type)s value: %(value)r"),
    to_say("expected one argument"),
    to_say("ignored explicit argument %r"),
    to_say("not allowed with argument %s"),
    to_say("ambiguous option: %(option)s could match %(matches)s"),
)
