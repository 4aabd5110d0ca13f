import pytest

import toolkit
from tests.support import refusal, shape
from toolkit.spec.grammar_reader import read_grammar


def bodies(text):
    grammar = read_grammar(toolkit.Document(text)).lowered.grammar
    return " | ".join(" ".join(symbol.name for symbol in rule.body) for rule in grammar.rules)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("E → TE'\nE' → +TE' | ε\nT → nb | (E)", "T E' | + T E' |  | nb | ( E )"),
        ("S -> aSb | ab", "a S b | a b"),
        ("S -> 0S1 | 01", "0 S 1 | 0 1"),
        ("S -> a S | ab", "a S | ab"),
        ("%letters\nS -> a S | ab", "a S | a b"),
        ("%words\nS -> ifSfi | ab", "if S fi | ab"),
        ("S -> S1S2\nS1 -> x\nS2 -> y", "S1 S2 | x | y"),
        ("T -> INT | id:=T | Id", "INT | id := T | Id"),
        ("S ::= eps | epsilon | %empty |\n", " |  |  | "),
        ("S -> a\n   | b\n| c", "a | b | c"),
        ("S -> a |\n  b c\n  d", "a | b c d"),
        ("<a b> ::= <x><x> y\n<x> ::= z", "x x y | z"),
        ("expr -> (expr) | a<b", "( expr ) | a<b"),
        ("E -> E || E | '|' | E < E > E", "E || E | | | E < E > E"),
        ("// note\n# note\nS -> a /* note */ : b", "a : b"),
        ("E' -> a E’", "a E'"),
        ("s : a b\na : 'x' | %empty\nb : \"y\" ; | 'z'", "a b | x |  | y | z"),
        ("%token IF \"if\"\n%%\ns : \"if\" IF '\\n' '->' ;", "IF IF \n ->"),
        ("s : s' 'x' ; s' : t'y' ; t : ;", "s' x | t y | "),
    ],
)
def test_symbols_are_read_as_meant(text, expected):
    assert bodies(text) == expected


def test_a_label_may_be_glued_to_the_name_before_it():
    spec = read_grammar(toolkit.Document("%%\ns : NUM->lit | a-b->pair ;\na-b : 'x' ;"))
    read = [(spec.shown(each), each.label) for each in spec.alternatives["s"]]
    assert read == [("NUM", "lit"), ("a-b", "pair")]


def test_a_split_word_gets_a_note_with_the_terminals():
    (note,) = read_grammar(toolkit.Document("S -> aSb | cd")).remarks
    assert note.message.endswith("a  b  c  d")
    assert not read_grammar(toolkit.Document("S -> a S b | cd")).remarks


@pytest.mark.parametrize(
    ("text", "end"),
    [("Z -> S $\nS -> a", "$"), ("Z -> S #\nS -> a", "#"), ("S -> a S b | #", "$"), ("S -> $ a", "$end")],
)
def test_the_end_of_input(text, end):
    assert read_grammar(toolkit.Document(text)).written.end == end


@pytest.mark.parametrize("text", ["a", "a #"])
def test_an_explicit_end_may_be_typed_or_not(text):
    assert shape(toolkit.load_parser("Z -> S #\nS -> a S | ε").parse(text)) == ("Z", ("S", "a", ("S",)))


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("\n", (2, 1), "no rule"),
        ("%%\ns : trem ;\nterm : 'a' ;", (2, 5), "did you mean term"),
        ("%token NUM\n%%\ns : NUMM ;", (3, 5), "did you mean NUM"),
        ("%token A\n%%\nA : 'a' ;", (3, 1), "declared as a token"),
        ("%start t\n%%\ns : 'a' ;", (1, 8), "has no rule"),
        ("%tokn A\n%%\ns : 'a' ;", (1, 1), "did you mean %token"),
        ("%%\ns 'a' ;", (2, 1), "':' must follow s"),
        ("%%\ns -> 'a' ;", (2, 1), "no arrow"),
        ("%%\ns : 'a ;", (2, 5), "never closed"),
        ("%%\ns : ('a' ;", (2, 5), "never closed"),
        ("%%\ns : 'a' = ;", (2, 9), "quote it"),
        ("%%\ns : * ;", (2, 5), "nothing to repeat"),
        ("%%\ns : 'a' % ',' ;", (2, 9), "must follow * or +"),
        ("%%\ns : 'a'+ % ;", (2, 10), "must follow"),
        ("%%\ns : 'a' %empty ;", (2, 9), "not empty"),
        ("%%\ns : 'a' { $$ = 1 ;", (2, 9), "never closed"),
        ("%%\ns : 'a' { $$ = $2 } ;", (2, 16), "no $2"),
        ("%%\ns : 'a' { $$ = = } ;", (2, 16), "Python"),
        ("%%\ns : 'a' s ;", (2, 1), "derives no word"),
        ("%%\ns : " + "(" * 30 + "'a'" + ")" * 30 + " ;", (2, 21), "nest"),
        ("S = a\nA -> a", (1, 1), "no arrow"),
        ("S -> a\nA B -> c", (2, 1), "one nonterminal"),
        ("S -> A a\nA -> a | ε", (2, 10), "FIRST/FOLLOW conflict in cell (A, a)"),
        ("s : 'a'* 'a' ;", (1, 8), "going on with 'a'*"),
    ],
)
def test_a_mistake_is_located_and_explained(text, place, words):
    error = refusal(toolkit.load_parser, text)
    assert (error.line, error.column) == place
    assert words in error.message + error.help
