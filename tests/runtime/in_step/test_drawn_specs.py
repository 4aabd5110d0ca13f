"""One result from both engines, every method, every kind of input, and the reference."""

import json
import os
import subprocess
import sys

import pytest

from tests.runtime.in_step.drawing import draw
from tests.runtime.in_step.outcomes import outcome, outcomes
from tests.runtime.in_step.reference import Run
from tests.support import ROOT


@pytest.mark.parametrize("seeds", [range(6), pytest.param(range(6, 26), marks=pytest.mark.long)], ids=["few", "many"])
def test_side_effects_come_in_step(seeds):
    found, accepted = list(map(outcomes, seeds)), []
    for seed, by_method in zip(seeds, found, strict=True):
        pair, texts = draw(seed)
        for text, *by_source in zip(texts, *by_method, strict=True):
            value, printed, _ = outcome(Run(pair, text).result)
            accepted.append(value is not None)
            for first, *others in by_source:
                assert others == [first] * 3, (seed, text)
                assert first[0] == value, (seed, text)
                # After an error the reference stops, while the toolkit scans on to find the other errors.
                assert (first[1] if value else first[1][: len(printed)]) == printed, (seed, text)
    assert len(accepted) / 2 < sum(accepted) < len(accepted)

    command = [sys.executable, "-m", "tests.runtime.in_step.outcomes", *map(str, seeds)]
    on_python = subprocess.check_output(command, cwd=ROOT, env={**os.environ, "TOOLKIT_ENGINE": "python"})
    assert found == json.loads(on_python)
