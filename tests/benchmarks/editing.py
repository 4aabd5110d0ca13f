"""Prints how long diagnostics take after an edit, through the protocol: python -m tests.benchmarks.editing"""

import time
from statistics import median

from tests.editor.client import Client
from tests.support import ROOT

ROUNDS = 15
TARGET = 300  # milliseconds
EDITS = {
    "a new alternative": ("atom        : ", 'atom        : "record" IDENT | ', True),
    "a syntax error": ("atom        : ", "atom        : ( ", False),
    "a conflict": ("atom        : ", "atom        : IDENT '+' | ", False),
    "an ambiguous expression": ("expr        : ", "expr        : expr '+' expr | ", False),
}


def main():
    path = ROOT / "specs/canada.g"
    uri, text = path.as_uri(), path.read_text("utf-8")
    print(f"{'edit of canada.g':<26}{'median':>8}{'worst':>8}  milliseconds; the target is {TARGET}")
    with Client("-m", "toolkit", "lsp") as client:
        client.open(uri, text)
        assert client.diagnostics(uri) == []
        for name, (old, new, is_sound) in EDITS.items():
            times = []
            for blanks in range(ROUNDS):
                start = time.perf_counter()
                client.change(uri, text.replace(old, new + " " * blanks))
                assert (client.diagnostics(uri) == []) == is_sound, name
                times.append(1000 * (time.perf_counter() - start))
            print(f"{name:<26}{median(times):>8.0f}{max(times):>8.0f}")


if __name__ == "__main__":
    main()
