"""Runs each command of `commands.txt` with the release, and writes down what it gives.

    PYTHONPATH=RELEASE:RELEASE/examples python tests/releases/record.py

RELEASE is a checkout of 3cebea1. To add a command, give it a line with any status. This script fails if the lines
leave out a command, a flag or a choice that the release has.
"""

import shlex
import tempfile
from pathlib import Path

from canada.cli import _arguments as canada_arguments
from commands import outcome_of, prepare, read_record, write_record
from toolkit.meta import lex_options

from toolkit.cli import lex, main, yacc


def offered():
    """Each command, with words that one of its lines must hold."""
    for name in main.COMMANDS:
        for parameter in main.cli.get_command(None, name).params:
            flags = [each for each in parameter.opts if each.startswith("-")]
            yield from ((f"toolkit {name}", flag) for flag in flags)
            for choice in getattr(parameter.type, "choices", ()):
                yield f"toolkit {name}", " ".join([*flags, choice])
        yield f"toolkit {name}", "--help"
    for name, parser in canada_arguments()._subparsers._group_actions[0].choices.items():
        for action in parser._actions:
            yield from ((f"canada {name}", flag) for flag in action.option_strings)
            yield from ((f"canada {name}", f"{action.option_strings[0]} {each}") for each in action.choices or ())
    yield from (("toolkit lex", f"-{letter[0]}") for letter in lex._LETTERS)
    for table in ("_SWITCHES", "_TUNING", "_WITH_VALUE", "_SYNONYMS", "_OPPOSITES", "_REFUSED"):
        yield from (("toolkit lex", f"--{option}") for option in getattr(lex_options, table))
    for flag, long_name in (yacc._WITH_VALUE | yacc._BARE).items():
        yield from (("toolkit yacc", flag), ("toolkit yacc", f"--{long_name}"))
    yield from (("toolkit yacc", f"--{long_name}") for long_name in yacc._OTHERS)


def holds(line, command, words):
    flags = " ".join(word.partition("=")[0] for word in shlex.split(line))
    return line.startswith(f"{command} ") and f" {words} " in f"{flags} "


if __name__ == "__main__":
    lines = list(read_record())
    missing = [wanted for wanted in offered() if not any(holds(line, *wanted) for line in lines)]
    assert not missing, missing
    with tempfile.TemporaryDirectory() as folder:
        prepare(Path(folder))
        write_record({line: outcome_of(line, Path(folder)) for line in lines})
