"""%option contextual, against a scanner that tries every rule on every length and asks Earley's parser."""

import random
import re
import subprocess
import sys

import pytest

import toolkit
from toolkit.compile.pipeline import Pipeline
from toolkit.grammar.forest import build_forest
from toolkit.runtime.scanning.automaton import Automaton
from toolkit.text.documents import Document

METHODS = ["ll1", "lalr", "lr1"]
PATTERNS = ["a", "b", "ab", "a+", "[ab]+", "ba*", "aa", "a*b", "(ab)+"]
GRAMMARS = [
    "s : (A B | C)* ;",
    "s : A s B | C | ;",
    "s : A t B | B t C ; t : A t | ;",  # LALR's rows mix what follows the two
    "s : '<' s '>' s | A \">>\" B C | ;",
]


def reference(rules, grammar, text):
    """The kinds and texts, or None if the input is refused."""
    tokens = []
    while text:
        forest = build_forest(grammar, [kind for kind, _ in tokens])
        matches = (
            (text[:length] if kind == "yytext" else kind, text[:length])
            for length in range(len(text), 0, -1)
            for pattern, kind in rules
            if re.fullmatch(pattern, text[:length])
        )
        best = next((each for each in matches if each[0] is None or each[0] in forest.expected), None)
        if best is None:
            return None
        text = text[len(best[1]) :]
        if best[0]:
            tokens.append(best)
    return tokens if build_forest(grammar, [kind for kind, _ in tokens]).accepts else None


def parsed(parser, text):
    try:
        return [(each.kind, each.text) for each in parser.parse(text).walk() if isinstance(each, toolkit.Token)]
    except toolkit.InputError:
        return None


@pytest.mark.parametrize("number", range(len(GRAMMARS)))
def test_the_longest_of_those_that_could_come_wins(number):
    rng, accepted, source = random.Random(number), 0, "%token A B C\n%%\n" + GRAMMARS[number]
    grammar = Pipeline(None, Document(source)).grammar.get().lowered.grammar.without_end()
    for _ in range(5):
        rules = [*zip(rng.sample(PATTERNS, 4), "ABCA", strict=True), ("[<>]|>>", "yytext"), ("_", None)]
        rng.shuffle(rules)
        lines = (f"{pattern.replace('>>', '[>][>]')}  {f'return {kind}' if kind else ';'}\n" for pattern, kind in rules)
        scanner = "%option contextual\n%%\n" + "".join(lines)
        parsers = [toolkit.load_parser(source, scanner, method, quiet=True) for method in METHODS]
        pieces = ["a", "b", "a", "b", "_", *["<", ">", ">>", "<>"] * (number == 3)]
        for _ in range(40):
            text = "".join(rng.choices(pieces, k=rng.randrange(7)))
            wanted = reference(rules, grammar, text)
            accepted += bool(wanted)
            assert [parsed(parser, text) for parser in parsers] == [wanted] * 3, (rules, text)
    assert accepted


SCANNER = """%option contextual
%%
[a-z]+   { yylval = [yytext]; return NAME }
let      return LET
[=;]     return yytext
" "      ;
"""
GRAMMAR = "%%\nall : line* ;\nline : LET NAME '=' NAME ';' { $$ = $2 + $4 } ;\n"


@pytest.mark.parametrize("method", METHODS)
def test_recovery_adds_no_error_for_a_soft_keyword(method):
    parser = toolkit.load_parser(GRAMMAR, SCANNER, method)
    with pytest.raises(toolkit.InputError) as caught:
        parser.run("let a b; let let = let; let c = = let; let let = d;")
    assert [each.column for each in caught.value.diagnostics] == [7, 33]


def test_error_rules_keep_the_context():
    parser = toolkit.load_parser(GRAMMAR + "line : error ';' { $$ = 0 } ;", SCANNER, "lalr")
    assert parser.run("let a let b; let let = let;") == [0, ["let", "let"]]


@pytest.mark.parametrize("method", ["ll1", "lalr"])
def test_a_long_match_that_keeps_losing_is_walked_once(method, monkeypatch):
    steps, walk = [], Automaton.walk
    monkeypatch.setattr(Automaton, "walk", lambda *given: (steps.append(each) or each for each in walk(*given)))
    scanner = "%option contextual\n%%\na+ return MANY\na return ONE\nb return B\n"
    parser = toolkit.load_parser("s : B MANY | l ; l : ONE l { $$ = $2 + 1 } | { $$ = 0 } ;", scanner, method)
    assert parser.run("a" * 2000) == 2000
    assert len(steps) < 20 * 2000


@pytest.mark.parametrize("method", METHODS)
def test_indents_come_before_the_token(method):
    scanner = "%option contextual indent\n%%\nif|else return yytext\n[a-z]+ return NAME\n: return yytext\n"
    grammar = """all : line* ;
    line : "if" NAME block ("else" block)? { $$ = $2, $3 } | NAME NEWLINE ;
    block : ':' NEWLINE INDENT all DEDENT { $$ = $4 } ;"""
    parser = toolkit.load_parser(grammar, scanner, method, quiet=True)
    text = "if if:\n  else\n  if else:\n    else\nelse:\n  else\nx\n"
    assert parser.run(text) == [("if", ["else", ("else", ["else"])]), "x"]
    push = parser.push()
    for char in text:
        push.feed(char)
    assert push.finish() == parser.run(text)
    with pytest.raises(toolkit.InputError) as caught:
        parser.run("if a:\n  if b:\n")
    assert caught.value.incomplete


@pytest.mark.parametrize("method", ["ll1", "lalr"])
def test_a_standalone_module(quick, method):
    quick("generate", "x.l", "x.g", "--method", method, "-o", "alone.py", files={"x.l": SCANNER, "x.g": GRAMMAR})
    program = "import alone; push = alone.parser.push(); [*map(push.feed, 'let let = a;')]; print(push.finish())"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[['let', 'a']]\n"


def test_the_commands(quick):
    files = {"x.l": SCANNER + ".|\\n ;\n", "x.g": GRAMMAR}
    assert "never win" not in quick("check", "x.l", "x.g", files=files).stderr
    assert "cannot come here" in quick("tokens", "x.l", "x.g", "--trace", "-e", "let let = a;").stdout
    assert "has no effect" in quick("tokens", "x.l", "-e", "let").stderr
    assert quick("parse", "x.l", "x.g", "--trace", "-e", "let let = a;").returncode == 0
    refusal = quick("lex", "c.l", files={"c.l": "%option contextual\n%%\na return 1;\n"})
    assert "c.l:1:9: error: %option contextual works only in Python" in refusal.stderr
