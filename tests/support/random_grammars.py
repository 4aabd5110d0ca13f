"""Seeded random grammars, with ε-rules, cycles and useless symbols, and what the definitions say of them."""

import random
from functools import cache
from itertools import product

import toolkit
from toolkit.spec.grammar_reader import read_grammar


def random_rules(seed):
    """Capitals are nonterminals, and S is the start."""
    rng = random.Random(seed)
    heads = "SABC"[: rng.randint(1, 4)]
    symbols = heads + "ab" * rng.randint(1, 2)
    sizes = [0, 1, 1, 2, 2, 3]
    return {
        head: sorted({"".join(rng.choices(symbols, k=rng.choice(sizes))) for _ in range(rng.randint(1, 3))})
        for head in heads
    }


def text_of(rules):
    return "".join(
        f"{head} -> {' | '.join(' '.join(body) or 'ε' for body in bodies)}\n" for head, bodies in rules.items()
    )


def spec_of(text):
    return read_grammar(toolkit.Document(text))


def grammar_of(rules):
    return spec_of(text_of(rules)).lowered.grammar


def languages(grammar, longest):
    """Each nonterminal's words, as tuples: apply every rule until nothing new appears."""
    known = {name: set() for name in grammar.nonterminals}
    size = -1
    while size != (size := sum(map(len, known.values()))):
        for rule in grammar.rules:
            words = {()}
            for name, is_terminal in rule.body:
                tails = {(name,)} if is_terminal else known[name]
                words = {head + tail for head in words for tail in tails if len(head) + len(tail) <= longest}
            known[rule.head] |= words
    return known


def language(grammar, longest):
    return languages(grammar, longest)[grammar.start]


def neighbours(rules, form, vanishing):
    """The pairs of symbols that touch in some form derived from `form`, found through its short factors."""

    def factors(text):
        return {text[start : start + size] for start in range(len(text)) for size in (2, 3, 4)}

    seen = factors(form)
    pending = list(seen)
    for factor in pending:
        for index, symbol in enumerate(factor):
            for body in [*rules.get(symbol, ()), *[""] * (symbol in vanishing)]:
                new = factors(factor[:index] + body + factor[index + 1 :]) - seen
                seen |= new
                pending += new
    return {factor for factor in seen if len(factor) == 2}


def tree_count(rules, word):
    """By height. A tree higher than `bound` repeats a node on a branch, and so can be pumped."""
    bound, huge = len(rules) * (len(word) + 1) + 1, 10**9

    @cache
    def count(form, text, height):
        if not form:
            return int(not text)
        if form[0].islower():
            return count(form[1:], text[1:], height) if text[:1] == form[0] else 0
        if len(form) == 1:
            return min(huge, sum(count(body, text, height - 1) for body in rules[form])) if height else 0
        cuts = range(len(text) + 1)
        return min(huge, sum(count(form[0], text[:cut], height) * count(form[1:], text[cut:], height) for cut in cuts))

    low, high = count("S", word, bound), count("S", word, 2 * bound)
    return low if low == high < huge else None


def words_up_to(longest):
    return ["".join(letters) for size in range(longest + 1) for letters in product("ab", repeat=size)]
