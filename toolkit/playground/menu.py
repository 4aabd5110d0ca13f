"""The examples of the menu, each with an input that fits it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from toolkit.host.files import shipped
from toolkit.text.catalogue import say, spoken_language

_COURSE_INPUTS = {
    "anbn": "aaabbb",
    "common_prefix": "abcabaeba",
    "dangling_else": "if true then if false then echo else echo",
    "erasable": "abcdeee",
    "expr_g0": "n + n * ( n + n )",
    "expr_g1": "n + n + n * n",
    "expr_g2": "n * n + n",
    "expr_g3": "n + n + n * n",
    "expr_g4": "( n + n ) * n",
    "expr_ll1": "nb * ( nb + nb )",
    "if_fi": "if true then echo fi",
    "left_recursive": "bccaa",
    "lisp": "( sym ( sym sym ) )",
    "needs_two": "abbc",
    "nested": "aabbcc",
    "nullable": "aabbb",
    "parentheses": "(())()",
    "phrase": "le chat voit un chien",
    "phrase_brackets": "tu prends",
    "two_heads": "adbac",
    "xyz": "abc",
}
_ILL_TYPED = """\
with Ada.Text_IO; use Ada.Text_IO;

procedure Mistakes is
   Count : Integer := 'a';
begin
   if Count then
      Put(Cuont);
   end if;
end Mistakes;
"""


class MenuEntry(NamedTuple):
    key: str  # links and stored work hold it, so it never changes
    group: str
    title: str
    scanner: str
    grammar: str
    input: str
    view: str = "output"  # the one that it opens on
    extension: str = "g"
    about: str = ""
    files: Mapping[str, str] = {}  # that its code opens
    is_canada: bool = False


def menu() -> list[MenuEntry]:
    """In the language that is being spoken."""
    return [*_small_languages(), *_labs(), *_course(), *_canada()]


def _text(name: str | Path) -> str:
    return (shipped(name) if isinstance(name, str) else name).read_text("utf-8")


def _small_languages() -> Iterator[MenuEntry]:
    for stem, title, text, view in (
        ("specs/calc", say("A calculator"), "2 * (3 + 4)\n1.5 ^ 2 - 1\n", "output"),
        ("examples/calculator/calculator", say("A calculator with variables"), "r = 2\npi * r ^ 2\n", "output"),
        ("specs/json", "JSON", '{"a": [1, 2.5], "b": null}\n', "input"),
        ("examples/lisp/lisp", "LISP", "(define (square x) (* x x))\n", "input"),
        ("examples/x86/assignments", say("Assignments, as an abstract tree"), "a = 6\nb = -a * (a + 1)\n", "input"),
        ("specs/toml", "TOML", '[course]\nname = "Compilation"\nweeks = [1, 2, 3]\n', "input"),
        ("specs/lua", "Lua", "for i = 1, 3 do\n  print(i * i)\nend\n", "input"),
    ):
        scanner, grammar = _text(f"{stem}.l"), _text(f"{stem}.g")
        yield MenuEntry(Path(stem).name, say("Small languages"), title, scanner, grammar, text, view)


def _labs() -> Iterator[MenuEntry]:
    for folder in sorted(shipped("examples/tp_flex").glob("[0-9]*")):
        statement = _text(folder / ("README.fr.md" if spoken_language() == "fr" else "README.md"))
        heading, *paragraphs = statement.split("\n\n")
        grammar = next(iter([*folder.glob("*.g"), *folder.glob("python.y")]), None)
        yield MenuEntry(
            key=f"lab/{folder.name}",
            group=say("Lab exercises"),
            title=f"{int(folder.name[:2])}. " + heading.lstrip("# 0123456789.").replace("`", ""),
            scanner=_text(folder / "python.l"),
            grammar=_text(grammar) if grammar else "",
            input=_text(folder / "input.txt"),
            extension=grammar.suffix[1:] if grammar else "g",
            about=" ".join(next(each for each in paragraphs if not each.startswith("[")).split()),
            files={each.name: _text(each) for each in sorted(folder.glob("*.txt")) if each.name != "expected.txt"},
        )


def _course() -> Iterator[MenuEntry]:
    group = say("Course grammars")
    for name, text in _COURSE_INPUTS.items():
        yield MenuEntry(f"course/{name}", group, name, "", _text(f"specs/course/{name}.g"), text, "table")
    draft = _text("specs/canada.l"), _text("specs/course/canada_draft.g"), _text("examples/canada/programs/hello.adb")
    yield MenuEntry("course/canada_draft", group, "canada_draft", *draft, "table")


def _canada() -> Iterator[MenuEntry]:
    specs = _text("specs/canada.l"), _text("specs/canada.g")
    about = say("canAda is a subset of Ada. Its compiler checks names and types, then runs the program.")
    programs = [
        (each.stem, each.stem, _text(each)) for each in sorted(shipped("examples/canada/programs").glob("*.adb"))
    ]
    for key, title, text in [*programs, ("mistakes", say("errors of types"), _ILL_TYPED)]:
        yield MenuEntry(f"canada/{key}", "canAda", f"canAda · {title}", *specs, text, about=about, is_canada=True)
