"""The files of the installed standard library, and seeded mutations of Python text."""

import ast
import keyword
import re
import sysconfig
import textwrap
import token
import tokenize
import warnings
from pathlib import Path

LIBRARY = Path(sysconfig.get_path("stdlib"))
PIECE = re.compile(r"\w+|\n *|\*\*|\S")
INSERTS = [
    *keyword.kwlist,
    *keyword.softkwlist,
    *sorted(token.EXACT_TOKEN_TYPES),
    *",,,,****===(())::",
    *("x", "é", "€", "1", "0", "09", "1_", "0x", "1e", "1.", "2j", "'s'", "b'b'", "f'{x}'", "r", "b", "f", "u"),
    *("'", '"', '"""', "\\", "\\\n", "\\x", "\\N{X}", "#", "\n", "\n  ", "\n    ", "\t", "\f", "\r\n", "\0", "<>"),
]


def complaint(text):
    """Why `ast.parse` refuses a text, or None."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            ast.parse(text)
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            return f"{type(error).__name__}: {error}"
    return None


def library_paths():
    return sorted(path for path in LIBRARY.rglob("*.py") if "site-packages" not in path.relative_to(LIBRARY).parts)


def valid_texts(paths):
    for path in paths:
        try:
            with tokenize.open(path) as file:
                text = file.read()
        except (SyntaxError, UnicodeError):
            continue
        if not complaint(text):
            yield text


def short_statements(text, most_lines=8):
    """Those of any depth that are valid on their own."""
    lines = text.split("\n")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        nodes = [node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.stmt)]
    for node in nodes:
        if node.end_lineno - node.lineno < most_lines:
            statement = textwrap.dedent("\n".join(lines[node.lineno - 1 : node.end_lineno])) + "\n"
            if not complaint(statement):
                yield statement


def mutated(text, rng):
    """A piece is deleted, replaced, doubled or swapped with another, or gets something before it or inside it."""
    first, second = sorted(rng.choices(list(PIECE.finditer(text)), k=2), key=re.Match.start)
    before, piece, after = text[: first.start()], first[0], text[first.end() :]
    if first is not second and rng.random() < 0.15:
        return before + second[0] + text[first.end() : second.start()] + piece + text[second.end() :]
    new, cut = rng.choice(INSERTS), rng.randint(0, len(piece))
    middles = ["", new, f" {new} ", f" {new} {piece}", f"{piece} {piece}", piece[:cut] + new + piece[cut:]]
    return before + rng.choice(middles) + after
