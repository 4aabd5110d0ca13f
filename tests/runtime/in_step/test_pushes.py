"""Any cutting of an input into pushes gives the result of one call."""

import gc
import pickle
import random
import threading

import pytest

import toolkit
from tests.runtime.in_step.drawing import draw
from tests.runtime.in_step.outcomes import outcome

METHODS = ["ll1", "lalr"]


def pushed(parser, text, rng):
    push, at, most = parser.push(), 0, rng.choice([1, 3, 20, 400])
    while at < len(text):
        size = rng.randint(0, most)
        push.feed(text[at : at + size])
        at += size
        if rng.random() < 0.05:
            push.expected()
    return push.finish()


@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(8, 60), marks=pytest.mark.long)], ids=["few", "many"])
def test_drawn_specs(seeds):
    for seed in seeds:
        (pair, texts), rng = draw(seed), random.Random(seed)
        for method in METHODS:
            parser = toolkit.load_parser(pair.grammar, pair.scanner, method, quiet=True)
            for text in [*texts, texts[1][: rng.randrange(len(texts[1]))]]:
                assert outcome(pushed, parser, text, rng) == outcome(parser.run, text), (seed, method, text)


SCANNER = r"""%language python
%%
    print("entry")
[0-9]+          { yylval = int(yytext); return NUM }
\"[^"]*\"       return STRING
"'"[^'\n]*"'"   return STRING
"'"[^'\n]*      yyerror("unfinished")
"/*"[^*]*"*/"   ;
"@"             yylval = "marked"
"&&"|[-/*();]   return yytext
[ \n]           ;
"""
GRAMMAR = """%token NUM STRING
%%
all  : line* ;
line : sum ';' { print($1, @1) } ;
sum  : atom (('-' | '/' | '*' | "&&") atom)* ;
atom : NUM | STRING | '(' sum ')' ;
"""
WAYS = {
    "plain": (GRAMMAR, SCANNER),
    "contextual": (GRAMMAR, "%option contextual\n" + SCANNER),
    "input": (GRAMMAR, SCANNER + '"#"  print(input(), input())\n'),
    "yyin": (GRAMMAR, SCANNER + '"#"  print(repr(yyin.read(3)))\n'),
    "early location": (GRAMMAR.replace("line* ;", "{ print(@$) } line* ;"), SCANNER),
    "error rule": (GRAMMAR + "line : error ';' { print('mended') } ;", SCANNER),
}


@pytest.mark.parametrize("way", WAYS)
def test_odd_specs(way):
    rng = random.Random(way)
    words = ["12;", "(1-@ 2);\n", '"a\nb";', "/* c */", "3&&4;", f'"{"x" * 300}";'] * 3 + [*"#?&('", "5 "]
    for method in METHODS[way == "error rule" :]:
        parser = toolkit.load_parser(*WAYS[way], method, quiet=True)
        for _ in range(40):
            text = "".join(rng.choices(words, k=rng.randrange(7)))
            assert outcome(pushed, parser, text, rng) == outcome(parser.run, text), (method, text)


@pytest.fixture(params=METHODS)
def parser(request):
    return toolkit.load_parser(GRAMMAR, SCANNER.replace('    print("entry")\n', ""), request.param, quiet=True)


def test_actions_and_errors_come_at_once(parser, capsys):
    threads, push = threading.active_count(), parser.push()
    push.feed("1;2")
    assert capsys.readouterr().out == "1 <input>:1:1\n"
    assert (push.error, push.pending, threading.active_count()) == (None, "2", threads)
    push.feed(")")
    assert push.error.diagnostics[0].column == 4
    assert push.expected() == ()
    push.feed("; 1; 2; 3; 4; 3 3;")
    with pytest.raises(toolkit.InputError) as caught:
        push.finish()
    assert len(caught.value.diagnostics) == 2


@pytest.mark.parametrize(
    ("text", "wanted"),
    [("(", "NUM STRING ("), ("(1", "- / * && )"), ("(1 ", "- / * && )"), ("1 &", "&&"), ('("a', "STRING"), ("1 2", "")],
)
def test_what_is_expected(parser, text, wanted):
    push = parser.push()
    push.feed(text)
    assert set(push.expected()) == set(wanted.split())


def test_an_abandoned_push_ends_its_thread():
    before = set(threading.enumerate())
    push = toolkit.load_parser(*WAYS["input"], quiet=True).push()
    push.feed("#a")
    (thread,) = set(threading.enumerate()) - before
    del push
    gc.collect()
    thread.join(10)
    assert not thread.is_alive()


@pytest.mark.parametrize("text", ["(1", "1 -\n", '1 - "a\nb', "1 - 'a", "1 /* a b", "1 &"])
def test_more_input_could_mend_it(parser, text):
    with pytest.raises(toolkit.InputError) as caught:
        parser.run(text)
    assert pickle.loads(pickle.dumps(caught.value)).incomplete


@pytest.mark.parametrize("text", ["1 2", "1 )", "1 ) (", '1 "a', "1 - 'a\n", "1 ?", "&", "1 & "])
def test_nothing_could_mend_it(parser, text):
    with pytest.raises(toolkit.InputError) as caught:
        parser.run(text)
    assert not caught.value.incomplete
