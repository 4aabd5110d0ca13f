"""GLR, against brute force on random grammars, and feature by feature."""

import random
from itertools import islice, product

import pytest

from toolkit import InputError, SpecError, Token, load_parser

MANY = 30  # trees


def glr(grammar, scanner=None):
    return load_parser(grammar, scanner, "glr", quiet=True)


def shape(item):
    if isinstance(item, Token):
        return item.text
    return f"{item.symbol}({' '.join(map(shape, item.children))})"


def error_of(parse, text):
    with pytest.raises(InputError) as caught:
        parse(text)
    return caught.value


def random_rules(rng):
    heads = "SAB"[: rng.randint(1, 3)]
    return {
        head: sorted({"".join(rng.choices(heads + "ab", k=rng.choice([0, 1, 1, 2, 2, 3]))) for _ in range(3)})
        for head in heads
    }


def written(rules, before=""):
    bodies = {head: (" ".join(x if x.isupper() else f"'{x}'" for x in body) for body in rules[head]) for head in rules}
    return f"{before}\n%%\n" + "\n".join(f"{head} : {' | '.join(bodies[head])} ;" for head in rules)


def count_trees(rules, word):
    """Up to MANY, as the least solution of the equations that the rules give."""
    counts = {}

    def count(body, text):
        if not body:
            return int(not text)
        if body[0].islower():
            return count(body[1:], text[1:]) if text[:1] == body[0] else 0
        firsts = ((counts.get((body[0], text[:cut]), 0), text[cut:]) for cut in range(len(text) + 1))
        return sum(first * count(body[1:], rest) for first, rest in firsts if first)

    for part in sorted({word[i:j] for j in range(len(word) + 1) for i in range(j + 1)}, key=len):
        while True:
            new = {(head, part): min(MANY, sum(count(body, part) for body in rules[head])) for head in rules}
            if new.items() <= counts.items():
                break
            counts.update(new)
    return counts["S", word]


def random_parsers(seed, count, before=""):
    rng = random.Random(seed)
    for _ in range(count):
        rules = random_rules(rng)
        try:
            yield rules, glr(written(rules, before))
        except SpecError as error:
            assert "derives no word" in str(error)


def tokens(word):
    return [Token(each, each) for each in word]


WORDS = ["".join(each) for size in range(5) for each in product("ab", repeat=size)]


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.long) for seed in (1, 2, 3))])
def test_verdicts_and_counts_are_those_of_brute_force(seed):
    for rules, parser in random_parsers(seed, 40 if seed else 12):
        for word in WORDS:
            count = count_trees(rules, word)
            if not count:
                error = error_of(parser.parse, tokens(word))
                assert "unexpected" in str(error), (rules, word)
                assert [each.text for each in error.tree.walk() if isinstance(each, Token)] == list(word)
                error_of(parser.trees, tokens(word))
                continue
            trees = list(map(shape, islice(parser.trees(tokens(word)), MANY)))
            assert len(set(trees)) == len(trees) == count, (rules, word)
            if count == 1:
                assert [shape(parser.parse(tokens(word)))] == trees
            else:
                assert "is ambiguous" in str(error_of(parser.parse, tokens(word))), (rules, word)
