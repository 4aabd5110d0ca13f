"""Random operator grammars: the same trees, and the same order of actions, as bison's parser."""

import random
import subprocess

import pytest

import toolkit
from tests.support.mutations import errors

DIRECTIVES = ["%left", "%left", "%right", "%right", "%nonassoc", "%precedence"]


def operator_grammar(rng):
    """Declarations, and rules as (head, body, %prec). Every terminal is one character."""
    infix = rng.sample("+-*/<=", rng.randint(1, 4))
    prefix = rng.sample(["~", "!", *infix], rng.randint(0, 2))
    postfix = rng.sample("#&", rng.randint(0, 2))
    bodies = [f"E{each}E" for each in infix] + [f"{each}E" for each in prefix] + [f"E{each}" for each in postfix]
    bodies += rng.sample(["(E)", "E[E]", "E?E:E", "iEtE", "iEtEeE", "n{L}"], rng.randint(0, 4))
    bodies.append("n")
    tokens = sorted({char for body in bodies for char in body if char in "+-*/<=~!#&[?:te"} | {"U"})
    rng.shuffle(tokens)
    levels = []
    while tokens:
        size = rng.randint(1, 2)
        levels.append(
            rng.choice(DIRECTIVES) + " " + " ".join(each if each == "U" else f"'{each}'" for each in tokens[:size])
        )
        tokens = tokens[size:]
    rules = []
    for body in rng.sample(bodies, len(bodies)):
        precedence = " %prec U" * (rng.random() < 0.2)
        if rng.random() < 0.2 and body[0] not in "in":  # by way of another nonterminal
            head = "ABCDFGHJKMNOPQ"[len(rules) % 14]
            rules += [("E", head, ""), (head, body, precedence)]
        else:
            rules.append(("E", body, precedence))
    rules += [("L", "L,E", ""), ("L", "E", "")] * ("n{L}" in bodies)
    return levels, rules


def text_of(levels, rules, action):
    lines = (
        f"{head.lower()}_ : "
        + " ".join(f"{each.lower()}_" if each.isupper() else f"'{each}'" for each in body)
        + f"{precedence} {action(number, body)} ;"
        for number, (head, body, precedence) in enumerate(rules)
    )
    return "\n".join([*levels, "%start e_", "%%", *lines]) + "\n"


def sentence(rng, rules, symbol="E", depth=4):
    if not symbol.isupper():
        return symbol
    bodies = [body for head, body, _ in rules if head == symbol]
    body = rng.choice(bodies) if depth > 0 else min(bodies, key=lambda each: (sum(map(str.isupper, each)), len(each)))
    return "".join(sentence(rng, rules, each, depth - 1) for each in body)


MAIN = r"""%%
static char line[9999], *next;
int yylex(void) { return *next == '\n' ? 0 : *next++; }
int yyerror(const char *message) { return 0; }
int main(void) { while ((next = fgets(line, sizeof line, stdin))) puts(yyparse() ? "error" : ""); return 0; }
"""


def bison_reductions(levels, rules, inputs, folder):
    """For each input, the rules in the order that they are reduced, or None. Also the number of conflicts."""
    text = text_of(levels, rules, lambda number, body: f'{{ printf("{number} "); }}')
    (folder / "x.y").write_text("%{\n#include <stdio.h>\nint yylex(void), yyerror(const char *);\n%}\n" + text + MAIN)
    report = subprocess.run(["bison", "x.y"], cwd=folder, capture_output=True, text=True, check=True).stderr
    subprocess.run(["cc", "-w", "x.tab.c"], cwd=folder, check=True)
    lines = subprocess.run(
        ["./a.out"], cwd=folder, input="\n".join(inputs) + "\n", capture_output=True, text=True
    ).stdout
    return [
        None if "error" in line else list(map(int, line.split())) for line in lines.split("\n")[:-1]
    ], "reduce conflict" in report


def post_order(tree):
    inner = [each for child in tree.children if isinstance(child, toolkit.Tree) for each in post_order(child)]
    return [*inner, int(tree.symbol[1:])]


@pytest.mark.long
@pytest.mark.parametrize("first_seed", [0])
def test_trees_and_actions_equal_bisons(first_seed, need, tmp_path):
    need("bison", "cc")
    accepted = 0
    for seed in range(first_seed, first_seed + 50):
        rng = random.Random(seed)
        levels, rules = operator_grammar(rng)
        inputs = [sentence(rng, rules) for _ in range(30)]
        inputs += [each[:cut] + each[cut + 1 :] for each in inputs[:10] for cut in [rng.randrange(len(each))]]
        expected, has_conflicts = bison_reductions(levels, rules, inputs, tmp_path)

        def action(number, body):
            return (
                f"-> r{number} {{ order.append({number}); $$ = order, "
                + " + ".join(f"${n}[1]" if each.isupper() else f"${n}" for n, each in enumerate(body, 1))
                + " }"
            )

        text = "%{\norder = []\n%}\n" + text_of(levels, rules, action)
        if has_conflicts:
            with pytest.raises(toolkit.SpecError, match="conflict"):
                toolkit.load_parser(text)
        parser = toolkit.load_parser("%expect 999\n" * has_conflicts + text, quiet=True)
        for word, reductions in zip(inputs, expected, strict=True):
            if reductions is None:
                assert errors(parser, word), (text, word)
            else:
                assert post_order(parser.parse(word)) == reductions, (text, word)
                assert parser.run(word) == (reductions, word), (text, word)
                accepted += 1
    assert accepted > 800
