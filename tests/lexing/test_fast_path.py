"""The regexes and their look-ups against the plain DFA, on inputs long and varied enough to use them all."""

import random

import pytest

import toolkit
from toolkit.compile.pipeline import Pipeline

PATTERNS = [
    "a[a-f]*", "abc", "b[a-f]{1,6}", "[a-f]+", "c(a|aa)*b", "[0-9]+", r"[0-9]+\.[0-9]+", "0x[0-9a-f]+", r"\"[^\"\n]*\"",
    "d[^ ]*e", "[ef][0-9a-f]*", r"\.\.", '" "+',
]  # fmt: skip
ACTIONS = [
    "return K{}",
    "return K{}",
    "return yytext",
    "return yytext[0]",
    ";",
    "{{ yylval = yytext[1:]; return V{} }}",
]


def by_the_dfa(automata, actions, text):
    dfa, position = automata.minimal, 0
    while position < len(text):
        state, at = dfa.starts[0], position
        while at < len(text) and (state := dfa.moves[state].get(dfa.alphabet.class_of(ord(text[at])))) is not None:
            at += 1
            if dfa.accepts[state]:
                rule, end = dfa.accepts[state][0], at
        word, action, position = text[position:end], actions[rule - 1], end
        if action != ";":
            kind = {"yytext": word, "yytext[0]": word[0]}.get(name := action.strip(" }").split()[-1], name)
            yield kind, word, word[1:] if "yylval" in action else word, end - len(word)


@pytest.mark.parametrize("seed", range(25))
def test_the_fast_path_gives_the_tokens_of_the_dfa(seed):
    rng = random.Random(seed)
    patterns = [*rng.sample(PATTERNS, rng.randint(4, 10)), r".|\n"]
    actions = [rng.choice(ACTIONS).format(number) for number in range(len(patterns))]
    spec = toolkit.Document("%language python\n%%\n" + "".join(map("{} {}\n".format, patterns, actions)))
    alphabets = ["abcdef", "0123456789", "abcdef0123456789", 'abcdex0.."\n'][: 3 + seed % 2]
    text = " ".join("".join(rng.choices(rng.choice(alphabets), k=rng.randint(1, 9))) for _ in range(8000))
    tokens = [(each.kind, each.text, each.value, each.span.start) for each in toolkit.load_lexer(spec).tokens(text)]
    assert tokens == list(by_the_dfa(Pipeline(spec).automata.value, actions, text))


def test_analyze_tells_the_path_of_each_rule(as_json):
    spec = "%x TAIL LINE\n%%\n[a-z]+ return ID\n[0-9]+/x return N\n# BEGIN TAIL\n<TAIL>(a|b)*a(a|b){8}c ;\n<LINE>^a ;\n"
    assert [list(each.values()) for each in as_json("analyze", "s.l", files={"s.l": spec})["paths"]] == [
        ["INITIAL", [1], "batch", "plain"],
        ["INITIAL", [2], "step", "trailing"],
        ["INITIAL", [3], "step", "action"],
        ["TAIL", [4], "table", "tangled"],
        ["LINE", [5], "step", "anchor"],
    ]
