"""%method, %inline and rules with parameters, against the same grammars written without them."""

import itertools
import random
import re

import pytest

from toolkit import InputError, SpecError, load_parser

METHODS = ["ll1", "lalr", "glr"]


def refusal(grammar, **options):
    with pytest.raises(SpecError) as caught:
        load_parser(grammar, **options)
    return caught.value.diagnostics[0]


@pytest.mark.parametrize("rules", ["s : a 'x' | b 'y' ; a : 'a' a | ; b : 'a' b | ;", "S -> a S a | a S b | c\n"])
def test_the_caller_overrules_the_method(rules, quick):
    assert " LR(1)" in quick("check", "m.g", files={"m.g": "%method lr1\n" + rules}).stdout
    assert "LALR(1)" in quick("check", "m.g", "--method", "lalr").stdout


OPERATORS = """
    %left '+' '-'
    %left '*'
    %right unop
    %right '^'
"""
SPELT_OUT = """e : e '+' e | e '-' e | e '*' e | e '^' e | '-' e %prec unop | 'x' ;"""


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "rules",
    [
        "%inline op : '+' | '-' | high ; e : e op e | unop e | 'x' ; %inline unop : '-' ; %inline high : '*' | '^' ;",
        "%inline op unop\n    e ::= e op e | unop e | x\n    op ::= ‘+’ | ‘-’ | ‘*’ | ‘^’\n    unop ::= ‘-’\n",
        "e ::= e op e | unop e | x\n    %inline op ::= '+' | '-' | '*' | '^'\n    %inline unop ::= '-'\n",
        "e : two('+') | two('-' | '*' | '^') | unop(e) | 'x' ; %inline two(O) : e O e; %inline unop(X) : '-' X;",
    ],
)
def test_each_operator_has_its_precedence(rules, method):
    inlined, plain = (load_parser(OPERATORS + "    " + each, method=method) for each in (rules, SPELT_OUT))
    for one, other, sign in itertools.product("+-*^", "+-*^", ["", "-"]):
        text = f"{sign} x {one} x {other} {sign} x"
        assert repr(inlined.parse(text)) == repr(plain.parse(text))


def random_rules(chance):
    """Each token occurs once, so that no method has a conflict. Also gives a sentence."""
    tokens, rules = (f"t{number}" for number in itertools.count()), []

    def alternative(depth, may_be_empty):
        items, words = [], []
        for index in range(chance.randint(0 if may_be_empty else 1, 3)):
            if index and chance.random() < 0.15:
                items.append(f"{{ log.append('{next(tokens)}'); $$ = ${index} }}")
            if index and depth and chance.random() < 0.6:
                operator = chance.choice(["", "", "", "?"])
                name, inner = rule(depth - 1, may_be_empty=not operator)
                items.append(name + operator)
                words += inner
            else:
                words.append(next(tokens))
                items.append(f"'{words[-1]}'")
        values = "".join(f"${n}, @{n}.text, " for n in range(1, len(items) + 1))
        name = next(tokens)
        ends = ["", f"{{ log.append('{name}'); $$ = [{values}@$.text] }}", "{ count += 1; return }"]
        return " ".join([*items, chance.choice(ends)]), words

    def rule(depth, may_be_empty):
        name, choices = "n" + next(tokens), [alternative(depth, may_be_empty), alternative(0, False)]
        rules.append((name, " | ".join(text for text, _ in choices)))
        return name, chance.choice([*choices, choices[0]])[1]

    name, words = rule(2, False)
    text = f"s : {name} {{ $$ = $1, log, count }} ;" + "".join(f"{head} : {body} ;\n" for head, body in rules)
    return [head for head, _ in rules], text, " ".join(words)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.long
def test_inlining_keeps_values_places_and_the_order_of_actions(method):
    for seed in range(25):
        names, rules, sentence = random_rules(random.Random(seed))
        block = "%language python\n%{\nlog, count = [], 0\n%}\n"
        expected = load_parser(f"{block}%%\n{rules}", method="lalr").run(sentence)
        inlined = load_parser(f"{block}%inline {' '.join(names)}\n%%\n{rules}", method=method)
        assert inlined.run(sentence) == expected, rules
        assert [token.text for token in inlined.parse(sentence).children] == sentence.split()


def test_inlining_puts_an_lr_decision_off():
    rules = "%method lalr\ns : sign 'a' 'b' { $$ = $1 } | 'a' 'c' ; %inline sign : { $$ = 1 } | '-' { $$ = -1 } ;"
    assert [load_parser(rules).run(text) for text in ("a b", "- a b", "a c")] == [1, -1, "a"]


@pytest.mark.parametrize("method", METHODS)
def test_what_comes_before_an_inlined_rule_is_no_conflict(method):
    parser = load_parser(
        "s : 'a'* ('b' | 'c' 'd')? op 'z' { $$ = $1, $2, $3 } ; %inline op : '+' | '-' ;", method=method
    )
    assert parser.run("a a c d - z") == (["a", "a"], ("c", "d"), "-")


@pytest.mark.parametrize("method", METHODS)
def test_parameters(method):
    parser = load_parser(
        """
        s : pair(list('a'), list(pair('b', 'c' 'd'))) skip(list('e')) list('f' { $$ = 1 }) { $$ = $pair, $3 } ;
        pair(A, B) : A ':' B { $$ = {'left': $A, 'right': $B} } ;
        list(X) : '[' X* ']' { $$ = $2 } ;
        skip(X) : X { $$ = None } ;
        """,
        method=method,
    )
    text = "[ a a ] : [ b : c d ] [ e ] [ f f ]"
    assert parser.run(text) == ({"left": ["a", "a"], "right": [{"left": "b", "right": ("c", "d")}]}, [1, 1])
    assert [child.symbol for child in parser.parse(text).children] == ["pair", "skip", "list"]


def test_a_list_that_one_instance_reads_is_filled():
    assert load_parser("s : many('a') many('b') { $$ = $2 } ; many(X) : X* ;").run("a b b") == ["b", "b"]


@pytest.mark.parametrize(
    "grammar", ["%longest run\ns : run('a')+ ; run(X) : X+ ;", "%longest <r>\n<s> ::= <r> { <r> }\n<r> ::= 'a' { 'a' }"]
)
def test_longest_names_a_rule_as_it_is_written(grammar):
    assert len(load_parser("%method glr\n" + grammar).parse("a a a").children) == 1


def test_a_rule_may_call_itself():
    parser = load_parser("""s : turns('a', "b") ; turns(A, B) : A turns(B, A) | ;""")
    parser.parse("a b a")
    with pytest.raises(InputError):
        parser.parse("a a")


def test_a_name_before_a_group_is_no_call():
    grammar = "%{\ndef a(b):\n    return b\n%}\n%%\ns : a('b' | 'c')* p('d') { $$ = $2 } ; a : 'a' ; p(X) : X ;"
    assert load_parser(grammar).run("a b c d") == ["b", "c"]


def test_a_transformed_grammar_reads_back(quick):
    output = quick("transform", "p.g", "--ll1", files={"p.g": "e : p(e) | p('+') | 'x' ; p(X) : '(' X ')' ;"}).stdout
    load_parser(output).parse("( ( + ) )")


@pytest.mark.parametrize(
    ("grammar", "message", "place"),
    [
        ("%method lr2\ns : 'a' ;", "there is no method lr2", "lr2"),
        ("%method slr\n%method lr1\nS -> a", "the method is already slr", "lr1"),
        ("s : a ; %inline a : 'x' b ; %inline b : a? ;", "cannot be inlined: a → b → a", "a"),
        ("%inline z\n%%\ns : 'a' ;", "z has no rule to inline", "z"),
        ("%start s\n%inline s\n%%\ns : 'a' ;", "start symbol s cannot be inlined", "s"),
        ("s : a ; %inline a : 'x' -> one ;", "makes no node", "'x' -> one"),
        ("s : " + "a " * 30 + "; %inline a : 'x' | 'y' ;", "more than 100,000 symbols", "a " * 29 + "a"),
        ("s : a ; %inline a : 'x' %dprec 1 ;", "%dprec cannot stand in an inlined rule", "'x' %dprec 1"),
        ("s : a0 ; a17 : ;" + "".join(f"%inline a{n} : a{n + 1}? ;" for n in range(17)), "more than 16 deep", "a0"),
        ("%left plus\nE -> E + E | x", "plus is no token", "plus"),
        ("s : p('a', 'b') ; p(X) : X ;", "p takes one argument, not 2", "p('a', 'b')"),
        ("s : p ('a') ; p(X) : X ;", "p takes one argument, not 0", "p"),
        ("s : p() ; p(X) : X ;", "an argument is missing", "p("),
        ("s : q('a', 'b') ;", "q is no rule with parameters", "q"),
        ("s : p('a') ; p(X, X) : X ;", "two parameters are called X", "p(X, X)"),
        ("s : p('a') ; p(X) : X ; p : 'b' ;", "with and without parameters", "p"),
        ("p(X) : X ;", "start symbol cannot have parameters", "p(X)"),
        ("s : p('a') ; p(X) : X | p(X*) ;", "nest more than 16 deep", "p(X*)"),
        ("s : p('a') ; p(X) : X | p(X X X X X X X X X) ;", "more than 100,000 symbols", "p(X X X X X X X X X)"),
    ],
)
def test_faults(grammar, message, place):
    fault = refusal(grammar)
    assert message in fault.message and fault.span.text == place


IN_C = r"""
%{
#include <stdio.h>
int yylex(void); void yyerror(const char *message) { puts(message); }
%}
%union { int number; char sign; }
%token <number> NUM
%type <number> e parens
%type <sign> op
%left '+' '-'
%left '*'
%%
s : e { printf("%d\n", $1); } ;
e : e op e { $$ = $op == 'p' ? $1 + $3 : $2 == 'm' ? $1 - $3 : $1 * $3; printf("%d ", @2.last_column); }
  | parens(e) | NUM ;
%inline op : '+' { $$ = 'p'; } | '-' { $$ = 'm'; } | '*' '*' { $$ = 't'; } ;
parens(X) : '(' X ')' { $$ = $X; } ;
%%
int yylex(void) {
    static int column;
    int c = "9-(1+2)**2"[column++];
    yylloc.first_column = yylloc.last_column = column;
    yylval.number = c - '0';
    return c >= '0' ? NUM : c;
}
int main(void) { return yyparse(); }
"""


@pytest.mark.long
@pytest.mark.parametrize("method", ["ll1", "lalr"])
def test_in_c(method, cli, need):
    need("cc")
    grammar, printed = IN_C, "5 9 2 3\n"
    if method == "ll1":  # recursive descent has no locations
        grammar, printed = re.sub(r"@2.last_column", "0", re.sub(r"yylloc.*", "", IN_C)), "0 0 0 3\n"
    result = cli("run", "e.y", "-e", "", files={"e.y": f"%method {method}" + grammar})
    assert (result.stdout, result.stderr) == (printed, "")
