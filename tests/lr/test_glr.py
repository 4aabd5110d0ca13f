"""GLR, against brute force on random grammars, and feature by feature."""

import io
import random
import runpy
from contextlib import suppress
from functools import cache
from itertools import islice, product

import pytest

from toolkit import Document, InputError, SpecError, Token, load_parser, shipped
from toolkit.compile.pipeline import Pipeline
from toolkit.grammar.forest import build_forest

MANY = 30  # trees


def glr(grammar, scanner=None):
    return load_parser(grammar, scanner, "glr", quiet=True)


def shape(item):
    if isinstance(item, Token):
        return item.text
    return f"{item.symbol}({' '.join(map(shape, item.children))})"


def error_of(parse, text):
    with pytest.raises(InputError) as caught:
        parse(text)
    return caught.value


def random_rules(rng):
    heads = "SAB"[: rng.randint(1, 3)]
    return {
        head: sorted({"".join(rng.choices(heads + "ab", k=rng.choice([0, 1, 1, 2, 2, 3]))) for _ in range(3)})
        for head in heads
    }


def written(rules, before=""):
    bodies = {head: (" ".join(x if x.isupper() else f"'{x}'" for x in body) for body in rules[head]) for head in rules}
    return f"{before}\n%%\n" + "\n".join(f"{head} : {' | '.join(bodies[head])} ;" for head in rules)


def count_trees(rules, word):
    """Up to MANY, as the least solution of the equations that the rules give."""
    counts = {}

    def count(body, text):
        if not body:
            return int(not text)
        if body[0].islower():
            return count(body[1:], text[1:]) if text[:1] == body[0] else 0
        firsts = ((counts.get((body[0], text[:cut]), 0), text[cut:]) for cut in range(len(text) + 1))
        return sum(first * count(body[1:], rest) for first, rest in firsts if first)

    for part in sorted({word[i:j] for j in range(len(word) + 1) for i in range(j + 1)}, key=len):
        while True:
            new = {(head, part): min(MANY, sum(count(body, part) for body in rules[head])) for head in rules}
            if new.items() <= counts.items():
                break
            counts.update(new)
    return counts["S", word]


def random_parsers(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        rules = random_rules(rng)
        try:
            yield rules, glr(written(rules))
        except SpecError as error:
            assert "derives no word" in str(error)


def tokens(word):
    return [Token(each, each) for each in word]


WORDS = ["".join(each) for size in range(5) for each in product("ab", repeat=size)]


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.long) for seed in (1, 2))])
def test_verdicts_and_counts_are_those_of_brute_force(seed):
    for rules, parser in random_parsers(seed, 40 if seed else 12):
        for word in WORDS:
            count = count_trees(rules, word)
            if not count:
                error = error_of(parser.parse, tokens(word))
                assert "unexpected" in str(error), (rules, word)
                assert [each.text for each in error.tree.walk() if isinstance(each, Token)] == list(word)
                error_of(parser.trees, tokens(word))
                continue
            trees = list(map(shape, islice(parser.trees(tokens(word)), MANY)))
            assert len(set(trees)) == len(trees) == count, (rules, word)
            if count == 1:
                assert [shape(parser.parse(tokens(word)))] == trees
            else:
                assert "is ambiguous" in str(error_of(parser.parse, tokens(word))), (rules, word)


def test_counts_are_those_of_derive():
    for rules, parser in random_parsers(4, 10):
        grammar = Pipeline(None, Document(written(rules), "x.g")).grammar.get().lowered.grammar
        for word in WORDS[:15]:
            forest = build_forest(grammar.without_end(), list(word))
            if not forest.accepts:
                error = error_of(parser.parse, tokens(word)).diagnostics[0]
                assert set(error.expected) == {*forest.expected, *["$"][: forest.could_end]}, (rules, word)
            elif (count := count_trees(rules, word)) < MANY:
                assert len(list(forest.derivations())) == len(list(parser.trees(tokens(word)))) == count


def test_counts_are_those_of_derive_with_ebnf():
    rng, items = (
        random.Random(6),
        [atom + sign for atom in ("'a'", "'b'", "t", "('a' | t)") for sign in ("", "?", "*", "+")],
    )
    for _ in range(15):
        bodies = [" ".join(rng.choices(items, k=rng.randint(1, 3))) for _ in range(2)]
        text = f"s : {' | '.join(bodies)} ; t : 'a' 'b'? | 'b' ;"
        parser, grammar = glr(text), Pipeline(None, Document(text, "x.g")).grammar.get().lowered.grammar
        for word in WORDS[:15]:
            forest = build_forest(grammar.without_end(), list(word))
            if count := forest.accepts and len(list(forest.derivations())):
                assert len(list(parser.trees(tokens(word)))) == count, (text, word)
            if count != 1:
                assert ("ambiguous" in str(error_of(parser.parse, tokens(word)))) == forest.accepts


def extents(tree, symbol):
    """Of each such node, parents first."""
    found, at = [], 0
    for item in tree.walk():
        if isinstance(item, Token):
            at += 1
        elif item.symbol == symbol:
            found.append((at, at + sum(isinstance(each, Token) for each in item.walk())))
    return found


def test_longest_gives_a_tree_that_no_other_beats():
    settled = 0
    for bodies in (["SS", "a", "b"], ["aS", "aSbS", "b"], ["SbS", "aS", "Sa", "a"], ["SSS", "SS", "ab", "a", "b"]):
        rules = {"S": bodies}
        parser = glr(written(rules, "%longest S"))
        for word in (each for each in WORDS if 1 < count_trees(rules, each) < MANY):
            with suppress(InputError):
                ours = extents(parser.parse(tokens(word)), "S")
                settled += 1
                for tree in parser.trees(tokens(word)):
                    pairs = zip(ours, extents(tree, "S"), strict=False)
                    our, their = next(((a, b) for a, b in pairs if a != b), ((0, 0), (0, 0)))
                    assert our[0] != their[0] or our[1] >= their[1], (rules, word)
    assert settled > 10


SCANNER = "%%\n[0-9]+  { yylval = int(yytext); return NUM }\n[-+*;()!?a-z]  return yytext\n[ \\n]  ;\n"
# Only the last token tells whether the numbers are added or multiplied.
LATE = """%param {log}
%start line sum
%%
line    : sum '!' { $$ = $1, @1.text } | product '?' ;
sum     : term | sum term { $$ = $1 + $2 } ;
product : factor | product factor { $$ = $1 * $2 } ;
term    : NUM { log.append(('term', $1)); $$ = $1 } ;
factor  : NUM { log.append(('factor', $1)); $$ = $1 } ;
"""
SUM = "%%\ne : e '+' e { $$ = $1 + $3 } | NUM ;"


@cache
def late():
    return glr(LATE, SCANNER)


def test_actions_run_once_for_the_reading_that_survives():
    log = []
    assert late().run("2 3 4 ?", log=log) == 24
    assert log == [("factor", 2), ("factor", 3), ("factor", 4)]
    assert late().run(" 2 3 4 !", log=[]) == (9, "2 3 4")
    assert late().run("2 3", start="sum", log=[]) == 5
    assert late().run(io.StringIO("2 3 ?"), log=[]) == 6


def test_a_split_takes_no_vertex_from_an_earlier_one():
    parser = glr("z : z s 'd' | ; s : s 'a' t | 'c' ; t : u u | 'b' | s 'b' ; u : t 'c' 'a' | 'b' ;")
    assert [shape(parser.parse("cabbbcad"))] == list(map(shape, parser.trees("cabbbcad")))


def test_a_long_split_needs_no_recursion():
    assert late().run("1 " * 5000 + "?", log=[]) == 1
    deep = glr("s : 'a' s 'b' | x ; x : 'a' x 'c' | e ; e : | 'a' e 'd' ;")
    assert sum(1 for _ in deep.parse("a" * 3000 + "c" * 3000).walk()) > 9000


def test_errors_are_exact_and_repaired():
    error = error_of(late().parse, "1 2 ; 3 4 5 6 7 ( 8 9 !")
    assert [each.expected for each in error.diagnostics] == [("!", "?", "NUM")] * 2
    assert shape(error.tree).startswith("line(sum(")
    assert not error.incomplete
    assert error_of(late().parse, "1 2").incomplete


def test_push():
    log = []
    push = late().push(log=log)
    for piece in ("2 ", "3", "0 "):
        push.feed(piece)
    assert (set(push.expected()), log) == ({"!", "?", "NUM"}, [])
    push.feed("?")
    assert (push.expected(), push.finish()) == (("$",), 60)
    push = glr(SUM, SCANNER).push()
    push.feed("1+2+3")
    assert "ambiguous" in str(error_of(lambda _: push.finish(), ""))


def test_an_ambiguity_shows_where_and_both_readings():
    parser = glr("%%\ns : (e ';')* ; e : e '+' e | NUM ;", SCANNER)
    for parse in (parser.parse, parser.run):
        (found,) = error_of(parse, "1 + 2;\n3 + 4 + 5 + 6; 7;").diagnostics
        assert found.span.text in ("3 + 4 + 5", "4 + 5 + 6")
        (found,) = error_of(parse, "1; 3 + 4 + 5;").diagnostics
        assert "[e: [e: 3 + 4] + 5]" in found.help
        assert "[e: 3 + [e: 4 + 5]]" in found.help
        assert "unexpected '+'" in str(error_of(parse, "3 + 4 + 5; 1; +"))


def test_a_very_ambiguous_input_takes_polynomial_time():
    parser = glr("s : s s s s | s s | 'a' ;")
    assert "ambiguous" in str(error_of(parser.parse, "a" * 30))
    assert len(set(map(shape, islice(parser.trees("a" * 30), 5)))) == 5


def test_precedence_still_applies():
    parser = glr("%left '-'\n%%\ne : e '-' e { $$ = $1 - $3 } | NUM | NUM '!' 'a' | n '!' 'b' ; n : NUM ;", SCANNER)
    assert parser.run("9 - 2 ! b - 3") == 4
    assert len(list(parser.trees("9 - 2 - 3"))) == 1


@pytest.mark.parametrize(("first", "second", "value"), [(1, 2, "b"), (2, 1, "a"), (1, 1, None), (1, 0, None)])
def test_dprec(first, second, value):
    ranks = [f"%dprec {each}" if each else "" for each in (first, second)]
    parser = glr(f"s : a {ranks[0]} {{ $$ = 'a' }} | b {ranks[1]} {{ $$ = 'b' }} ; a : 'x' 'y' ; b : 'x' 'y' ;")
    if value:
        assert parser.run("x y") == value
    else:
        assert "ambiguous" in str(error_of(parser.run, "x y"))
    assert len(list(parser.trees("x y"))) == 2


def test_dprec_and_cycles():
    assert shape(glr("s : s %dprec 1 | 'a' %dprec 2 ;").parse("a")) == "s(a)"
    assert "[s: [s: a]]" in str(error_of(glr("s : s %dprec 2 | 'a' %dprec 1 ;").parse, "a"))


def test_an_ambiguity_in_a_reading_that_loses_is_no_error():
    assert glr("s : a %dprec 1 | 'x' %dprec 2 ; a : b | c ; b : 'x' ; c : 'x' ;").run("x") == "x"


def test_longest_settles_the_dangling_else():
    parser = glr("%longest s\n%%\ns : 'i' s | 'i' s 'e' s | 'g' ;")
    assert shape(parser.parse("i i g e g")) == "s(i s(i s(g) e s(g)))"


def test_error_rules(capsys):
    lines = "all : line* ; line : a NUM '!' ';' | b NUM '?' ';' | error ';' { $$ = 'bad' } ; a : 'x' { $$ = 'a' } ;"
    parser = glr("%token NUM\n%%\n" + lines + "b : 'x' { $$ = 'b' } ;", SCANNER)
    assert parser.run("x 1 ?; x 2 2; x 3 !;") == ["b", "bad", "a"]
    assert "expected '!' or '?'" in capsys.readouterr().err


def test_a_contextual_scanner_hears_of_every_stack():
    scanner = "%option contextual\n%%\nif  return IF\n[a-z]+  return ID\n[0-9]  return NUM\n[-+]  return yytext\n"
    parser = glr("s : a '-' NUM IF | b '-' NUM '+' ID ; a : NUM ; b : NUM ;", scanner)
    assert [parser.parse(text).children[-1].kind for text in ("1-2if", "1-2+if")] == ["IF", "ID"]


def test_a_grammar_that_spells_its_end_out():
    parser = glr("Z -> A b $ | B b $\nA -> a | c\nB -> a | d")
    assert shape(parser.parse("d b $")) == shape(parser.parse("d b")) == "Z(B(d) b)"
    assert "ambiguous" in str(error_of(parser.parse, "a b"))
    assert len(list(parser.trees("a b $"))) == 2


@pytest.mark.parametrize("method", ["ll1", "slr", "lalr"])
def test_trees_under_other_methods(method):
    dangling = load_parser("%expect 1\n%%\ns : 'i' s | 'i' s 'e' s | 'g' ;", method=method, quiet=True)
    assert len(list(dangling.trees("i i g e g"))) == 2
    assert list(map(shape, load_parser("s : 'a' ;", method=method).trees("a"))) == ["s(a)"]


def test_declarations():
    assert load_parser("%glr-parser\n%%\ns : 'a' s 'a' | 'a' ;").parse("a a a")
    with pytest.warns(UserWarning, match="%dprec acts only in a GLR parser"):
        load_parser("s : 'a' %dprec 1 ;")
    for wrong in ("%longest t\n%%\ns : 'a' ;", "s : 'a' %dprec 0 ;", "s : 'a' %dprec ;", "s : 'a' %merge <f> ;"):
        with pytest.raises(SpecError, match=r"%(longest|dprec|merge) ?(takes|, with|is not)"):
            glr(wrong)


def test_the_commands(quick):
    files = {"x.g": "%method glr\n%%\ns : a 'x' 'y' | b 'x' 'z' ; a : 'n' ; b : 'n' ;"}
    checked = quick("check", "x.g", files=files)
    assert (checked.returncode, checked.stderr) == (0, "")
    assert "conflicts left to the input: 1" in checked.stdout
    assert "b → n !" in quick("parse", "x.g", "-e", "n x z", "--trace").stdout
    assert "follows every action" in quick("analyze", "x.g").stdout
    assert "not supported in C" in quick("generate", "x.g", "-o", "x.c").stderr
    assert quick("generate", "x.g", "-o", "alone.py").returncode == 0
    assert runpy.run_path("alone.py")["parse"]("n x z").children[0].symbol == "b"


@pytest.mark.parametrize("method", ["slr", "lalr", "lr1"])
def test_optional_parts_that_are_alike_get_a_warning(method):
    grammar = "s : 'b'? 'b'? { $$ = ($1, $2) } ;"
    with pytest.warns(UserWarning, match="this rule is ambiguous"):
        parser = load_parser(grammar, method=method)
    assert parser.run("b") == ("b", None)
    assert len(list(parser.trees("b"))) == 2
    with pytest.raises(SpecError, match="--method glr"):
        load_parser(grammar)


@pytest.mark.parametrize(
    "text, incomplete", [("x=3x", False), ("x=?", False), ("x=3e", True), ("x=[=[", True), ("x=[=[a", True)]
)
def test_a_refused_token_is_incomplete_only_if_more_text_could_mend_it(text, incomplete):
    lua = glr(shipped("specs/lua.g"), shipped("specs/lua.l"))
    assert error_of(lua.parse, text).incomplete == incomplete
