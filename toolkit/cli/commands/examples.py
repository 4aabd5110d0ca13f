"""toolkit examples"""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import click

from toolkit.cli.output import show
from toolkit.host.files import file_error, shipped, write
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import Diagnostic, FileError


class ShippedExample(NamedTuple):
    summary: str
    sources: list[str]  # files, and folders whose contents are copied


EXAMPLES = {
    "calc": ShippedExample(to_say("a calculator, with Python actions"), ["specs/calc.l", "specs/calc.g"]),
    "json": ShippedExample(to_say("JSON to Python values"), ["specs/json.l", "specs/json.g"]),
    "calculator": ShippedExample(to_say("a calculator with variables and a prompt"), ["examples/calculator"]),
    "x86": ShippedExample(to_say("assignments compiled to x86-64 assembly, stage by stage"), ["examples/x86"]),
    "lisp": ShippedExample(to_say("a LISP reader and evaluator"), ["examples/lisp"]),
    "canada": ShippedExample(
        to_say("a subset of Ada: specs, compiler and programs"),
        ["specs/canada.l", "specs/canada.g", "specs/canada_natural.g", "examples/canada"],
    ),
    "tp_flex": ShippedExample(
        to_say("eighteen flex and bison lab exercises, each solved in C and in Python"), ["examples/tp_flex"]
    ),
    "course": ShippedExample(to_say("the grammars of a compiler course"), ["specs/course"]),
    "notebook": ShippedExample(
        to_say("a Jupyter notebook that walks through an LL(1) exercise"), ["examples/notebook"]
    ),
}


@click.command("examples")
@click.argument("name", required=False, metavar="[NAME")
@click.argument("folder", required=False, type=click.Path(path_type=Path), metavar="DIR]")
def command(name: str | None, folder: Path | None) -> None:
    """List the shipped examples, or copy one into a folder.

    \b
    Example:
      toolkit examples calc my-calculator
    """
    if name is None:
        show(f"{key:<12}{translated(example.summary)}" for key, example in EXAMPLES.items())
        return
    if name not in EXAMPLES:
        raise click.UsageError(
            say("there is no example {name}; there are {names}", name=name, names=", ".join(EXAMPLES))
        )
    copies = _copies(EXAMPLES[name], folder or Path(name))
    for target, data in copies.items():
        if target.exists() and not (target.is_file() and target.read_bytes() == data):
            raise FileError(
                Diagnostic(
                    say("{target} already exists, so nothing was copied", target=target),
                    help=say("choose another folder"),
                )
            )
    for target, data in copies.items():
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise file_error("create", target.parent, error) from None
        write(target, data)
    show(map(str, copies))


def _copies(example: ShippedExample, folder: Path) -> dict[Path, bytes]:
    copies = {}
    for source in map(shipped, example.sources):
        root, files = (source, sorted(source.rglob("*"))) if source.is_dir() else (source.parent, [source])
        for file in files:
            if file.is_file() and "__pycache__" not in file.parts:
                copies[folder / file.relative_to(root)] = file.read_bytes()
    return copies
