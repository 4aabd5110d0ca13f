"""The start symbol and the parameters of a run."""

import itertools

import pytest

import toolkit

METHODS = pytest.mark.parametrize("method", ["ll1", "slr", "lalr", "lr1"])
RULES = """%left '+'
%left '*'
%%
line : 'p' sum ';' { $$ = [$2] } ;
sum : sum '+' sum { $$ = $1 + $3 } | sum '*' sum { $$ = $1 * $3 } | '2' { $$ = 2 } | '(' sum ')' { $$ = $2 } ;
many : 'p'* { $$ = len($1) } ;
"""
STARTS = "%start line sum many\n" + RULES
WORDS = '%%\n[a-z]+  { seen.append(yytext); return WORD }\n" " ;\n'
COUNTING = "%parse-param {total: int}\n%lex-param {seen}\n%%\ns : (WORD { total += 1 })* { $$ = total } ;"


def outcome(parser, text, **start):
    try:
        return parser.parse(text, **start), parser.run(text, **start)
    except toolkit.InputError as error:
        return error.diagnostics[0].column, set(error.diagnostics[0].expected), error.tree.symbol


@METHODS
@pytest.mark.long
def test_each_start_is_as_if_it_were_alone(method):
    several = toolkit.load_parser(STARTS, method=method)
    for start in ("line", "sum", "many"):
        alone = toolkit.load_parser(f"%start {start}\n{RULES}", method=method, quiet=True)
        for text in map("".join, itertools.product(["", "p", "2", "+2", "*2", ";"], repeat=3)):
            assert outcome(several, text, start=start) == outcome(alone, text)
    assert several.run("(" * 500 + "2" + ")" * 500, start="sum") == 2
    with pytest.raises(ValueError, match="the grammar has line, sum, many"):
        several.parse("", start="other")


@METHODS
def test_both_files_see_the_parameters(method):
    parser, seen = toolkit.load_parser(COUNTING, WORDS, method), []
    assert parser.run("a b", total=10, seen=seen) == 12
    parser.parse("c", seen=seen)
    assert seen == ["a", "b", "c"]
    with pytest.raises(TypeError, match="total has no value"):
        parser.run("a", seen=[])
    with pytest.raises(TypeError, match="seen has no value"):
        parser.parse("a")
    with pytest.raises(TypeError, match="no parameter other"):
        parser.run("a", total=0, seen=[], other=1)


def test_a_block_gives_a_default():
    parser = toolkit.load_parser("%{\nenv = 1\n%}\n%param {env} {unused}\n%%\ns : 'a' { $$ = env } ;")
    assert (parser.run("a"), parser.run("a", env=2), parser.run("a")) == (1, 2, 1)


def test_yyparse_takes_them(capsys):
    grammar = "%param {a} {b}\n%start s t\n%%\ns : 'y' ;\nt : 'x' { print(a, b) } ;\n%%\ndef main():\n"
    assert toolkit.load_parser(grammar + "    return yyparse(1, b=2, start='t')\n").main("x") == 0
    assert capsys.readouterr().out == "1 2\n"


def test_the_commands_know_every_start(quick):
    files = {"g.g": STARTS, "h.g": "%start a b\n%%\na : 'x' ;\nb : c | 'y' ;\nc : 'y' ;\n"}
    checked = quick("check", "g.g", files=files)
    assert (checked.returncode, checked.stderr) == (0, "")
    assert quick("parse", "g.g", "--start", "many", "-e", "p p").stdout.startswith("many")
    assert "not a start symbol" in quick("parse", "g.g", "--start", "other", "-e", "").stderr
    assert "y  has two trees" in quick("check", "h.g").stderr


def test_the_commands_take_parameters(quick):
    files = {
        "p.l": WORDS,
        "p.g": COUNTING.replace("$$ = total", "print(total, seen)"),
        "q.g": "%param {a}\n%%\ns : 'x' { print([a]) } ;",
    }
    ran = quick("run", "p.l", "p.g", "--param", "total=10", "--param", "seen=[]", "-e", "a b", files=files)
    assert ran.stdout == "12 ['a', 'b']\n"
    assert quick("parse", "p.l", "p.g", "--param", "seen=[]", "-e", "a").returncode == 0
    assert quick("run", "q.g", "--param", "a=b=c", "-e", "x").stdout == "['b=c']\n"
    for spec, setting, words in [
        ("q.g", "a", "NAME=VALUE"),
        ("q.g", "b=1", "no parameter b"),
        ("p.l", "a=1", "needs a grammar"),
    ]:
        refused = quick("run", spec, "--param", setting, "-e", "x")
        assert refused.returncode and words in refused.stderr
