"""Each fix is applied, and the spec is checked again."""

import pickle
import random
import re

import pytest

import toolkit
from tests.support import SPECS
from tests.support.fixing import applied, checked, is_gone
from toolkit.text.catalogue import speaking
from toolkit.text.fixes import fixes_of

SUM = "e : e '+' e | e '*' e | N ;\n"
ELSE = "s : IF s | IF s ELSE s | X ;\n"
C = "%{\n#include <stdio.h>\n%}\n"
X = "x  return X\n"

# A faulty spec, some words of its message, then for each fix in order a part of the spec that it gives.
SCANNERS = [
    ("%optoin noyywrap\n%%\n" + X, "no directive", "%option noyywrap"),
    ("%option noyywarp\n%%\n" + X, "there is no", "%option noyywrap"),
    ("%option stack=1\n%%\n" + X, "takes no value", "%option stack\n"),
    ("%option debug stack\n%%\nx  print(1)\n", "no effect", "%option stack\n"),
    ("%language java\n%%\n" + X, "cannot be written", "%language python\n", "%language c\n"),
    ("%language c++\n%%\n" + X, "skeleton", "%language c\n", "^%%"),
    ("%%\nx  { y = (int) z; }\n", "error in the Python", "^%language c\n%%"),
    ("%x A,B\n%%\n" + X, "cannot name", "%x A B\n"),
    ("%x A\n%x A\n%%\n" + X, "already declared", "^%x A\n%%"),
    ("%%\n<STR>x  return X\n", "not declared", "^%x STR\n%%", '"<STR>"x'),
    ("%x STRING\n%%\nx  BEGIN(STRNG);\n", "not declared", "BEGIN(STRING)", "%x STRING\n%x STRNG\n"),
    ("%x A\n%%\n<A> x  return X\n", "must follow", "<A>x "),
    ("%%\n<b>  return B\n", "must follow", '"<b>"  return'),
    ("%x A\n%%\n<A>{\n  x  return X\n", "never closed", "return X\n}\n"),
    ("%%\n<=  return LE\n", "start conditions", '"<="  '),
    ("%%\n}  return R\n", "closes nothing", '"}"  '),
    ("%%\n/=  return D\n", "context", '"/="  '),
    ("%%\n<<EOF>>return X\n", "glued", "<<EOF>> return"),
    ("% {\nn = 0\n%}\n%%\n" + X, "no blank inside", "^%{\n"),
    ("{%\nn = 0\n}%\n%%\n" + X, "opens with", "%{\nn = 0\n%}\n"),
    ("%{\nn = 0\n}%\n%%\n" + X, "ends with", "0\n%}\n"),
    ("%{\nint n;\n\nD [0-9]\n%%\n{D}  return X;\n", "never closed", "n;\n%}\n\nD"),
    ("/* digits\n%%\n" + X, "never closed", "digits */\n"),
    ("%%\n/*  return OPEN\n", "never closed", '"/*"  '),
    ("#include <stdio.h>\nint n;\n%%\n" + X, "C code must", "%{\n#include <stdio.h>\nint n;\n%}\n"),
    ("D [0-9]\nif  return IF\n{D}+  return N\n", "no %% line", "[0-9]\n%%\nif"),
    ("D [0-9]\n", "%% line is missing", "[0-9]\n%%\n"),
    ("%% the rules\n" + X, "is ignored", "%% /* the rules */\n"),
    ("%% [a-z]+  return W\n", "is ignored", "%%\n[a-z]+  return W"),
    ("%%\nx  ECHO;\nint main() { yylex(); }\n", "among the rules", "\n%%\nint main"),
    ("%%\n  [a-z]+  return W\n", "indented", "\n[a-z]+"),
    ("%%\n" + X + "  y  return Y\n", "indented", "\ny  "),
    ("%%\nx\n{\n  ECHO;\n}\n", "no rule:", "x {\n"),
    (C + "%%\n# the words\n" + X, "character #", "  /* the words */\n"),
    ("%%\na | b | c  return X\nd  return D\n", "after a blank", "\na|b|c  return X"),
    (C + "%%\nelse if  return X;\n", "first blank", 'else" "if'),
    ("%%\nx  { return X\ny  { return Y }\n", "never closed", "return X }\n"),
    ("%%\nx  { NUM }\n", "no effect", "{ return NUM }"),
    ("%{\nTOTAL_WORDS = 0\n%}\n%%\nx  print(TOTAL_WORD)\n", "never set", "print(TOTAL_WORDS)"),
    ("%%\nx\xa0return X\n", "no plain blank", "x return"),
    (C + "%%\nx  printf(“x”);\n", "will refuse", 'printf("x")'),
    ("%%\n[0–9]  return N\n", "only matches itself", "[0-9]"),
    ("%%\na\u200bb  return N\n", "only matches itself", "\nab ", "a\\\u200bb"),
    ("DIGIT [0-9]\n%%\n{DIGT}+  return N\n", "not defined", "{DIGIT}+"),
    ("D = [0-9]\n%%\n{D}  return N\n", "blank ends", "D [0-9]\n"),
    ("D ( a | b )\n%%\n{D}  return N\n", "blank ends", "D (a|b)\n"),
    ("D a b\n%%\n{D}  return N\n", "blank ends", 'a" "b', "D ab\n"),
    ("D a/b\n%%\n{D}  return N\n", "trailing context", 'a"/"b'),
    ("%%\n+=  return A\n", "nothing to repeat", '"+="  '),
    ("%%\n||  return OR\n", "is empty", '"||"  '),
    ("%%\na| b  return A\n", "is empty", "a|b  "),
    ("%%\n(  return L\n", "never closed", '"("  '),
    ("%%\n)  return R\n", "closes nothing", '")"  '),
    ("%%\nf()  return F\n", "group is empty", 'f"()"'),
    ("%%\n[0-9+  return N\n", "never closed", "[0-9]+  "),
    ("%%\n[  return L\n", "never closed", '"["  '),
    ("D [0-9]\n%%\n-{D+  return N\n", "neither a count", "-{D}+  ", '-"{"D+'),
    ("%%\nx{ return X }\n", "neither a count", "x { return", 'x"{" return'),
    ('%%\n"if  return IF\n', "never closed", '"if"  '),
    ('%%\n"  return Q\n', "never closed", '\\"  '),
    ("%%\na/b$  return A\n", "both", "a/b\\n "),
    ("%%\na{3,1}  return A\n", "goes down", "a{1,3}"),
    ("%%\n[a-Z]  return A\n", "goes down", "[a-zA-Z]"),
    ("%%\n[+-*]  return A\n", "goes down", "[+\\-*]"),
    ("%%\n[:alpha:]  return A\n", "one of the characters", "[[:alpha:]]"),
    ("%%\n[[:digt:]]  return A\n", "no class", "[[:digit:]]"),
    (C + "%%\n\\p{L}  return A;\n", "Unicode", "%}\n%option unicode\n%%"),
    ("%%\n\\d+  return N\n", "just the letter", "\n[0-9]+"),
    ("%%\n[\\w-]  return N\n", "just the letter", "[[:alnum:]_-]"),
    ("%%\n\\u00e9  return E\n", "no character", "\\u{e9}"),
    ("%%\n'if'  return IF\n", "single quotes", '"if"'),
    ("%%\n\\bif\\b  return IF\n", "backspace", "\nif  ", "[\\b]if[\\b]"),
    ("%%\n\\Aif  return IF\n", "just the letter", "\n^if"),
    ("%%\na|^b  return A\n", "character ^", "a|\\^b"),
    ("%%\na(ε|b)  return A\n", "empty word", "a(b)?  "),
    ("%%\n#.*?;  return A\n", "lazy", "#[^;\\n]*;"),
    ("%%\nc++  return A\n", "repeats a", "c+  ", 'c"++"'),
    ("%%\n[a-z]+  return W\nif  {\n  return IF\n}", "never win", "%%\nif  {\n  return IF\n}\n[a-z]+", "W\n$"),
    ("%%\n[0-9]  |\n[a-z]+  return W\nif  return IF\n", "never win", "%%\nif  return IF\n[0-9]", "W\n$"),
    ("%%\n" + X + X, "never win", "^%%\n" + X + "$"),
    ("%%\n[a-z]+  return W\n0  |\nif  return IF\n", "never win"),
    ("%x A\n%%\nx  BEGIN A;\n<<EOF>>  return X\n<A><<EOF>>  return Y\n", "already has", "Y\n<<EOF>>"),
    ("%%\n" + X + "%%\n", "no rule matches", "X\n.|\\n  ECHO;\n%%"),
    (C + "%option yylineno\n%%\n.  ECHO;", "misses the line ends", "ECHO;\n\\n ECHO;"),
    ("D [0-9]\n%%\n" + X, "never used", "^%%"),
    ('D [0-9]\n%%\n"D"D+  return N\n', "never used", '"D"{D}+', "^%%"),
    ("if  return IF;\n%%\n" + X, "never used", "^%%\nif  return IF;\nx"),
]
GRAMMARS = [
    ("%tokn A\n%%\ns : A ;", "no directive", "%token A"),
    ("%token NUM\n%%\ns : NUMB ;", "no rule", "s : NUM ;", "NUM\n%token NUMB\n%%", '"NUMB"'),
    ("s : A b ;", "no rule", "^%token A b\ns", 'A "b"'),
    ("%token A %% s : b ;", "no rule", "A \n%token b\n%%", '"b"'),
    ("s : A | epsilon ;", "no rule", "| %empty ;"),
    ("s : A | '' ;", "cannot be empty", "| %empty ;"),
    ("s : A %empty ;", "not empty", "s : A ;"),
    ("%start exp\n%%\nexpr : A ;", "start symbol", "%start expr"),
    ("%start s s\n%%\ns : A ;", "already a start", "%start s\n"),
    ("%method lalr1\n%%\ns : A ;", "no method", "ll1\n", "lr0\n", "slr\n", "lalr\n", "lr1\n", "glr\n"),
    ("%define lr.type lr1\n%%\ns : A ;", "is one of", " lalr\n", " ielr\n", " canonical-lr\n"),
    (C + "%define api.pur\n%%\ns : A ;", "not supported", "api.pure\n"),
    (C + "%code require { }\n%%\ns : A ;", "no place", "%code requires {"),
    (C + "%type <n> exp\n%%\nexpr : A ;", "has a type", "<n> expr\n"),
    ("%param {a, b}\n%%\ns : A { print(1) } ;", "no effect", "%param {a} {b}\n"),
    ("%%\ns : A ;\ndef main():\n    pass\n", "must follow"),
    ("%%\ns : A | '| B '/' C ;", "unexpected"),
    ("E -> E || E | n", "conflict", '^%left "||"\n', "^%method glr\n"),
    ("%debug\n%%\ns : A { print(1) } ;", "no effect", "^%%"),
    ("%drop 'then'\n%%\ns : 'them' ;", "no token", '%drop "them"'),
    ("%collapse exp\n%%\nexpr : A ;", "no nonterminal", "%collapse expr"),
    ("%inline opp\n%%\ns : op ;\nop : A ;", "no rule to inline", "%inline op\n"),
    ("%%\ns : t ;\nt A B ;", "must follow", "t : A B"),
    ("%%\ns : t ;\nt -> A ;", "no arrow", "t : A"),
    ("S => a A\nA => b\n", "single arrow", "S -> a A\nA -> b"),
    ("%%\ns : A '+ B ;", "never closed", "'+' B"),
    ("%%\ns : A ( B ;", "never closed", "'(' B"),
    ("%%\ns : A<=B ;", "unexpected", 'A "<=" B'),
    ("%%\ns : A ‘+’ B ;", "unexpected", "A '+' B"),
    ("%%\ns : * A ;", "nothing to repeat", "'*' A"),
    ("%%\ns : A % B ;", "separator", "'%' B"),
    ("%%\ns : A [B C] ;", "brackets", "( B C )?", "'[' B C ']'"),
    ("%%\ns : A [B] ;", "names the symbol", "A B? ;"),
    ("%%\ns : A B[A] ;", "names the symbol", "B A? ;"),
    ("%%\ns : A + B ;", "is an operator", "A '+' B", "A+ B"),
    ("%%\ns : A | ( s ) ;", "only group", "'(' s ')'"),
    ("%%\ns : A { ',' A } ;", "braces hold", "( ',' A )* ;"),
    ("%%\ns : A # B ;\n", "starts a comment", "'#' B"),
    ("%%\ns : A EXPR expr ;\nexpr : B ;", "only by case", "A expr expr", "%token A B EXPR\n"),
    ("%%\ns : t ;\n%token A\nt : A ;", "unexpected", "%token A ;\n"),
    ("%%\ns : A ;\n%drop A\n", "cannot stand here", "^%drop A\n%%\ns : A ;\n$"),
    ("%%\ns : A { $$ = 1\n  | B { $$ = 2 } ;", "never closed", "= 1 }\n"),
    ("%%\ns : '-' A %prec NEG ;", "no precedence", "^%left NEG\n%%"),
    ("%%\ns : pair(A,) ;\npair(X, Y) : X Y ;", "is missing", "(A,%empty)"),
    ("%%\ns : pairs(A, B) ;\npair(X, Y) : X Y ;", "with parameters", "pair(A, B)"),
    ("%%\ns : one (A) ;\none(X) : X ;", "one argument", "one(A)"),
    ("%%\ns : A { $1 + 1 } ;", "no effect", "{ $$ = $1 + 1 }"),
    ("%language python\n%%\ns : A { $$ = $<n>1 } ;", "needs no type", "= $1 }"),
    ("%%\ns : A[left] { $$ = $lef } ;", "nothing is called", "$left }"),
    ("%%\ns : A A { $$ = $A } ;", "could be", "= $1 }", "= $2 }"),
    ("%%\ns : A { YYACCEPT } ;", "needs an LR", "^%method lalr\n"),
    ("%method ll1\n%%\ns : A | error B ;", "only in an LR", "^%method lalr\n%%"),
    ("%%\ns : A %dprec 1 ;", "only in a GLR", "^%method glr\n"),
    ("%%\ns : A ;\nt : B { print(1) }\n  | C\n  ;\nu : t ;\n", "t is never used", "s : A ;\n$"),
    (C + "%type <n> s t\n%%\ns : A ;\nt : B ;\n", "never used", "<n> s\n%%\ns : A ;\n$"),
    (SUM, "conflict", "^%left '+'\n%left '*'\ne", "^%left '+' '*'\ne", "^%method glr\n"),
    ("%method lalr\n%left '*'\n%%\n" + SUM, "conflict on", "%left '+'\n%left '*'", "'*'\n%left '+'\n", "^%method glr"),
    ("%method lalr\n%%\ne : e e | N ;", "conflict on", "%left N\n%%\ne : e e %prec N |", "^%method glr"),
    (ELSE, "conflict", "^%expect 1\n", "^%method glr\n"),
    ("%method lalr\n%%\n" + ELSE, "conflict on", "lalr\n%expect 1\n%%", "^%method glr\n"),
    ("%method lalr\n%expect 3\n%%\n" + ELSE, "3 expected", "%expect 1\n"),
    ("%method lalr\n%expect 1\n%%\ns : IF s %expect 2 | IF s ELSE s | X ;", "this rule has", "s %expect 1 |"),
    ("%expect 3\n%%\n" + ELSE, "has only", "%expect 1\n"),
    ("%expect 1\n%%\ns : A ;", "no conflict", "^%%"),
    ("s : a X | b Y ;\na : A a | ;\nb : A b B | ;\n", "conflict", "^%method slr\n"),
    ("Here it is:\n```yacc\ns : A b ;\n```\n", "no rule", "yacc\n%token A b\ns", '"b" ;\n```'),
    ("%token A\r\n%%\r\ns : A b ;\r\n", "no rule", "A\r\n%token b\r\n%%", '"b"'),
    # Course notation
    ("E -> E + E | E * E | n", "conflict", "^%left +\n%left *\nE", "^%left + *\nE", "^%method glr\nE"),
    ("Sums\n```\n(1) E -> E + E\n(2) E -> n\n```", "conflict", "```\n%left +\n(1)", "```\n%method glr\n(1)"),
    ("S -> a\n1. A -> b\n   | c\n", "never used", "^S -> a\n$"),
    ("%start Exp\nExpr -> a", "start symbol", "%start Expr\n"),
    ("%left pluss\nE -> E plus E | n", "no token", "%left plus\n"),
    ("S -> a A\nA ⇒ b", "derivation", "A -> b"),
    ("S -> a A\nA = b", "no arrow", "A -> b", "// A = b"),
    ("My grammar\nS -> a", "title", "^// My"),
    ("S -> a S ε", "vanishes", "a S | ε", "a S$"),
    ("S -> a S | e", "as a terminal", "| ε", "^%epsilon e\n", "| 'e'"),
    ("S -> a Expr | b expr expr\nExpr -> n", "as a terminal", "b Expr Expr", '"expr" "expr"'),
    ("S -> a A ;\nA -> b ;", "as a terminal", "a A\nA -> b$", "b ';'"),
    ("S -> a S │ b", "as a terminal", "S | b", '"│"'),
    ("S -> a { b }", "as a terminal", "^%ebnf\n", "^%bnf\n"),
    ("%ebnf\nS -> a + b", "as an EBNF operator", "a '+' b"),
]
SEVERAL = [
    (
        {"x.l": "%%\n[0-9]+  return NUMBER\n", "x.g": "%token NUMBR\n%%\ns : NUMBR NUMBR ;"},
        "the grammar needs",
        "%token NUMBER\n%%\ns : NUMBER NUMBER",
        "return NUMBR\n",
    ),
    ({"x.l": "%%\n[0-9]+  return NUMBR\n", "x.g": "%token NUMBER\n%%\ns : NUMBER ;"}, "never uses", "return NUMBER"),
    ({"x.l": "%%\n[a-z]+  return W\n", "x.g": "s : 'if' W ;"}, "the grammar needs", '%%\n"if"  return "if"\n'),
    ({"x.l": C + "%%\nx  return X;\n", "x.y": "s : X '+' ;"}, "the grammar needs", "\"+\"  return '+';\n"),
    ({"x.y": C + "%token A\n%%\ns : 'if' A ;"}, "one byte", '%token IF "if"\n%%\ns : "if"'),
    ({"x.y": C + '%%\ns : \'-\' "-" "-" ;'}, "two different", "'-' '-' '-'"),
    ({"x.y": C + "%%\n" + ELSE}, "conflict on", "%}\n%expect 1\n%%"),
    (
        {"x.g": '%include "common.g"\n%%\ns : t ;', "common.g": "%token NUM\n%%\nt : NUMB ;"},
        "no rule",
        "t : NUM ;",
        '"common.g"\n%token NUMB\n%%',
        't : "NUMB"',
    ),
    ({"x.l": '%include "common.l"\n%%\n' + X, "common.l": "D [0-9]"}, "never used"),
    ({"x.g4": "grammar x;\ns : a X | b Y ;\na : A a | ;\nb : A b B | ;\n"}, "conflict"),
]
CASES = [
    *(({"x.l": text}, *rest) for text, *rest in SCANNERS),
    *(({"x.g": text}, *rest) for text, *rest in GRAMMARS),
    *SEVERAL,
]


def errors(diagnostics):
    return {each.message for each in diagnostics if each.severity == "error"}


@pytest.mark.parametrize("case", CASES, ids=[case[1] for case in CASES])
def test_a_fix_removes_its_message_and_adds_no_error(case):
    files, words, *results = case
    before = checked(files)
    diagnostic = next(each for each in before if words in each.message)
    fixes = fixes_of(diagnostic)
    assert len(fixes) == len(results), [title for title, _ in fixes]
    for (title, edits), result in zip(fixes, results, strict=True):
        mended = applied(files, edits)
        assert any(result in f"^{text}$" for text in mended.values()), (title, mended)
        after = checked(mended)
        assert is_gone(diagnostic, before, after), title
        assert errors(after) <= errors(before), title


def test_the_usual_precedences_are_those_of_arithmetic():
    files = {"x.g": "E -> E * E | E ^ E | E + E | n"}
    _, edits = fixes_of(checked(files)[0])[0]
    tree = toolkit.load_parser(applied(files, edits)["x.g"]).parse("n+n*n^n^n")
    operators = []
    while len(tree.children) == 3:
        _, operator, tree = tree.children
        operators.append(operator.text)
    assert operators == ["+", "*", "^", "^"]


def test_titles_are_translated():
    with speaking("fr"):
        assert [title for title, _ in fixes_of(checked({"x.g": "s : A b ;"})[0])] == [
            "Ajouter %token A b",
            'Écrire "b"',
        ]


def test_a_pickle_and_the_cache_keep_only_the_words():
    diagnostic = checked({"x.g": "s : A + B ;"})[0]
    copy = pickle.loads(pickle.dumps(diagnostic))
    assert type(copy.help) is str and str(copy) == str(diagnostic)
    for _ in range(2):
        with pytest.warns(UserWarning, match="quote it"):
            toolkit.load_parser("s : A + B ;")


SLIPS = ["", "", " ", "\xa0", "\n", "’", "'", '"', "(", "+", "|", "x", "=", "%"]


def mutants(text, rng):
    """A word or a sign is dropped, or misspelt, or gets a slip before it; or a line is dropped, or moved down."""
    pieces, lines = list(re.finditer(r"%%|%?\w+|\S", text)), text.splitlines(keepends=True)
    while True:
        piece, slip = rng.choice(pieces), rng.choice(SLIPS)
        yield text[: piece.start()] + rng.choice([slip, slip + piece[0], piece[0][:-1]]) + text[piece.end() :]
        first, second = sorted(rng.sample(range(len(lines) + 1), 2))
        moved = rng.choice(["", lines[first]])
        yield "".join([*lines[:first], *lines[first + 1 : second], moved, *lines[second:]])


@pytest.mark.long
@pytest.mark.parametrize("name", ["calc.l", "calc.g", "json.l", "json.g"])
def test_the_fixes_of_mutated_specs_remove_their_messages(name):
    count = 0
    for _, text in zip(range(40), mutants((SPECS / name).read_text("utf-8"), random.Random(1)), strict=False):
        before = checked({name: text})
        for diagnostic in before[:3]:
            for title, edits in fixes_of(diagnostic):
                after = checked(applied({name: text}, edits))
                if edits[0][0].text in ("\xa0", "’"):  # it may stand where something else is missing
                    assert str(diagnostic) not in map(str, after), (title, text)
                else:
                    assert is_gone(diagnostic, before, after), (title, text)
                    count += 1
    assert count >= 5
