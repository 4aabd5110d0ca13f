"""The parser rules of ANTLR grammars."""

import random

import pytest

from toolkit import Document
from toolkit.compile.pipeline import Pipeline
from toolkit.grammar.ebnf import Group, Option, Use
from toolkit.spec.grammar_reader import read_grammar

CALC = r"""/** A calculator; with : all ' the trimmings. */
grammar Calc;
options { language = Java; }
tokens { INDENT }
@parser::members { int depth() { return "}".length(); } }
line[int n] returns [int[] v] locals [int i] @init { i = 0; } : names+=ID '=' e {print($e.v);} # Set | e # Show ;
  catch [Exception e] { } finally { }
file : line[0] (';' line[1])* EOF ;
e : <assoc=right> e '^' e | '-' e | e op=('*' | '/') e | e (PLUS | '-') e | '(' e ')' | N ;
PLUS : '+' ;
N : DIGIT+ ; ID : [a-z;'\]]+ ;
fragment DIGIT : '0'..'9' ;
WS : [ \t]+ -> skip ;
mode STRING;
TEXT : ~["]+? {more();} -> popMode ;
"""


def test_one_note_says_what_was_read_and_what_was_left_out():
    (note,) = read_grammar(Document(CALC, "calc.g")).remarks
    assert note.message.endswith(
        "starts from file; the terminals are  ID  '='  ';'  '^'  '-'  '*'  '/'  PLUS  '('  ')'  N"
    )
    assert "left out: lexer rules, lexer modes, labels, arguments and results, options, actions" in note.help


@pytest.mark.parametrize("method", ["lalr", "ll1"])
@pytest.mark.parametrize(
    ("text", "grouped"),
    [("1+1*1", "(1+(1*1))"), ("1-1+1", "((1-1)+1)"), ("1^1^1", "(1^(1^1))"), ("-1^1*1", "((-(1^1))*1)")],
)
def test_earlier_alternatives_bind_more_tightly(text, grouped, method):

    def shown(tree):
        if not hasattr(tree, "children"):
            return tree.text
        inner = "".join(map(shown, tree.children))
        return f"({inner})" if len(tree.children) > 1 else inner

    grammar = "s : e EOF ; e : <assoc=right> e '^' e | '-' e | e ('*'|'/') e | e (PLUS|'-') e | '1' ; PLUS : '+' ;"
    assert shown(Pipeline(None, Document(grammar, "e.g4"), method).parser.get().parse(text)) == grouped


@pytest.mark.parametrize(
    ("rules", "status", "words"),
    [
        ("s : {ok()}? A ;", 0, "predicates are left out"),
        ("s : A*? B ;", 0, "*? as *"),
        ("options { tokenVocab = L; } s : A '+' ;", 0, "two terminals"),
        ("s : line+ ; line : A (NL | EOF) ;", 0, "A  NL  EOF"),
        ("s : ~A ;", 1, "ANTLR's ~ is not supported"),
        ("s : A .*? B ;", 1, "ANTLR's . is not supported"),
        ("import Common; s : A ;", 1, "import is not supported"),
        ("s : A^ B ;", 1, "ANTLR 3"),
        ("A : 'a' ;", 1, "no parser rule"),
        ("s : A\nt : B ;", 1, "';' is missing"),
        ("A : 'a'\ns : A ;", 1, "';' is missing"),
        ("s : (A ;", 1, "never closed"),
        ("s : A ; s : B ;", 1, "already defined"),
        ("s : exp ; expr : A ;", 1, "did you mean expr"),
    ],
)
def test_nothing_is_dropped_in_silence(quick, rules, status, words):
    result = quick("transform", "x.g4", files={"x.g4": "grammar X;\n" + rules})
    assert words in result.stderr
    assert bool(result.returncode) == bool(status)


SYMBOLS = {
    "s": "s",
    "t": "t",
    "ID": "ID",
    "'ID'": "'ID'",
    "PLUS": "PLUS",
    "'+'": "PLUS",
    "';'": ";",
    r"'\''": "'",
    r"'\u00e9'": "é",
}


def random_choice(generator, depth):
    """Its text, and its shape."""
    texts, shapes = [], []
    for _ in range(generator.randint(1, 3)):
        items = [random_item(generator, depth) for _ in range(generator.randint(0, 3))]
        texts.append(generator.choice([" ", " /* | */ ", " { f('}'); } ", " // ;\n"]).join(text for text, _ in items))
        shapes.append([shape for _, shape in items])
    return " | ".join(texts), shapes


def random_item(generator, depth):
    text, shape = generator.choice(list(SYMBOLS.items()))
    if depth and generator.random() < 0.3:
        inner, shape = random_choice(generator, depth - 1)
        text = f"({inner})"
    operator = generator.choice(["", "", "?", "*", "+"])
    return generator.choice(["", "", "x=", "xs += "]) + text + operator, (shape, operator) if operator else shape


def shape_of(part):
    if isinstance(part, Use):
        return part.symbol.name
    if isinstance(part, Group):
        return [list(map(shape_of, each.items)) for each in part.alternatives]
    if isinstance(part, Option):
        return shape_of(part.item), "?"
    return shape_of(part.item), "+" if part.at_least_one else "*"


def test_printed_grammars_read_back():
    generator = random.Random(4)
    for _ in range(100):
        rules = {head: random_choice(generator, 2) for head in "st"}
        text = "".join(f"{head} : {body} ;\n" for head, (body, _) in rules.items()) + "PLUS : '+' ; ID : [a-z]+ ;"
        spec = read_grammar(Document(text, "random.g4"))
        read = {head: [list(map(shape_of, each.items)) for each in spec.alternatives[head]] for head in spec.heads}
        assert read == {head: shape for head, (_, shape) in rules.items()}, text
