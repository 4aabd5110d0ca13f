import pickle
from itertools import islice

import pytest

import toolkit
from tests.support import ROOT, SPECS, shape
from tests.support.mutations import PROGRAMS, canada_parser, errors, mutations, recovery_rates

GRAMMARS = ["canada.g", "canada_natural.g"]
JSON = toolkit.load_parser(SPECS / "json.g", lexer=SPECS / "json.l")
QUEENS = (ROOT / "examples/canada/programs/queens.adb").read_text()


@pytest.mark.long
@pytest.mark.parametrize("grammar", GRAMMARS)
def test_one_slip_gives_one_error_in_the_right_place(grammar):
    assert min(recovery_rates(canada_parser(grammar), 400)) >= 0.9


@pytest.mark.parametrize("grammar", GRAMMARS)
def test_five_slips_give_five_errors(grammar):
    slips = {
        "Column : integer;": "Column : integer",
        "Other /= null loop": "Other /= null",
        "Distance + 1;": "Distance + * 1;",
        "put('Q')": "put('Q'",
        "Next.Column := Column": "Next.Column = Column",
    }
    text = QUEENS
    for right, wrong in slips.items():
        text = text.replace(right, wrong, 1)
    lines = [QUEENS[: QUEENS.index(right)].count("\n") + 1 for right in slips]
    found = errors(canada_parser(grammar), text)
    assert [each.line for each in found] == lines
    assert (
        found[0].message.startswith("missing ';' after 'integer'")
        and found[0].column == len("      Column : integer") + 1
    )


@pytest.mark.long
def test_both_grammars_of_canada_accept_the_same_programs():
    first, second = map(canada_parser, GRAMMARS)
    for path in PROGRAMS:
        assert not errors(second, path.read_text())
    for text, _ in islice(mutations(seed=1), 150):
        one, other = errors(first, text), errors(second, text)
        # Like bison, the natural grammar lets `not` open any operand. No well-typed program does that.
        assert bool(one) == bool(other) or (one and one[0].span.text == "not"), text


@pytest.mark.long
def test_the_partial_tree_holds_every_token():
    parser = canada_parser("canada.g")
    for (first, _), (second, _) in islice(zip(mutations(2), mutations(3), strict=False), 60):
        text = first[: len(first) // 2] + "\n" + second[len(second) // 2 :].partition("\n")[2]
        try:
            tokens = list(parser.lexer.tokens(text))
            parser.parse(text)
        except toolkit.InputError as error:
            if error.tree:
                assert [each for each in error.tree.walk() if isinstance(each, toolkit.Token)] == tokens
                assert error.tree.symbol == "fichier" and "error" in error.tree.pretty()


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("[1 2]", ("value", "[", ("value", "1"), ("error",), ("value", "2"), "]")),
        ("[1 : 2]", ("value", "[", ("value", "1"), ("error", ":"), ("value", "2"), "]")),
        ("[1 : : : 2]", ("value", "[", ("value", "1"), ("error", ":", ":", ":", "2"), "]")),
    ],
)
def test_error_nodes(text, tree):
    with pytest.raises(toolkit.InputError) as caught:
        JSON.run(text)
    assert shape(pickle.loads(pickle.dumps(caught.value)).tree) == tree


def test_a_list_that_is_cut_off_still_ends_its_rule():
    parser = toolkit.load_parser("s : 'a' 'b'+ 'c'+ 'd'+ 'e' ;")
    with pytest.raises(toolkit.InputError) as caught:
        parser.parse("a")
    assert shape(caught.value.tree) == ("s", "a", *[("error",)] * 4)


def test_lexical_errors_are_reported_with_the_others_and_have_no_echo():
    found = errors(JSON, "[1, ?, 2, 3, 4 5, 6, 7, 8 @ 9]")
    assert [(each.column, each.message.split()[0]) for each in found] == [(5, "no"), (16, "missing"), (27, "no")]


@pytest.mark.parametrize("text", ["[" + "1, 2, 3, 4 " * 5000 + "]", "? " * 5000], ids=["syntax", "lexical"])
def test_recovery_stops_at_twenty_errors(text):
    found = errors(JSON, text)
    assert len(found) == 21 and found[-1].message == "stopped after 20 errors"


@pytest.mark.parametrize(
    "text", ["[" * 50_000, ":" * 50_000, "[" * 20_000 + "}" * 20_000], ids=["open", "junk", "both"]
)
@pytest.mark.long
def test_hopeless_input_gives_one_error(text):
    assert len(errors(JSON, text)) == 1


def test_actions_stop_at_the_first_error(capsys):
    parser = toolkit.load_parser(SPECS / "calc.g", lexer=SPECS / "calc.l")
    assert parser.main("1 + 1\n2 + * 2\n3 + 3\n(4 + 4\n5\n") == 1
    output = capsys.readouterr()
    assert output.out == "2\n" and output.err.count("error:") == 2


@pytest.mark.parametrize("method", ["ll1", "lalr"])
@pytest.mark.parametrize("line", ["a := 1", "a := ;", "a 1;"])
def test_a_slip_on_every_line(line, method):
    parser = toolkit.load_parser(SPECS / "canada.g", SPECS / "canada.l", method)
    with pytest.raises(toolkit.InputError) as error:
        parser.parse("with Ada.Text_IO; use Ada.Text_IO; procedure p is begin\n" + f"{line}\n" * 5 + "end;")
    assert [each.line for each in error.value.diagnostics] == [2, 3, 4, 5, 6]
