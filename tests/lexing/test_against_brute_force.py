"""Longest match by its definition: try every rule on every prefix."""

import random

import pytest
import regex

import toolkit
from toolkit.compile.pipeline import Pipeline
from toolkit.lexing import to_regex
from toolkit.runtime.scanning import buffer, scanner


def random_pattern(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", "é", "[ab]", "[^a]", "_"])
    first, second = random_pattern(rng, depth - 1), random_pattern(rng, rng.randrange(depth))
    return rng.choice(
        [f"{first}{second}", f"({first}|{second})", f"({first})+", f"{first}({second})*", f"({first})?{second}"]
    )


def brute_force(rules, text):
    position = 0
    while position < len(text):
        found = (
            (number, cut)
            for end in range(len(text), position, -1)
            for number, (head, tail) in enumerate(rules)
            for cut in (range(end, position, -1) if tail else [end])
            if regex.fullmatch(head, text[position:cut]) and regex.fullmatch(tail, text[cut:end])
        )
        number, end = next(found)
        if number % 3 != 2:
            yield f"R{number}", text[position:end], position + 1
        position = end


@pytest.mark.parametrize("path", ["regex", "tables", "small window", "memoised"])
@pytest.mark.long
def test_every_path_gives_the_longest_match(path, monkeypatch):
    if path == "tables":
        monkeypatch.setattr(to_regex, "_MAX_STEPS", 0)
    if path == "small window":
        monkeypatch.setattr(buffer, "CHUNK", 7)
    if path == "memoised":
        monkeypatch.setattr(scanner, "LONG_BACKUP", 0)
    for seed in range(120):
        rng = random.Random(seed)
        rules = [
            (random_pattern(rng, rng.randint(0, 4)), random_pattern(rng, 2) * (rng.random() < 0.15)) for _ in range(4)
        ]
        rules.append((".", ""))
        lines = (f"{h}{'/' * bool(t)}{t} {';' if n % 3 == 2 else f'return R{n}'}" for n, (h, t) in enumerate(rules))
        lexer = toolkit.load_lexer("%%\n" + "\n".join(lines))
        for _ in range(3):
            text = "".join(rng.choices("aabbé_", k=18))
            tokens = [(token.kind, token.text, token.column) for token in lexer.tokens(text)]
            assert tokens == list(brute_force(rules, text)), (rules, text)


def minimal_dfa(spec):
    return Pipeline(toolkit.Document(spec)).automata.value.minimal


def test_the_textbook_automaton_has_four_states():
    assert len(minimal_dfa("%%\n(a|b)*abb ;").moves) == 4


def test_no_two_states_of_a_minimal_dfa_are_equivalent():
    for seed in range(100):
        rng = random.Random(seed)
        dfa = minimal_dfa("%%\n" + "".join(f"{random_pattern(rng, 4)} ;\n" for _ in range(3)))
        colours = list(dfa.accepts)
        for _ in dfa.moves:  # Moore's refinement
            colours = [
                hash((colours[state], frozenset((each, colours[target]) for each, target in moves.items())))
                for state, moves in enumerate(dfa.moves)
            ]
        assert len(set(colours)) == len(dfa.moves)
