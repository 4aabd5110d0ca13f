"""`toolkit lsp --language`, `canada lsp` and `serve_language`. In a text, ¦ is the cursor."""

import subprocess
import sys

import pytest

import toolkit
from tests.editor.client import Client
from tests.support import ROOT, SPECS
from toolkit.compile.library import loader_of
from toolkit.editor.language import service
from toolkit.editor.service import Desk

URI = "file:///lab/text"
SCANNER = r"""%{
MOTS = {"si": IF, "alors": THEN, "fin": END}
%}
%x TEXTE REMARQUE
%%
\p{L}+          return MOTS.get(yytext, ID)
[0-9]+          return NB
[-+]            return OP
":="            return AFFECTE
\"              BEGIN TEXTE
<TEXTE>\"       { BEGIN(INITIAL); return TXT }
<TEXTE>\\.|.    ;
"{"             BEGIN REMARQUE
<REMARQUE>"}"   BEGIN INITIAL
<REMARQUE>.|\n  ;
[ \n]           ;
[;()]           return yytext
"""
GRAMMAR = """%token IF THEN END ID NB TXT OP AFFECTE
%drop IF END
%%
suite : instr reste ;
reste : ';' instr reste | ;
instr : IF expr THEN suite END | ID AFFECTE expr { raise SystemExit("a grammar's action has run") } ;
expr  : terme (OP terme)* ;
terme : ID | NB | TXT | '(' expr ')' ;
"""
PROGRAM = 'a := 1;\n{ un "\n  deux }\nsi a alors\n  b := "x\\"y";\n  c := a - 2\nfin;\nd := 3\n'


class Opened:
    """A text under the service, with no server between."""

    def __init__(self, parser, text):
        self.service = service.LanguageService(parser, loader_of(parser)._files)
        self.cursor, self.document = text.find("¦"), toolkit.Document(text.replace("¦", ""), "text")
        self.desk = Desk({"text": self.document})
        ((_, self.diagnostics),) = self.service.diagnostics(self.desk)

    def colours(self):
        return {span.text: kind for span, kind in self.service.colours(self.desk, self.document)}

    def folds(self):
        return [(span.line, span.end_line) for span in self.service.folds(self.desk, self.document)]

    def offers(self):
        return {each.text for each in self.service.completions(self.desk, self.document, self.cursor)}


def shipped(name):
    return toolkit.load_parser(SPECS / f"{name}.g", lexer=SPECS / f"{name}.l")


@pytest.fixture(scope="module", params=["ll1", "lalr", "glr"])
def parser(request):
    grammar = GRAMMAR.replace("terme (OP terme)*", "terme | terme OP expr %dprec 1 | ID OP expr %dprec 2")
    return toolkit.load_parser(grammar if request.param == "glr" else GRAMMAR, SCANNER, request.param, quiet=True)


def test_colours(parser):
    assert Opened(parser, PROGRAM).colours() == {
        **dict.fromkeys("abcd", "variable"),
        **dict.fromkeys("123", "number"),
        **dict.fromkeys(["si", "alors", "fin"], "keyword"),
        **dict.fromkeys([":=", ";", "-"], "operator"),
        **dict.fromkeys(['{ un "', "deux }"], "comment"),
        '"x\\"y"': "string",
    }


def test_folds_leave_lists_out_and_outlive_errors(parser):
    for text in (PROGRAM, PROGRAM.replace("- 2", "- - 2"), PROGRAM.replace("d :=", "d")):
        assert Opened(parser, text).folds() == [(2, 3), (4, 7)]


def test_every_error_is_that_of_parse(parser):
    text = "a := := 1;\nb := 2;\nc := 3 ? ;\nd := 4;\nsi d e := 1 fin"
    with pytest.raises(toolkit.InputError) as caught:
        parser.parse(text)
    found = Opened(parser, text).diagnostics
    assert [each.line for each in found] == [1, 3, 5]
    assert [each.message for each in found] == [each.message for each in caught.value.diagnostics]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("¦", "si"),
        ("si un ¦", "alors + -"),
        ("si un al¦", "alors"),
        ("si un al¦ors x := 1 fin", "alors"),
        ("total :¦", ":="),
        ("total := t¦", "total"),
        ("a := (1¦", ") + -"),
        ("a := := 1; b := 2; si b alors c := 3 ¦", "; fin + -"),
        ("a := ? 1; si a ¦", "alors + -"),
        ('a := "s¦i"', ""),
        ("{ s¦ }", ""),
        ("{ s } s¦", "si"),
        ("{ s } ¦", "si"),
    ],
)
def test_completion(parser, text, expected):
    assert Opened(parser, text).offers() == set(expected.split())


@pytest.mark.parametrize("last", ["true", "true true"])
def test_a_long_text_keeps_its_first_tokens(last):
    opened = Opened(shipped("json"), '[\n"first", ' + "1, " * 2000 + last + "\n]")
    assert len(opened.diagnostics) == last.count(" ") and opened.folds() == [(1, 3)]
    assert opened.colours()['"first"'] == "string"


LAB = r"""%%
let         return LET
[a-z]+      return ID
\"[^"\n]*\" return STRING
[0-9]+      { yylval = 1 // int(yytext); return NUM }
!           exit(1)
[?# \n]     ;
<<EOF>>     if yylineno > 5: raise SyntaxError("too long")
"""


@pytest.fixture(scope="module", params=["ll1", "lalr", "glr"])
def lab(request):
    return toolkit.load_parser("s : (LET ID (STRING | NUM))* ;", LAB, request.param, quiet=True)


def test_the_text_is_read_on_after_an_action_fails(lab):
    opened = Opened(lab, "let a 0\nlet b 1 !\nlet c 2\nlet let d 3\nlet e 4\nlet f 5 ¦")
    expected = [(1, "ZeroDivisionError"), (2, "SystemExit"), (4, "unexpected"), (6, "too long")]
    for found, (line, word) in zip(opened.diagnostics, expected, strict=True):
        assert found.line == line and word in found.message
    assert [each.span.text for each in opened.diagnostics[:2]] == ["0", "!"]
    assert opened.colours()["f"] == "variable" and opened.offers() == {"let"}


def test_a_comment_that_is_never_closed():
    scanner = '%x C\n%%\na  return A\n"/*"  BEGIN(C)\n<C>.|\\n  ;\n<C><<EOF>>  yyerror("never closed")\n'
    opened = Opened(toolkit.load_parser("s : A* ;", scanner, quiet=True), "a/* b ¦")
    assert [each.message for each in opened.diagnostics] == ["never closed"]
    assert opened.colours() == {"a": "keyword", "/* b": "comment"} and not opened.offers()


@pytest.mark.parametrize(("action", "word"), [("raise ValueError", "ValueError"), ("yyless(0); yyerror('no')", "no")])
def test_a_failure_has_its_place(action, word):
    parser = toolkit.load_parser("s : A* ;", f"%%\na  return A\n.  {action}\n", quiet=True)
    first = Opened(parser, "a" * 50 + "?aa").diagnostics[0]
    assert first.span.start == 50 and word in first.message


def test_a_string_that_is_being_typed(lab):
    opened = Opened(lab, 'let a "so let ¦\nlet b 1')
    assert not opened.offers() and opened.colours()['"so let'] == "string" and opened.colours()["b"] == "variable"
    assert Opened(lab, 'let a "so" ¦').offers() == {"let"}


def test_a_stray_sign_is_no_comment(lab):
    colours = Opened(lab, "let a ? 1 #\n").colours()
    assert "?" not in colours and colours["#"] == "comment"


def test_error_is_no_word():
    assert Opened(toolkit.load_parser("s : 'a' | error ';' ;", method="lalr"), "¦").offers() == {"a"}


def test_keywords_that_an_action_looks_up():
    scanner = '%%\n[a-z]+  return yytext.upper() if yytext in ("do", "od") else "WORD"\n" "  ;\n'
    parser = toolkit.load_parser("%token DO OD WORD\n%%\ns : DO (WORD | s) OD ;", scanner, quiet=True)
    assert Opened(parser, "do ¦").offers() == {"do"}
    assert Opened(parser, "do word od").colours() == {"do": "keyword", "word": "variable", "od": "keyword"}


@pytest.mark.long
def test_real_languages():
    lua = Opened(shipped("lua"), "--[[ a\nb ]]\nif x then\n  y = = [=[s]=]\n  f(0x1)\nelse\n  wh¦\nend")
    assert lua.offers() == {"while"} and lua.folds() == [(1, 2), (3, 8), (6, 7)]
    assert {"b ]]": "comment", "[=[s]=]": "string", "0x1": "number", "else": "keyword"}.items() <= lua.colours().items()
    toml = Opened(shipped("toml"), "true = 1 # a\n# b\n# c\n12 = [\n  f¦alse,\n]\n")
    assert toml.offers() == {"false"} and toml.folds() == [(2, 3), (4, 6)] and not toml.diagnostics
    assert {"true": "variable", "12": "variable", "1": "number", "# a": "comment"}.items() <= toml.colours().items()
    python, text = shipped("python"), "def f():\n    if x:\n        a\n        b\n"
    assert Opened(python, text + "\n\nc\n").folds() == [(1, 4), (2, 4)]
    for margin in (0, 4, 8):
        for typed in ("", "el"):
            assert ("elif" in Opened(python, f"{text}{' ' * margin}{typed}¦").offers()) == (margin == 4)
    assert "pass" in Opened(python, "if x:\n  ¦").offers() and not Opened(python, "if x:\n¦").offers()


@pytest.mark.long
@pytest.mark.parametrize("name", ["json", "lua", "python", "toml", "canada"])
def test_any_text_gets_answers_in_order(name):
    parser = shipped(name)
    for source in ("specs/toml.g", "examples/canada/programs/queens.adb", "specs/python.l"):
        text = (ROOT / source).read_text("utf-8")[:300]
        opened = Opened(parser, text[:250] + "¦" + text[250:])
        edges = [edge for span, _ in opened.service.colours(opened.desk, opened.document) for edge in span[1:]]
        assert edges == sorted(edges) and opened.folds() == sorted(opened.folds())
        assert all(map(str.strip, opened.offers()))


def test_a_request_does_not_wait_for_ever(monkeypatch):
    monkeypatch.setattr(service, "_PATIENCE", 0)
    opened = Opened(toolkit.load_parser("S -> a"), "a")
    opened.document = toolkit.Document("a", "text")  # which is never parsed
    assert not opened.colours() and not opened.folds() and not opened.offers()


# Through the protocol


def serving(folder, files, *options):
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    specs = [name for name in files if not name.endswith(".py")]
    return Client("-m", "toolkit", "lsp", "--language", *specs, *options, cwd=folder)


def messages(client, text):
    (client.change if URI in client.versions else client.open)(URI, text)
    return [(each["range"]["start"]["line"], each["message"]) for each in client.diagnostics(URI)]


@pytest.mark.long
def test_a_session(tmp_path):
    with serving(tmp_path, {"x.l": SCANNER, "x.g": GRAMMAR}, "--method", "lalr") as client:
        assert "scanner's actions run" in client.notification("window/showMessage")["message"]
        assert "hoverProvider" not in client.capabilities
        assert not messages(client, PROGRAM.replace("\n", "\r\n"))
        assert [(each["startLine"], each["endLine"]) for each in client.ask("foldingRange", URI)] == [(1, 2), (3, 6)]
        client.change(URI, 'é := "😀"; si é al')
        assert client.colours(URI)[2:5] == [(0, 5, 4, "string"), (0, 9, 1, "operator"), (0, 11, 2, "keyword")]
        (offer,) = client.ask("completion", URI, 0, 18)
        assert (offer["label"], offer["textEdit"]["range"]["start"]["character"]) == ("alors", 16)


@pytest.mark.long
def test_actions_cannot_disturb_the_server(tmp_path):
    scanner = """%{
import os, sys, table
count = 0
%}
%%
print   { print("noise"); os.write(1, b"noise"); os.system("echo noise"); ECHO }
read    { sys.stdin.read(); os.read(0, 100) }
once    { count += 1; table.seen.append(1); assert count == len(table.seen) == 1 }
fail    1 / 0
exit    exit(3)
loop    while True: pass
a       return A
[ \\n]  ;
"""
    with serving(tmp_path, {"x.l": scanner, "x.g": "s : A* ;", "table.py": "seen = []"}) as client:
        for text in ("print read once a", "once print a a"):
            assert not messages(client, text)
        (lexical, _), (line, message) = messages(client, "a ? a\nfail")
        assert (lexical, line) == (0, 1) and "x.l:9:9" in message and "ZeroDivisionError" in message
        assert "SystemExit: 3" in messages(client, "a exit")[0][1]
        client.change(URI, "loop")
        assert not messages(client, "a") and client.colours(URI) == [(0, 0, 1, "keyword")]


@pytest.mark.long
def test_a_grammar_alone(tmp_path):
    with serving(tmp_path, {"x.g": "E -> T + E | T\nT -> id | nb | ( E )\n"}) as client:
        assert not messages(client, "id + ( nb )")
        assert [each["label"] for each in client.ask("completion", URI, 0, 10)] == ["+", ")"]
        assert "stands for the terminal" in messages(client, "x + 12")[0][1]
        assert [kind for *_, kind in client.colours(URI)] == ["variable", "operator", "number"]
        assert "unexpected" in messages(client, "id + + id")[0][1]


@pytest.mark.long
def test_canada_adds_its_type_errors():
    text = "with Ada.Text_IO; use Ada.Text_IO;\nprocedure P is\n  x : integer := {};\nbegin\n  put('a');\nend;\n"
    with Client("-m", "canada", "lsp", "--lang", "fr") as client:
        assert not messages(client, text.format("(" * 300 + "1" + ")" * 300))
        ((line, message),) = messages(client, text.format("true"))
        assert line == 2 and "doit être de type integer" in message
        assert [line for line, _ in messages(client, text.format("1 +"))] == [2]
        assert (1, 0, 9, "keyword") in client.colours(URI)


@pytest.mark.long
def test_english_may_be_chosen_over_the_editors_french():
    with Client("-m", "canada", "lsp", "--lang", "en", locale="fr") as client:
        assert "scanner's actions run" in client.notification("window/showMessage")["message"]


@pytest.mark.long
def test_a_check_adds_to_the_parser():
    program = """import sys, toolkit
def check(document):
    if "b" in document.text:
        yield toolkit.Diagnostic("a b", toolkit.Span(document, 0, 1), severity="warning")
    if "c" in document.text:
        raise KeyError("c")
parser = toolkit.load_parser("S -> a | b | c")
assert "pygls" not in sys.modules
toolkit.serve_language(parser, check=check)
"""
    with Client("-c", program) as client:
        assert messages(client, "b") == [(0, "a b")]
        assert len(messages(client, "b b")) == 2
        assert "KeyError" in messages(client, "c")[0][1]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("x.g", "go with --language"),
        ("--language", "is missing"),
        ("--language x.l", "is missing"),
        ("--language x.g text", "is no spec"),
        ("--language faulty.g", "faulty.g:1:"),
        ("--language c.l x.g", "c.l:2:"),
    ],
)
def test_refusals(quick, arguments, words):
    files = {"x.l": "%%\na  return A;", "x.g": "s : A ;", "faulty.g": "s : A { ;"}
    files["c.l"] = '%%\na  { if (strcmp(yytext, "a")) return A; }'
    result = quick("lsp", *arguments.split(), files=files)
    assert result.returncode and words in result.stderr and not result.stdout


def test_the_library_imports_no_server():
    program = "import sys, toolkit; toolkit.serve_language; print([n for n in sys.modules if 'protocol' in n])"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"
