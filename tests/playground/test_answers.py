"""What the worker answers, asked here without a browser."""

import json
import re
import shutil

import pytest

from tests.support import ROOT, SPECS
from toolkit.playground.answers import answer
from toolkit.playground.flagless import WITHOUT_FLAGS
from toolkit.playground.menu import menu
from toolkit.playground.words import view_titles
from toolkit.text.catalogue import speaking, translated

MENU = {entry.key: entry for entry in menu()}
TELLTALE = "%language python\n%{\nraise ValueError('it ran')\n%}\n%%\na  return A\n"


def ask(job, **fields):
    blank = dict.fromkeys(["scanner", "grammar", "input", "method"], "")
    request = {**blank, "extension": "g", "language": "en", "files": {}, "isCanada": False, "job": job}
    return json.loads(answer(json.dumps(request | fields)))


def fields_of(entry):
    return {**entry._asdict(), "files": dict(entry.files), "isCanada": entry.is_canada}


def test_messages_are_those_of_check(quick):
    specs = {"scanner": "%%\na  return A\na  return B\n", "grammar": "s : s s | A | B ;"}
    told = quick(
        "check", "scanner.l", "grammar.g", files={"scanner.l": specs["scanner"], "grammar.g": specs["grammar"]}
    )
    lines = [f"{each['where']}: {each['severity']}: {each['text']}" for each in ask("check", **specs)["messages"]]
    assert len(lines) > 1 and sorted(lines) == sorted(line for line in told.stderr.splitlines() if line[0] != " ")


def test_places_count_utf16_units():
    (message,) = ask("try", grammar="S -> 😀 a | b", input="😀 a b")["messages"]
    assert message["place"] == ["input", 5, 6] and message["where"] == "input.txt:1:5"


@pytest.mark.parametrize("view", ["sets", "table", "grammar", "automata", "constructions"])
def test_with_no_input_no_code_runs(view, tmp_path):
    scanner = TELLTALE.replace("raise ValueError('it ran')", f"open({str(tmp_path / 'ran')!r}, 'w').close()")
    specs = {"scanner": scanner, "grammar": "s : A ;", "input": None}
    assert ask("check", **specs)["verdicts"] and f'<section id="{view}">' in ask("view", view=view, **specs)["html"]
    assert not (tmp_path / "ran").exists()


def test_an_exception_is_a_message_in_place(capfd):
    for job in ("try", "view"):
        (message,) = ask(job, view="output", scanner=TELLTALE, input="a")["messages"]
        assert (message["where"], message["text"]) == ("scanner.l:3:1", "ValueError: it ran")
    assert "it ran" in capfd.readouterr().err


def test_c_actions_are_read_but_not_run():
    specs = {"scanner": "%{\n#include <stdio.h>\n%}\n%%\n[0-9]+  { return NUM; }\n", "input": "42"}
    assert "no C compiler" in ask("view", view="output", **specs)["notice"]
    assert "NUM" in ask("view", view="tokens", **specs)["html"]
    specs["scanner"] = specs["scanner"].replace("return", "if (yyleng > 1) return")
    (message,) = ask("try", **specs)["messages"]
    assert message["place"][0] == "scanner" and "a browser has no C compiler" in message["help"]


@pytest.mark.parametrize("specs", [{}, {"scanner": "%%\n[a"}, {"grammar": "s : ( ;"}], ids=str)
def test_every_view_has_words_for_missing_or_faulty_specs(specs):
    for view in view_titles():
        found = ask("view", view=view, language="fr", **specs)
        assert found.get("notice") or found["html"]


@pytest.mark.parametrize("language", ["en", "fr"])
def test_no_flag_is_named(language):
    helps = [each["help"] for each in ask("check", grammar="E -> E + E | n", language=language)["messages"]]
    (verdict,) = ask("check", grammar="E -> E + n | n", language=language)["verdicts"]
    assert "glr" in helps[0] and not re.search("--[a-z]", "".join([*helps, verdict]))


def test_each_reworded_message_is_still_said_elsewhere():
    with speaking("fr"):
        assert [each for each in WITHOUT_FLAGS if translated(each) == each] == []


def test_a_main_that_parses_line_by_line_gets_no_false_error(capfd):
    calculator = fields_of(MENU["calculator"])
    assert [each["severity"] for each in ask("try", **calculator)["messages"]] == ["note"]
    assert ask("view", **calculator)["status"] == 0 and capfd.readouterr().out.startswith("12.56")


def test_only_the_table_waits_for_the_search_for_a_larger_k(monkeypatch):
    monkeypatch.delattr("toolkit.workbench.verdict.least_lookahead")
    specs = {"grammar": "S -> a b | a c", "input": "a c"}
    assert ask("try", **specs)["verdicts"] and ask("view", view="stepper", **specs)["html"]


def test_the_menu_has_every_lab_and_course_grammar():
    assert {f"course/{each.stem}" for each in (SPECS / "course").glob("*.g")} <= MENU.keys()
    assert len([key for key in MENU if key.startswith("lab/")]) == 18


@pytest.mark.long
def test_each_input_of_the_menu_fits(capfd, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: None)
    for key, entry in MENU.items():
        if key.startswith("lab/"):
            assert ask("view", **fields_of(entry))["status"] == 0
            assert capfd.readouterr().out == (ROOT / "examples/tp_flex" / key[4:] / "expected.txt").read_text("utf-8")
        elif key not in ("canada/mistakes", "calculator"):
            assert ask("try", **fields_of(entry))["verdicts"], key
