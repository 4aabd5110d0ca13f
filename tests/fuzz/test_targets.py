"""The fuzzer runs outside CI. Here its targets get some seeds, cut in two, and all that it has ever found."""

import pytest

from tests.fuzz import targets

FINDS = [
    ("scanner", "%language c\n%%\na { yymore(01); n++; }"),
    ("scanner", "%language c\n%x class\n%%\nab { yyless(01); n++; yy_push_state(class); }"),
]


@pytest.mark.parametrize("target", targets.SEEDS, ids=lambda target: target.__name__)
def test_a_seed_gives_a_result_or_a_diagnostic(target):
    assert targets.SEEDS[target]
    for seed in targets.SEEDS[target][:5]:
        target(seed)
        target(seed[: len(seed) // 2])


@pytest.mark.parametrize(("target", "data"), FINDS)
def test_a_find_gives_a_result_or_a_diagnostic(target, data):
    getattr(targets, target)(data.encode())
