"""Tokens from an iterable or from a grammar's yylex, and actions that steer the scanner."""

import copy

import pytest

import toolkit
from toolkit import Token

METHODS = pytest.mark.parametrize("method", ["ll1", "lalr"])
WORDS = '%%\n[a-z]+  return W\n[;]  return yytext\n" " ;\n'
LINES = "%param {log}\n%%\ns : (W ';' { log.append($1) })* ;"
TYPES = '%%\n[a-z]+  return "T" if yytext in types else "W"\n[;!]  return yytext\n" " ;\n'
DECLARATIONS = "%{\ntypes = set()\n%}\n%token T W\n%%\ns : ('!' W { types.add($2) } ';' | T W ';')* ;"


@METHODS
def test_tokens_are_taken_in_step(method):
    def tokens():
        for text in "a;b;":
            log.append("take")
            yield Token(";" if text == ";" else "W", text)

    parser, log = toolkit.load_parser(LINES, WORDS, method), []
    parser.run(tokens(), log=log)
    assert log == ["take", "take", "a", "take", "take", "b"]
    assert parser.parse(tokens()) == parser.parse(parser.lexer.tokens("a;b;")) == parser.parse("a;b;")


@METHODS
def test_errors_among_tokens(method):
    parser = toolkit.load_parser(LINES, WORDS, method)
    with pytest.raises(toolkit.InputError, match=r"<tokens>:1:5: .*\n.*one two ;"):
        parser.parse([Token("W", "one"), Token("W", "two"), Token(";", ";")])
    with pytest.raises(toolkit.InputError, match="1:6: error: no rule matches") as caught:
        parser.parse(parser.lexer.tokens("a; b ? ;"))
    assert len(caught.value.diagnostics) == 1
    with pytest.raises(TypeError, match="must be a Token, not str"):
        parser.run(["W"], log=[])


@METHODS
def test_own_yylex(method):
    grammar = "%token W\n%%\ns : W* { $$ = $1 } ;\n%%\n"
    alone = "def yylex():\n    yylval = yyin.read(1)\n    return yylval and W\n"
    assert toolkit.load_parser(grammar + alone, method=method).run("xy") == ["x", "y"]
    around = "scan = yylex\ndef yylex():\n    while (kind := scan()) == ';': pass\n    return kind\n"
    parser = toolkit.load_parser(grammar + around, WORDS, method, quiet=True)
    assert parser.run("a; b") == ["a", "b"]
    assert [token.column for token in parser.parse("a; b").children] == [1, 4]
    with pytest.warns(UserWarning, match="does not call this yylex"):
        assert toolkit.load_parser(grammar + alone, "%%\n[a-z]+ return W\n", method).run("xy") == ["xy"]


@METHODS
def test_no_error_comes_from_stopped_actions(method):
    parser = toolkit.load_parser(DECLARATIONS, TYPES, method)
    with pytest.raises(toolkit.InputError) as caught:
        parser.run("!a; ; a x; a y; !t; t x; a z; t y;")
    assert [each.column for each in caught.value.diagnostics] == [5]
    with pytest.warns(UserWarning, match="runs none"):
        parser.parse("!a;")


@METHODS
def test_copies_keep_what_was_skipped(method):
    tree = toolkit.load_parser(LINES, WORDS, method).parse(" a  ; ")
    tree.children[0].value = ["mine"]
    twin = copy.deepcopy(tree)
    twin.children[0].value.clear()
    assert twin == tree and tree.children[0].value == ["mine"]
    assert [len(token.leading) for token in twin.children] == [1, 2]
    assert (twin.trailing, copy.copy(tree.children[1]).leading) == (tree.trailing, tree.children[1].leading)


@METHODS
@pytest.mark.parametrize(
    "text, incomplete", [("a:\n", True), ("a:\n b:\n", True), ("a:\n 'b", True), ("a a\n", False), ("a ?", False)]
)
def test_tokens_may_be_incomplete(method, text, incomplete):
    scanner = "%option indent\n%%\n[a-z]+|'[a-z]*'  return W\n:  return yytext\n"
    parser = toolkit.load_parser("s : W (':' NEWLINE INDENT s DEDENT | NEWLINE) ;", scanner, method)
    with pytest.raises(toolkit.InputError) as caught:
        parser.parse(parser.lexer.tokens(text))
    assert caught.value.incomplete == incomplete


def test_a_token_of_another_module_is_named_in_full():
    with pytest.raises(TypeError, match=r"not other\.Token"):
        toolkit.load_parser(LINES, WORDS).parse([type("Token", (), {"__module__": "other"})()])


@METHODS
def test_a_filtered_scanner_gets_its_parameters(method):
    grammar = DECLARATIONS.replace("%{\ntypes = set()\n%}", "%param {types}")
    parser, types = toolkit.load_parser(grammar, TYPES, method), set()
    parser.run(parser.lexer.tokens("! t; t x; ! u; u y;", types=types), types=types)
    assert types == {"t", "u"}
    with pytest.raises(TypeError, match="does not use typos"):
        parser.lexer.tokens("", typos=types)
