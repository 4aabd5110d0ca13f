"""Brings the French catalogue up to date with the source: python -m tests.wording.catalogue

It adds each new message to fr.po with an empty translation, drops those that are gone, and compiles fr.mo.
"""

import ast
from datetime import UTC, datetime
from io import BytesIO

from babel.messages import Catalog
from babel.messages.extract import extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from tests.support import ROOT

PO = ROOT / "toolkit/text/locale/fr.po"
MO = PO.with_suffix(".mo")
KEYWORDS = {"say": (1,), "to_say": (1,), "say_count": (1, 2)}
SOURCES = sorted([*ROOT.glob("toolkit/**/*.py"), *ROOT.glob("examples/canada/*.py")])
DATE = datetime(2026, 1, 1, tzinfo=UTC)  # fixed, so that the files depend on the messages alone


def messages_in_source():
    """Each is a text, or a pair for the singular and the plural."""
    found = set()
    for path in SOURCES:
        if b"say" in (source := path.read_bytes()):
            found.update(each[1] for each in extract("python", BytesIO(source), KEYWORDS))
        if b"@click." in source:
            found.update(paragraphs_of_help(source))
    for path in ROOT.glob("toolkit/views/**/*.j2"):
        with path.open("rb") as file:
            found.update(each[1] for each in extract("jinja2.ext:babel_extract", file, KEYWORDS))
    return found


def paragraphs_of_help(source):
    """A command's help is its docstring, which is translated by paragraphs, all but the example."""
    for node in ast.parse(source).body:
        decorators = map(ast.unparse, getattr(node, "decorator_list", []))
        if any(each.startswith(("click.command", "click.group")) for each in decorators):
            yield from (each for each in ast.get_docstring(node).split("\n\n") if not each.startswith("\b"))


def stored():
    with PO.open("rb") as file:
        return read_po(file)


def with_messages(messages, known):
    catalogue = Catalog("fr", header_comment="# French.", project="toolkit", fuzzy=False)
    catalogue.mime_headers = [("Plural-Forms", "nplurals=2; plural=(n > 1);")]
    catalogue.version = catalogue.msgid_bugs_address = catalogue.last_translator = catalogue.language_team = "-"
    catalogue.creation_date = catalogue.revision_date = DATE
    for message in sorted(messages, key=lambda each: each if isinstance(each, str) else each[0]):
        old = known.get(message)
        catalogue.add(message, old.string if old and old.id == message else None).flags.clear()
    return catalogue


def compiled(catalogue):
    data = BytesIO()
    write_mo(data, catalogue)
    return data.getvalue()


def save(catalogue):
    with PO.open("wb") as file:
        write_po(file, catalogue, width=0, no_location=True)
    MO.write_bytes(compiled(stored()))


def untranslated(catalogue):
    return [each.id for each in catalogue if each.id and not (all(each.string) if each.pluralizable else each.string)]


if __name__ == "__main__":
    save(updated := with_messages(messages_in_source(), stored()))
    for each in untranslated(updated):
        print(f"to translate: {each!r}")
