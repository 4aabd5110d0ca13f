"""Rare things that Python lets a program do, which the native engine must take as the Python one does."""

import dataclasses
import gc
import pickle
import weakref

import pytest

import toolkit
from toolkit import Token, Tree

LETTERS = "%%\n[a-z] return yytext\n"


def lalr(grammar, scanner=LETTERS):
    return toolkit.load_parser(grammar, scanner, "lalr", quiet=True)


@pytest.mark.parametrize("text", ["abcdeq", "abcde!"])
def test_yyerror_outside_a_rule_stops_the_parse(text):
    rules = "s : x 'f' | error 'z' { YYERROR } ; x : 'a' 'b' 'c' 'd' 'e' { $$ = $1 + $2 } ;"
    parser = lalr("%{\ndef yyerror(message):\n    YYERROR\n%}\n%%\n" + rules, LETTERS + "! YYERROR()\n")
    with pytest.raises(toolkit.InputError):
        parser.run(text)


def test_yyclearin_does_not_lose_the_exception_of_the_scanner():
    with pytest.raises(ZeroDivisionError):
        lalr("s : x 'c' ; x : 'a' { yyclearin } | 'a' 'b' ;", LETTERS + "! return 1 / 0\n").run("a!c")


def test_an_actions_stop_iteration_ends_no_loop():
    parser = lalr("s : 'a'* ;", LETTERS + "! next(iter(()))\n")
    with pytest.raises(RuntimeError):
        list(map(parser.run, ["a", "a!", "aa"]))


def test_tokens_end_with_an_actions_exception():
    tokens = toolkit.load_lexer(LETTERS + "! return 1 / 0\n").tokens("a!bc")
    with pytest.raises(ZeroDivisionError):
        list(tokens)
    assert list(tokens) == []


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol_pickles_a_tree(protocol):
    tree = lalr("s : 'a' 'b' ;").parse("ab")
    assert pickle.loads(pickle.dumps(tree, protocol)).children[1].column == 2


def test_subclasses():
    @dataclasses.dataclass(frozen=True)
    class Word(Token):
        kind: str = dataclasses.field()
        text: str = dataclasses.field()

    class Computed(Tree):
        children = property(lambda self: [Word("W", self.symbol)], lambda self, children: None)

    assert Computed("s").pretty() == "s\n└ W 's'"


def test_a_source_file_that_holds_its_tree_is_collected():
    class SourceFile(toolkit.Document):
        pass

    source = SourceFile("ab")
    source.tree, watcher = lalr("s : 'a' 'b' ;").parse(source), weakref.ref(source)
    del source
    gc.collect()
    assert watcher() is None


def test_a_finalizer_may_change_a_token_of_a_deep_tree_that_is_being_freed():
    kept = []

    class Value:
        def __del__(self):
            for token in kept:
                token.value = "changed"

    tree = lalr("s : 'a' s 'b' | 'c' ;").parse("a" * 200 + "c" + "b" * 200)
    kept += [each for each in tree.walk() if each == Token("a", "a")]
    tree.children[2].value = Value()
    del tree
    gc.collect()
    assert {token.value for token in kept} == {"changed"}


def test_an_own_yyerror_hears_of_a_bad_character_right_after_the_refused_token(capsys):
    scanner = '%%\n[0-9] return N\n" " ;\n'
    grammar = "s : N ;\n%%\ndef yyerror(message):\n    print(message)\n"
    assert toolkit.load_parser("%token N\n%%\n" + grammar, scanner).main("1 2@") == 1
    assert "no rule matches '@'" in capsys.readouterr().out
