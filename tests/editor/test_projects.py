"""Which files are checked together, and that an editor is told what `check` says."""

import pytest

from tests.editor.desks import Editing
from tests.support import ROOT
from toolkit import Document
from toolkit.editor.service import Desk

SCANNER = "%%\n[0-9]+ return NUM\n[a-z]+ return WORD\n"
GRAMMAR = "s : NUM ;\n"


def messages(editing):
    return {name: [each.message for each in told] for name, told in editing.diagnostics().items()}


@pytest.mark.parametrize(
    "files",
    [
        {"a.l": SCANNER + "if return IF\n", "a.g": "s : NUM a | NUM ;\na : NUM a | a ID | b ;\n"},
        {"a.l": "%%\n[0-9 return NUM\n", "a.y": "%%\ne : e '+' e | NUM ;\n"},
        {"a.l": SCANNER, "a.g": '%include "b.g"\ns : t WORD ;\n', "b.g": "t : NUM u ;\n"},
        {"a.g": '%include "lost.g"\ns : t ;\n'},
        {"a.g": "S -> aSb | aS\n"},
        {"a.l": ""},
    ],
)
def test_it_says_what_check_says(files, quick, tmp_path):
    printed = quick("check", *(name for name in files if name.startswith("a.")), files=files).stderr
    told = [each for found in Editing(files, tmp_path).diagnostics().values() for each in found]
    assert told
    assert sorted("\n".join(map(str, told)).replace(f"{tmp_path}/", "").splitlines()) == sorted(printed.splitlines())


def test_the_only_two_of_a_folder_go_together_and_it_says_so():
    told = messages(Editing({"lexer.l": SCANNER, "parser.y": GRAMMAR}))
    assert told["parser.y"] == [
        "lexer.l and parser.y are checked together, as the only scanner and grammar of their folder"
    ]
    assert told["lexer.l"] == [*told["parser.y"], "WORD is returned, but parser.y never uses it"]


@pytest.mark.parametrize(
    ("files", "pairs"),
    [
        ({"a.l": SCANNER, "b.g": "S -> x"}, None),
        ({"a.l": SCANNER, "b.g": GRAMMAR, "c.g": GRAMMAR}, None),
        ({"a.l": SCANNER, "a.g": GRAMMAR}, {"a.l": None}),
        ({"a.l": SCANNER}, ["nonsense"]),
    ],
)
def test_strangers_stay_apart(files, pairs):
    alone = {name: messages(Editing({name: text}))[name] for name, text in files.items()}
    assert messages(Editing(files, pairs=pairs)) == alone


def test_the_setting_overrules_the_names():
    files = {"a.l": SCANNER, "a.g": GRAMMAR, "b.g": "s : WORD ;"}
    assert messages(Editing(files, pairs={"a.l": "b.g"}))["a.l"] == ["NUM is returned, but b.g never uses it"]
    assert "cannot read" in messages(Editing(files, pairs={"a.l": "lost.g"}))["lost.g"][0]


def test_a_choice_among_namesakes_is_told():
    told = messages(Editing({"a.l": SCANNER, "a.g": GRAMMAR, "a.y": GRAMMAR}))
    assert told["a.l"][0] == "several grammars bear this scanner's name; it is checked with a.g"


def test_an_included_file_is_checked_in_the_spec_that_includes_it(tmp_path):
    (tmp_path / "main.g").write_text('%include "part.g"\ns : t ;\nu : "x" ;\n')
    assert messages(Editing({"part.g": "t : u ;"}, tmp_path)) == {"main.g": [], "part.g": []}


def test_a_partner_on_the_disk_is_read_again_once_it_has_changed(tmp_path):
    editing = Editing({"a.g": GRAMMAR}, tmp_path)
    for scanner, is_wrong in [(SCANNER, True), ("%%\n1 return NUM\n", False)]:
        (tmp_path / "a.l").write_text(scanner)
        assert bool(messages(editing)["a.l"]) == is_wrong


@pytest.mark.parametrize(("edited", "kept"), [("calc.g", "automata"), ("calc.l", "predictive")])
def test_an_edit_keeps_the_partners_stages(edited, kept):
    editing = Editing({name: (ROOT / "specs" / name).read_text("utf-8") for name in ("calc.l", "calc.g")})

    def pipeline():
        editing.diagnostics()
        return next(iter(editing.service._projects.values())).pipeline

    before, document = pipeline(), editing.documents[edited]
    editing.desk = Desk({**editing.desk.documents, document.name: Document("\n" + document.text, document.name)})
    assert pipeline() is not before and vars(pipeline())[kept] is vars(before)[kept]
