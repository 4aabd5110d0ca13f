"""Fuzzes one target with atheris: python -m tests.fuzz TARGET FOLDER [SECONDS]

FOLDER keeps the corpus, and each kind of failure as a `found-` file with its traceback.
"""

import os
import random
import re
import sys
import traceback
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["toolkit", "canada"], enable_loader_override=False):
    from tests.fuzz import targets
    from toolkit.text import limits

name, folder, seconds = sys.argv[1], Path(sys.argv[2]), int([*sys.argv, 600][3])
target, corpus = getattr(targets, name), folder / name
corpus.mkdir(parents=True, exist_ok=True)
for number, seed in enumerate(targets.SEEDS[target]):
    (corpus / f"seed{number}").write_bytes(seed)
limits.SEARCH_STEPS = 20_000
os.environ.update(TOOLKIT_MAX_DFA_STATES="1000", TOOLKIT_MAX_NFA_STATES="5000", TOOLKIT_MAX_LR_STATES="1000")


def attempt(data):
    try:
        target(data)
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        path = folder / f"found-{name}-{Path(frame.filename).stem}-{frame.lineno}"
        if not path.exists() or len(data) < path.stat().st_size:
            path.write_bytes(data)
            path.with_suffix(".txt").write_text(traceback.format_exc(limit=-8))
            print(f"found {path}", flush=True)


def words(data):
    return re.findall(rb"%?\w+|'[^'\n]*'|%[%{}]|\$\w+|:=|->|\s+|[\x80-\xff]+|.", data, re.S)


vocabulary = sorted({word for seed in [*targets.SEEDS[target], targets.RARE_WORDS.encode()] for word in words(seed)})


def mutate(data, most, seed):
    """Mostly whole words, so that more inputs get past the first checks."""
    rng, parts = random.Random(seed), words(data)
    if not parts or rng.random() < 0.3:
        return atheris.Mutate(data, most)
    for _ in range(rng.choice([1, 1, 2, 4])):
        at, other = rng.randrange(len(parts) + 1), rng.randrange(len(parts) + 1)
        new = rng.choice(
            [[], [rng.choice(vocabulary), b" " * rng.randrange(2)], parts[other : other + rng.choice([1, 1, 8])]]
        )
        parts[at : at + rng.choice([0, 1, 1, 1, 10])] = new
    return b"".join(parts)[:most]


flags = [f"-max_total_time={seconds}", "-max_len=2000", "-timeout=60", f"-artifact_prefix={folder}/found-{name}-"]
atheris.Setup([sys.argv[0], str(corpus), *flags], attempt, custom_mutator=mutate)
atheris.Fuzz()
