import pytest

import toolkit
from tests.support import Dribble
from tests.support.random_scanners import flex_tokens, rule_set


@pytest.mark.long
@pytest.mark.parametrize("first_seed", [0, 50])
def test_random_rule_sets_give_the_tokens_of_flex(first_seed, need, tmp_path):
    need("flex", "cc")
    compared = 0
    for seed in range(first_seed, first_seed + 50):
        spec, inputs = rule_set(seed)
        expected = flex_tokens(spec, inputs, tmp_path)
        if expected is None:
            continue
        compared += 1
        lexer = toolkit.load_lexer(spec)
        for text, tokens in zip(inputs, expected, strict=True):
            for source in (text, Dribble(text)):
                assert [(token.kind, token.text) for token in lexer.tokens(source)] == tokens, (seed, spec, text)
    assert compared >= 40
