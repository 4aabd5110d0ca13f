"""Inputs as a course types them, and tables as it draws them."""

import json
import re

import pytest

import toolkit
from toolkit.views.formats.choices import PAGE_FORMATS

EXPRESSIONS = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"
SUMS = "S -> A R\nR -> + A R | ε\nA -> nb | id | let id\n"


@pytest.fixture
def grammar(tmp_path):
    def written(text, name="g.g"):
        (tmp_path / name).write_text(text, "utf-8")
        return str(tmp_path / name)

    return written


@pytest.mark.parametrize(
    "command", [["parse"], ["parse", "--trace"], ["parse", "--trace", "--method", "lalr"], ["derive"], ["pda"]]
)
def test_numbers_and_names_stand_for_terminals(quick, grammar, command):
    result = quick(*command, grammar(SUMS), "-e", "3.5 + let letter + nb #")
    assert "error" not in result.stderr and "letter" in result.stdout
    assert "3.5 stands for the terminal nb" in result.stderr and "letter stands for the terminal id" in result.stderr


def test_the_terminals_themselves_come_first(quick, grammar):
    result = quick("parse", grammar("S -> id id\n"), "-e", "idid", "--format", "json")
    assert len(json.loads(result.stdout)["children"]) == 2 and "stand" not in result.stderr


@pytest.mark.parametrize(
    ("rules", "text"),
    [
        ("S -> nb | entier", "1"),
        ("S -> id", "1"),
        ("S -> i b t a", "x b t a"),
        ('S -> "int"', "1"),
        ("S -> a", "a $ a"),
    ],
)
def test_no_guess_without_one_terminal_of_the_sort(quick, grammar, rules, text):
    result = quick("parse", grammar(rules + "\n"), "-e", text)
    assert "is no terminal" in result.stderr and "stands for" not in result.stderr


@pytest.mark.parametrize(("rules", "text"), [("S -> a", "a$"), ("S -> a # a #", "a#a#"), ("Z -> S #\nS -> a", "a $\n")])
def test_a_final_mark_is_the_end_unless_it_is_a_terminal(quick, grammar, rules, text):
    result = quick("parse", grammar(rules + "\n"), "-e", text)
    assert result.stdout and "error" not in result.stderr


def test_the_library_makes_no_guess(grammar):
    with pytest.raises(toolkit.InputError):
        toolkit.load_parser(grammar(SUMS)).parse("1 + x")


def test_a_trace_shows_lexemes(quick, grammar):
    arguments = "parse", grammar(SUMS), "-e", "12 + x", "--trace"
    assert "nb(12) + id(x) $" in quick(*arguments).stdout
    data = json.loads(quick(*arguments, "--format", "json").stdout)
    assert data["steps"][0]["input"] == ["nb", "+", "id", "$"] and data["lexemes"] == ["12", "+", "x"]


def test_compare_proposes_a_renaming_that_works(quick, grammar):
    other = "E -> F | E plus E | E fois E\nF -> x | lp E rp\n"
    names = grammar(EXPRESSIONS), grammar(other, "h.g"), "--max-length", "7"
    renaming = json.loads(quick("compare", *names, "--format", "json").stdout)["rename"]
    assert (renaming["id"], renaming["("], renaming[")"]) == ("x", "lp", "rp")
    assert "--rename '(=lp'" in quick("compare", *names).stdout
    pairs = ",".join(f"{old}={new}" for old, new in renaming.items())
    assert "are the same" in quick("compare", *names, "--rename", pairs).stdout
    assert "a terminal of each grammar" in quick("compare", *names, "--rename", "id=y").stderr


def test_no_renaming_is_proposed_where_more_differs(quick, grammar):
    names = grammar("S -> a S | a\n"), grammar("S -> " + " | ".join(" ".join("b" * n) for n in range(1, 9)), "h.g")
    assert "--rename" not in quick("compare", *names).stdout


@pytest.mark.parametrize(("method", "count"), [("lr0", 12), ("slr", 12), ("lalr", 12), ("lr1", 22)])
def test_the_textbook_has_no_state_after_the_end(quick, grammar, method, count):
    arguments = "analyze", grammar(EXPRESSIONS), "--method", method, "--accept", "textbook", "--steps"
    data = json.loads(quick(*arguments, "--format", "json").stdout)
    assert data["state_count"] == len(data["action"]) == len(data["goto"]) == count
    assert data["action"][1]["$"] == ["acc"] and data["states"][1]["items"][0]["text"] == "E' → E •"
    assert all(move["to"] < count for state in data["states"] for move in state["moves"])
    for form in (*PAGE_FORMATS, "dot"):
        page = quick(*arguments, "--format", form).stdout
        assert page and not re.search(rf"\$accept|\bI?{count}\b(?! states|pt|,)", page), form


def test_the_goal_takes_a_free_name(quick, grammar):
    page = quick("analyze", grammar("S -> a S'\nS' -> b\n"), "--method", "lr1", "--accept", "textbook").stdout
    assert re.search(r"S'' → • S +\$", page)


def test_cells_hold_rules(quick, grammar):
    assert re.search(r"R +R → \+ A R +R → ε", quick("analyze", grammar(SUMS), "--cells", "rules").stdout)
    assert "<td>R → + A R" in quick("report", grammar(SUMS), "-o", "-").stdout
    assert "<td>R → + A R" not in quick("report", grammar(SUMS), "-o", "-", "--cells", "numbers").stdout


def test_a_report_tells_conflicts_first(quick, grammar):
    arguments = "report", grammar(EXPRESSIONS), "-e", "x + y $", "-o", "-"
    page = quick(*arguments).stdout
    assert page.index("conflicts in 4 cells of its LL(1) table") < page.index("The input is accepted")
    page = quick(*arguments, "--method", "slr", "--accept", "textbook").stdout
    assert 'class="conflicts"' not in page and "$accept" not in page and "12 states" in page
