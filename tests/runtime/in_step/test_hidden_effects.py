"""Side effects that no reading of one file reveals, after enough input for every shortcut to be under way."""

import sys
import types
from contextlib import nullcontext

import pytest

import toolkit
from tests.runtime.in_step.outcomes import as_file, as_pipe
from tests.support import refusal

pytestmark = pytest.mark.parametrize("method", ["ll1", "lalr"])


@pytest.fixture
def module(monkeypatch):
    monkeypatch.setitem(sys.modules, "helpers", types.ModuleType("helpers"))
    return sys.modules["helpers"]


def test_a_helper_of_the_scanner_switches_its_condition_for_the_grammar(method):
    scanner = """%language python\n%x RAW\n%%\nraw return "raw"\n[a-z]+ return WORD\n; return yytext\n[ \\n]+ ;
<RAW>[^;]+ { BEGIN(INITIAL); return TEXT }\n%%\ndef raw_mode():\n    BEGIN(RAW)\n"""
    grammar = """top : statement* { $$ = $1[-1] } ;
    statement : WORD ';' | "raw" { raw_mode() } argument ';' { $$ = $3 } ; argument : TEXT | WORD+ ;"""
    parser = toolkit.load_parser(grammar, scanner, method)
    assert {parser.run("x;\n" * lines + "raw a  b;") for lines in [0, 300, 3000] + [5] * 50} == {" a  b"}


def test_a_table_in_a_module_is_read_after_it_is_written(method, module):
    names = set()
    module.declare, module.is_type = names.add, names.__contains__
    scanner = """%{\nfrom helpers import is_type\n%}\n%%\ntypedef return "typedef"
[a-z]+ return TYPE if is_type(yytext) else ID\n[;*] return yytext\n" " ;"""
    grammar = """%{\nfrom helpers import declare\n%}\n%%\ntop : statement* { $$ = $1[-1] } ;
    statement : "typedef" ID { declare($2) } ';' | TYPE '*' ID ';' { $$ = "declaration" } | ID '*' ID ';' ;"""
    assert toolkit.load_parser(grammar, scanner, method).run("a * b; " * 300 + "typedef t; t * x;") == "declaration"


def test_a_built_in_name_may_be_another_function(method, module):
    module.str = lambda text: [text]
    scanner = '%{\nfrom helpers import *\n%}\n%%\n[a-z]+ { yylval = str(yytext); return W }\n" " ;'
    values = toolkit.load_parser("s : W* ;", scanner, method).run("a " * 2000)
    assert len(set(map(id, values))) == 2000


def test_yyerror_in_the_scanner_sees_the_token_at_fault(method, capsys):
    scanner = """%language python\n%option yylineno\n%%\n[a-z]+ return WORD\n[;!] return yytext\n[ \\n]+ ;\n%%
def yyerror(message):\n    print(yylineno, yytext)\n"""
    grammar = "top : statement* ; statement : WORD ';'" + (" | error ';' ;" if method == "lalr" else " ;")
    toolkit.load_parser(grammar, scanner, method).main("x;\n" * 300 + "a !;\n" + "y;\n" * 300 + "b b;")
    assert capsys.readouterr().out == "301 !\n602 b\n"


def test_endless_recursion_in_an_action_is_a_recursion_error(method):
    grammar = "%{\nclass A:\n    def __getattr__(self, name): return self.names[name]\n%}\n%%\ns : 'a' { A().x } ;"
    with pytest.raises(RecursionError):
        toolkit.load_parser(grammar, method=method).run("a")


@pytest.mark.parametrize("place", ["scanner", "grammar"])
def test_a_helper_may_call_yyerror_for_a_token(method, place):
    helper = "%{\ndef check(word):\n    if word == 'bad':\n        yyerror('not this one')\n%}\n"
    scanner = helper * (place == "scanner") + "%%\n[a-z]+ { check(yytext); return W }\n\\n ;"
    parser = toolkit.load_parser(helper * (place == "grammar") + "%%\ns : W* ;", scanner, method, quiet=True)
    for work in (parser.run, parser.parse):
        assert refusal(work, "a\n" * 2000 + "bad\n" + "a\n" * 50).line == 2001


@pytest.mark.parametrize("own", ["", "yyerror = print", "def yyerror(message): print(message)"])
def test_a_rule_that_only_calls_yyerror_is_heard_once(method, own, capsys):
    scanner = f"%language python\n%{{\n{own}\n%}}\n%%\na return A\n\\n ;\n[?] yyerror('no')\n; return ';'"
    parser = toolkit.load_parser("s : (A ';')* ;", scanner, method)
    with pytest.raises(toolkit.InputError) as caught:
        parser.run("a;\n" * 200 + "?\n" + "a;\n" * 200 + "a a;")
    assert [each.line for each in caught.value.diagnostics] == ([402] if own else [201, 402])
    assert capsys.readouterr().out == ("no\n" if own else "")


def test_a_function_of_the_grammar_calls_yyerror_at_the_last_token_taken(method):
    grammar = "%%\ns : (W { check($1) })* ;\n%%\ndef check(word):\n    if word == 'bad': yyerror('not this one')"
    parser = toolkit.load_parser(grammar, "%%\n[a-z]+ return W\n\\n ;", method)
    assert refusal(parser.run, "a\n" * 2000 + "bad\n" + "a\n" * 50).line == 2001


def test_yyerror_sees_the_scanners_own_count_of_lines_and_leaves_it_as_it_was(method, capsys):
    scanner = "%option yylineno\n%%\n[a-z] return ID\n[;=] return yytext\n#[0-9]+\\n yylineno = int(yytext[1:])\n\\n ;"
    grammar = """p : s* ; s : ID '=' ID ';' ;\n%%\ndef yyerror(message):\n    print(yylineno, yytext, yynerrs)
def main():\n    print(yyparse(), yylineno, yynerrs)"""
    toolkit.load_parser(grammar, scanner, method).main("#100\na=;\nb=c;\nd=;\nb=c;\n?\n" + "e=f;\n" * 50)
    assert capsys.readouterr().out.splitlines() == ["100 ; 1", "102 ; 2", "104 ? 3", "1 155 3"]


def test_an_empty_list_is_one_list_and_stands_at_the_first_token(method):
    parser = toolkit.load_parser("p : 'x'* 'y' { $1.append(@1.line) } ;", method=method)
    assert parser.run("\n\n y") == [3]


def test_an_action_that_reads_yyin_finds_the_same_rest_in_any_input(method):
    scanner = "%%\n__END__\\n { yylval = yyin.read(); return REST }\n.|\\n ;"
    parser, rest = toolkit.load_parser("s : REST ;", scanner, method), "rest\n" * 5000
    for opened in (nullcontext, as_file, as_pipe):
        with opened("a\n__END__\n" + rest) as source:
            assert parser.run(source) in (rest, rest.encode())
