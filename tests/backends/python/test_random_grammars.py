"""Generated parsers for random EBNF grammars, against a matcher that tries every way."""

import random
from functools import cache
from itertools import product

import pytest

import toolkit
from tests.support import shape

TERMINALS = "abcd"


def random_item(rng, depth):
    choice = rng.random()
    if depth == 0 or choice < 0.6:
        return rng.choice(TERMINALS + "abcdSTU")
    if choice < 0.75:
        return "group", random_alternatives(rng, depth - 1)
    operator = rng.choice("?*+")
    return operator, random_item(rng, depth - 1), rng.choice([None, None, "d"]) if operator != "?" else None


def random_alternatives(rng, depth):
    sizes = [rng.choice([0, 1, 1, 2, 2, 3]) for _ in range(rng.randint(1, 2))]
    return tuple(tuple(random_item(rng, depth) for _ in range(size)) for size in sizes)


def written(item, actions):
    if isinstance(item, str):
        return item.lower() if item.isupper() else f"'{item}'"
    if item[0] == "group":
        return f"({written_alternatives(item[1], actions)})"
    return f"({written(item[1], actions)}){item[0]}" + (f" % '{item[2]}'" if item[2] else "")


def written_alternatives(alternatives, actions):
    def action(size):
        return "{ $$ = [" + ", ".join(f"${n}" for n in range(1, size + 1)) + "] }" if actions else ""

    return " | ".join(" ".join(written(item, actions) for item in each) + action(len(each)) for each in alternatives)


def matcher(rules, word):
    """Each way to match, as (end, children, value). Only asked about LL(1) grammars, which cannot loop."""

    def sequence(items, start):
        ways = [(start, (), [])]
        for item in items:
            ways = [
                (end, kids + more, [*values, value])
                for at, kids, values in ways
                for end, more, value in match(item, at)
            ]
        return ways

    @cache
    def match(item, start):
        if isinstance(item, str):
            if item not in rules:
                return [(start + 1, (item,), item)] if word[start : start + 1] == item else []
            return [(end, ((item.lower(), *kids),), value) for end, kids, value in match(("group", rules[item]), start)]
        if item[0] == "group":
            return [way for each in item[1] for way in sequence(each, start)]
        if item[0] == "?":
            return [(start, (), None), *match(item[1], start)]
        found, ways = [(start, (), [])] * (item[0] == "*"), sequence([item[1]], start)
        while ways:
            found += ways
            again = [item[2], item[1]] if item[2] else [item[1]]
            ways = [
                (end, kids + more, values + new[-1:])
                for at, kids, values in ways
                for end, more, new in sequence(again, at)
                if end > at
            ]
        return found

    return [(kids[0], value) for end, kids, value in match("S", 0) if end == len(word)]


def parsers(first_seed):
    for seed in range(first_seed, first_seed + 150):
        rng = random.Random(seed)
        rules = {name: random_alternatives(rng, 2) for name in "STU"}
        text = "".join(f"{name.lower()} : {written_alternatives(each, True)} ;\n" for name, each in rules.items())
        try:
            yield rules, toolkit.load_parser(text + "unused : 'a' 'b' 'c' 'd' ;", quiet=True)
        except toolkit.SpecError:
            continue


def outcome(parser, word):
    try:
        return shape(parser.parse(word)), parser.run(word)
    except toolkit.InputError as error:
        return error.diagnostics[0]


@pytest.mark.long
@pytest.mark.parametrize("first_seed", [0])
def test_trees_values_and_expected_tokens(first_seed):
    compared = 0
    words = ["".join(letters) for size in range(5) for letters in product(TERMINALS, repeat=size)]
    for rules, parser in parsers(first_seed):
        try:
            ways = {word: matcher(rules, word) for word in words}
        except RecursionError:  # left recursion among rules that derive no word
            continue
        compared += 1
        outcomes = {word: outcome(parser, word) for word in words}
        for word, result in outcomes.items():
            if not isinstance(result, toolkit.Diagnostic):
                assert [result] == ways[word], (rules, word)
                continue
            assert not ways[word], (rules, word)
            prefix = word[: result.column - 1]
            if len(prefix) < 4:
                # The parser may go on with exactly the tokens that it names.
                for letter in TERMINALS:
                    longer = outcomes[prefix + letter]
                    goes_on = not isinstance(longer, toolkit.Diagnostic) or longer.column > len(prefix) + 1
                    assert goes_on == (letter in result.expected), (rules, word, letter)
                assert bool(ways[prefix]) == ("$" in result.expected)
    assert compared >= 20
