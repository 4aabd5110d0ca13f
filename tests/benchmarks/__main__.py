"""Prints the toolkit's speed as ratios to its peers, all measured in this run: python -m tests.benchmarks"""

import json
import platform
import random
from collections import deque

import toolkit
from tests.benchmarks import ply_json
from tests.benchmarks.timing import best_times


def json_text(records=12_000):
    """Seeded records, in which most strings and numbers occur once."""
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


def main():
    text = json_text()
    parser = toolkit.load_parser(toolkit.shipped("specs/json.g"), lexer=toolkit.shipped("specs/json.l"))
    assert parser.run(text) == ply_json.parse(text) == json.loads(text)
    texts = [token.text for token in parser.lexer.tokens(text)]
    assert texts == [token.value for token in ply_json.tokens(text)]
    print(f"Python {platform.python_version()}, {len(text) / 1e6:.1f} MB of JSON, {len(texts):,} tokens")
    print(f"{'million tokens a second':<26}{'toolkit':>8}{'PLY':>8}{'ratio':>8}")
    for name, ours, theirs in [
        ("JSON to values", lambda: parser.run(text), lambda: ply_json.parse(text)),
        ("iterating over tokens", lambda: deque(parser.lexer.tokens(text), 0), lambda: deque(ply_json.tokens(text), 0)),
    ]:
        speeds = [len(texts) / seconds / 1e6 for seconds in best_times(ours, theirs)]
        print(f"{name:<26}{speeds[0]:>8.2f}{speeds[1]:>8.2f}{speeds[0] / speeds[1]:>8.1f}")


main()
