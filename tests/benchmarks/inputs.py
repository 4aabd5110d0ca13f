"""Seeded inputs."""

import json
import random
import re

import toolkit
from tests.support import ROOT

PROGRAMS = sorted((ROOT / "examples/canada/programs").glob("*.adb"))


def json_text(records=12_000):
    """Records in which most strings and numbers occur once."""
    rng = random.Random(0)

    def word():
        return "".join(rng.choices("abcdefghijklmnopqrstuvwxyz", k=rng.randint(3, 10)))

    return json.dumps(
        [
            {
                "id": number,
                "name": f"{word()} {word()}",
                "score": round(rng.uniform(-100, 100), 3),
                "active": rng.choice([True, False, None]),
                "tags": [word() for _ in range(rng.randint(0, 4))],
                "note": rng.choice(["", "plain", 'a "quoted"\nline']),
            }
            for number in range(records)
        ],
        indent=1,
    )


def canada_text(copies=20):
    """The example programs, nested in one procedure. Each copy has its own names."""
    opening = "with Ada.Text_IO; use Ada.Text_IO;"
    text = "".join(path.read_text("utf-8").replace(opening, "") for path in PROGRAMS).encode("ascii", "ignore").decode()
    # The peers know one spelling of each keyword.
    text = re.sub(r"character\s*'\s*val", "character'val", text.lower())
    lexer = toolkit.load_lexer(toolkit.shipped("specs/canada.l"))
    names = {token.text for token in lexer.tokens(text) if token.kind == "IDENT"}

    def copied(copy):
        return re.sub(r"(?<!')\b\w+\b(?!')", lambda word: word[0] + f"_{copy}" * (word[0] in names), text)

    renamed = map(copied, range(copies))
    return f"{opening}\nprocedure All is\n{''.join(renamed)}begin new_line; end;\n"
