import traceback

import pytest

import toolkit
from tests.support import refusal, shape

LEXER = "%%\n[0-9]+ { yylval = int(yytext); return NUM }\n[ \\n] ;\nif return IF\n. return yytext\n"


def run(grammar, text):
    return toolkit.load_parser(grammar, lexer=LEXER).run(text)


@pytest.mark.parametrize(
    ("grammar", "text", "value"),
    [
        ("s : NUM '+' NUM ;", "1+2", 1),
        ("s : ;", "", None),
        ("s : NUM* % ',' ;", "1,2", [1, 2]),
        ("s : NUM* % ',' ;", "", []),
        ("s : NUM? ;", "", None),
        ("s : (NUM 'a')+ ;", "1a2a", [(1, "a"), (2, "a")]),
        ("s : NUM ('+' NUM { $$ = -$2 })* NUM { $$ = $1, $2, $3 } ;", "1+2+3 4", (1, [-2, -3], 4)),
        ("s : NUM { $$ = $1 + 1 } NUM { $$ = $2 * $3 } ;", "1 5", 10),
        ("s : NUM NUM { $$ += $1 // $2 } ;", "7 2", 10),
        ("s : NUM { $$ = f'{$1} for $1' } ;", "7", "7 for $1"),
        ("s : NUM { return $1 + 1 } ;", "7", 8),
        ("s : (NUM { $$ = lambda: $1 })* { $$ = [f() for f in $1] } ;", "1 2", [1, 2]),
        ("s : 'a' { max = 1 } | NUM { $$ = max($1, 5) } ;", "1", 5),
        ("%{\nn = 0\n%}\n%%\ns : ('a' { n += 1 })* { $$ = n } ;", "aaa", 3),
        ('%token IF "if"\n%%\ns : "if" IF ;', "if if", "if"),
        ("%token END 0\n%%\ns : NUM (';' | END) ;", "1", 1),
        ("s : (NUM { $$ = yylineno })* ;", "1\n2\n\n3 4 5 6\n7", [1, 2, 4, 4, 4, 4, 5]),
    ],
)
def test_values(grammar, text, value):
    assert run(grammar, text) == value


@pytest.mark.filterwarnings("ignore:.*has no effect")
def test_operators_add_no_node_and_actions_do_not_run():
    parser = toolkit.load_parser("s : '[' t* % ',' ']' { 1 / 0 } ; t : ('a' | 'b')? 'c' ;")
    assert shape(parser.parse("[ac,c]")) == ("s", "[", ("t", "a", "c"), ",", ("t", "c"), "]")


def test_the_two_files_actions_interleave(capsys):
    toolkit.load_parser("s : (X { print('parse') })* ;", lexer="%%\nx { print('scan'); return X }").run("xx")
    assert capsys.readouterr().out.split() == ["scan", "parse", "scan", "parse"]


def test_the_parser_can_tell_the_scanner_what_a_name_is():
    lexer = "%%\n[a-z] return TYPE if yytext in types else ID\n. return yytext"
    grammar = "%{\ntypes = set()\n%}\n%%\ns : ('!' ID { types.add($2) } | TYPE { $$ = 'type' } | ID)* ;"
    assert toolkit.load_parser(grammar, lexer=lexer).run("a!aa") == ["a", "!", "type"]


def test_a_traceback_points_into_the_grammar():
    with pytest.raises(ZeroDivisionError) as caught:
        run("s : t ;\nt : NUM\n  { $$ = 1 / $1 } ;", "0")
    frame = traceback.extract_tb(caught.tb)[-1]
    assert (frame.lineno, frame.line) == (3, "{ $$ = 1 / $1 } ;")


def test_a_syntax_error_names_exactly_what_could_come():
    error = refusal(run, "s : '(' t ')' | '[' t ']' ; t : NUM '!'? '?'* ;", "\n(1 2")
    assert str(error).startswith("<input>:2:4: error: unexpected NUM '2'; expected ')', '!' or '?'")


@pytest.mark.filterwarnings("ignore:.*has no effect")
def test_an_earlier_syntax_error_comes_before_a_failing_scanner():
    parser = toolkit.load_parser("s : 'a' 'b' ;", lexer="%%\n[ab] return yytext\nc 1 / 0")
    assert refusal(parser.parse, "bc?").column == 1
    assert "no rule matches" in refusal(parser.parse, "a?").message
    with pytest.raises(ZeroDivisionError):
        parser.parse("ac")


def test_a_thousand_alternatives_and_awkward_names():
    rules = " | ".join(f'"k{number}" {{ $$ = {number} }}' for number in range(1000))
    parser = toolkit.load_parser(f"class : (a-b | a.b)* ; a-b : {rules} ; a.b : '{{}}' | '\\'' ;")
    assert parser.run("k999 {} k7 '") == [999, "{}", 7, "'"]


def test_a_grammar_with_c_actions_builds_trees_but_does_not_run():
    parser = toolkit.load_parser("%union { int n; }\n%token <n> NUM\n%%\ns : NUM { $$ = $1; } ;", lexer=LEXER)
    assert shape(parser.parse("1")) == ("s", "1")
    assert "are C" in refusal(parser.run, "1").message


@pytest.mark.parametrize("method", ["ll1", "lalr"])
def test_the_text_of_an_f_string_is_left_alone(method):
    grammar = """s : 'x' ('a' { $$ = f"{$1}_1" }) { $$ = f"{$2}_0" } ;"""
    assert toolkit.load_parser(grammar, method=method).run("x a") == "a_1_0"


def test_a_helper_may_accept():
    grammar = "%{\ndef stop():\n    YYACCEPT\n%}\n%%\ns : t 'b' ;\nt : 'a' { stop() } ;"
    assert toolkit.load_parser(grammar, method="lalr").run("a a") is None
