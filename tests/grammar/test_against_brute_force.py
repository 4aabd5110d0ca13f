from itertools import islice, pairwise

import pytest

import toolkit
from tests.support import shape
from tests.support.random_grammars import (
    grammar_of,
    language,
    languages,
    neighbours,
    random_rules,
    spec_of,
    text_of,
    tree_count,
    words_up_to,
)
from toolkit.grammar import words as searches
from toolkit.grammar.derivations import forms, tree_of
from toolkit.grammar.forest import build_forest
from toolkit.grammar.properties import is_finite, left_recursions
from toolkit.grammar.sets import SetName, Sets
from toolkit.grammar.useful import reduced
from toolkit.ll.table import build_ll_table
from toolkit.views.grammar_file import grammar_lines
from toolkit.workbench.equations import Equations
from toolkit.workbench.lookahead import least_lookahead
from toolkit.workbench.pushdown import Pushdown
from toolkit.workbench.sampling import Sampler
from toolkit.workbench.traces import ll_trace as machine
from toolkit.workbench.transforms import recipes
from toolkit.workbench.transforms.recipes import Recipe
from toolkit.workbench.transforms.towards_ll1 import towards_ll1

STEPS = 10**6


def samples(count, first=0):
    return [(rules, grammar_of(rules)) for rules in map(random_rules, range(first, first + count))]


def tokens(word):
    return [toolkit.Token(letter, letter) for letter in word]


@pytest.mark.long
def test_sets_rounds_reasons_and_left_recursion():
    for rules, grammar in samples(200):
        sets = Sets(grammar)
        vanishing = {name for name, words in languages(grammar, 0).items() if words}
        assert sets.nullable == vanishing
        pairs, equations = neighbours(rules, "S$", vanishing), Equations(sets, {})
        for name in rules:
            opening = {
                pair[1] for body in rules[name] for pair in neighbours(rules, "^" + body, vanishing) if pair[0] == "^"
            }
            assert sets.first[name] == opening & set("ab"), rules
            assert sets.follow[name] == {after for before, after in pairs if before == name and after in "ab$"}, rules
            assert (name in opening) == any(each.symbol == name for each in left_recursions(grammar)), rules
            for letter in "ab$":
                chain = equations.why(SetName("FOLLOW", name), letter)
                assert bool(chain) == (letter in sets.follow[name])
                assert all(one.target == other.source for one, other in pairwise(chain))
        rounds = equations.nullable_rounds(), equations.rounds("FIRST"), equations.rounds("FOLLOW")
        assert [each[-1] for each in rounds] == [sets.nullable, sets.first, sets.follow]


def is_proper(grammar, rule):
    """Only the start symbol may have ε, and it is then in no body."""
    return rule.body or (
        rule.head == grammar.start and all((rule.head, False) not in each.body for each in grammar.rules)
    )


def kinds(rule):
    return "".join("t" if each.is_terminal else "N" for each in rule.body)


PROMISES = {
    Recipe.reduce: lambda grammar: reduced(grammar) == grammar,
    Recipe.remove_empty_rules: lambda grammar: all(is_proper(grammar, rule) for rule in grammar.rules),
    Recipe.remove_unit_rules: lambda grammar: "N" not in map(kinds, grammar.rules),
    Recipe.remove_left_recursion: lambda grammar: not left_recursions(grammar),
    Recipe.left_factor: lambda grammar: (
        len({(rule.head, rule.body[:1]) for rule in grammar.rules}) == len(grammar.rules)
    ),
    Recipe.chomsky: lambda grammar: all(
        kinds(rule) in ("t", "NN", "") and is_proper(grammar, rule) for rule in grammar.rules
    ),
    Recipe.greibach: lambda grammar: all(
        kinds(rule).rstrip("N") == "t" if rule.body else is_proper(grammar, rule) for rule in grammar.rules
    ),
    towards_ll1: lambda grammar: not left_recursions(grammar),
}


@pytest.mark.parametrize("readable", [recipes._READABLE, -1000], ids=["textbook", "left corners"])
@pytest.mark.parametrize("transform", PROMISES, ids=lambda each: each.__name__)
@pytest.mark.long
def test_a_transform_keeps_the_language_and_its_promise(transform, readable, monkeypatch):
    monkeypatch.setattr(recipes, "_READABLE", readable)
    for rules, grammar in samples(60, first=1000 * (readable < 0)):
        recipe = Recipe(grammar)
        transform(recipe)
        assert PROMISES[transform](recipe.grammar), rules
        printed = "\n".join(grammar_lines(recipe.grammar, spec_of(text_of(rules))))
        assert language(spec_of(printed).lowered.grammar, 5) == language(grammar, 5), rules


def test_a_long_body_of_nullable_symbols_does_not_explode():
    grammar = grammar_of({"S": ["AB" * 20], "A": ["a", ""], "B": ["bb", ""]})
    recipe = Recipe(grammar)
    recipe.remove_empty_rules()
    assert len(recipe.grammar.rules) < 1000 and language(recipe.grammar, 4) == language(grammar, 4)


@pytest.mark.long
def test_tree_counts_trees_and_runs():
    for rules, grammar in samples(150):
        for word in words_up_to(3):
            forest, expected = build_forest(grammar, word), tree_count(rules, word)
            assert forest.count == expected, (rules, word)
            derivations = list(islice(forest.derivations(), 12))
            trees = [tree_of(each, tokens(word)) for each in derivations]
            assert len(set(map(shape, trees))) == min(12, 12 if expected is None else expected)
            assert sorted(derivations, key=len) == derivations
            for derivation, tree in zip(derivations, trees, strict=True):
                assert [list(forms(tree, side))[-1] for side in (True, False)] == [list(word)] * 2
                assert list(Pushdown(grammar, False).run(derivation))[-1][:2] == (len(word), ())


@pytest.mark.long
def test_words_witnesses_and_ambiguity():
    for (rules, grammar), (_, other) in pairwise(samples(200)):
        words = language(grammar, 5)
        assert searches.all_words(grammar, 5, STEPS).words == sorted(
            map(list, words), key=lambda each: (len(each), each)
        )
        different = words ^ language(other, 5)
        search = searches.difference(grammar, other, 5, STEPS)
        assert list(map(tuple, search.words)) == sorted(different, key=lambda each: (len(each), each))[:1]
        assert not different or (tuple(search.words[0]) in words) == (search.side == 0)
        ambiguous = next(([list(word)] for word in words_up_to(3) if tree_count(rules, word) not in (0, 1)), [])
        assert searches.ambiguous_word(grammar, 3, STEPS).words == ambiguous, rules
        assert all(build_forest(grammar, each).accepts for each in Sampler(grammar).sentences(3, 8, seed=0))


@pytest.mark.long
def test_finite_languages():
    """With one letter left, the words are few enough to look far."""
    for _, grammar in samples(300):
        lengths = {len(word) for word in language(grammar.renamed({"b": "a"}), 60)}
        assert is_finite(grammar) == (max(lengths, default=0) < 40)


@pytest.mark.filterwarnings("ignore:.*(is never used|derives no word)")
@pytest.mark.long
def test_the_table_driven_parser_agrees_with_the_generated_one_and_never_loops():
    compared = 0
    for rules, grammar in samples(400):
        table, words = build_ll_table(reduced(grammar)), language(grammar, 4)
        assert (least_lookahead(grammar).k == 1) == (not table.conflicts())
        parser = toolkit.load_parser(text_of(rules)) if words and not table.conflicts() else None
        for word in words_up_to(4):
            run = machine.run(table, word)
            assert tuple(word) in words or not run.accepts
            if parser and tuple(word) in words:
                assert tree_of(run.derivation, tokens(word)) == parser.parse(word)
                compared += 1
    assert compared > 200
