"""Hover, definition, references, completion, outline and colours, in whole and in half-written specs."""

import random
from contextlib import suppress
from itertools import pairwise

import pytest

from tests.editor.desks import Editing, places
from tests.support import ROOT
from toolkit.editor.service import Refusal

SCANNER = """%x STR
D     [0-9]
N     {D}+("."{D}+)?
%%
{N}          { yylval = float(yytext); return NUM }  # NUM
\\"           BEGIN(STR)
<STR>\\"      { BEGIN INITIAL; return TEXT }
<STR>[^"{D}]  ;
[+()]        return yytext
"""
GRAMMAR = """%token NUM TEXT
%left '+'
%%
sum  : term rest { $$ = $term + $2 } ;
rest : '+' term[t] { print(1) } ( TEXT NUM { $$ = $2 } )? rest { $$ = $t + $3 + $5 } | { $$ = 0 } ;
term : NUM | '(' sum ')' { $$ = @2 } ;
"""


def at(file, before, after=""):
    """The pair, with the cursor after the first `before`, where `after` is typed."""
    files = {"a.l": SCANNER, "a.g": GRAMMAR}
    assert before in files[file]
    return Editing(files | {file: files[file].replace(before, before + after + "¦", 1)})


@pytest.mark.parametrize(
    ("file", "before", "shown"),
    [
        ("a.g", "term re", "rest is nullable\nFIRST(rest) = { '+' }\nFOLLOW(rest) = { $ ')' }"),
        ("a.g", "\nter", "term is not nullable\nFIRST(term) = { '(' NUM }\nFOLLOW(term) = { $ ')' '+' TEXT }"),
        ("a.g", "$term + $", "sum → term[1] rest[2]\n$2 is the value of rest"),
        ("a.g", "$ter", "$term is the value of term"),
        ("a.g", "$t + $", "$3 is the value of {…}"),
        ("a.g", "$3 + $", "$5 is the value of rest"),
        ("a.g", "NUM { $$ = $", "( TEXT[1] NUM[2] )\n$2 is the value of NUM"),
        ("a.g", "= @", "@2 is the location of sum"),
        ("a.g", ": NU", "{N}  { yylval = float(yytext); return NUM }"),
        ("a.g", "rest : '", "[+()]  return yytext\na token, from this rule of the scanner\nprecedence: level 1, %left"),
        ("a.l", "%%\n{", 'expands to [0-9]+("."[0-9]+)?'),
        ("a.l", "BEGIN(S", '<STR>\\"  { BEGIN INITIAL; return TEXT }\n<STR>[^"{D}]  ;\nan exclusive start'),
    ],
)
def test_hover(file, before, shown):
    hover = at(file, before).ask("hover")
    assert shown in "\n".join([hover.code, *hover.lines])


def test_hover_in_c():
    text = "%union { int n; }\n%%\ns : 'a' { $<n>$ = 1; } 'b' { f($<n¦>2, \"$1\"); } ;"
    assert Editing({"a.y": text}).ask("hover").lines == ["$<n>2 is the value of {…}"]
    assert Editing({"a.y": text.replace("¦", "").replace("$1", "$¦1")}).ask("hover") is None


@pytest.mark.parametrize(
    "text", ["S -> a¦Ab\nA -> c | ε", "<S> ::= a <A¦> b\n<A> ::= c | ε", 'S = "a" A¦ "b" .\nA = [ "c" ] .']
)
def test_course_notations(text):
    editing = Editing({"a.g": text})
    assert [line.replace('"', "") for line in editing.ask("hover").lines][1:] == [
        "FIRST(A) = { c }",
        "FOLLOW(A) = { b }",
    ]
    assert [each.line for each in editing.ask("definitions")] == [2]
    assert [each.name.text.strip("<>") for each in editing.of("a.g", "outline")] == ["S", "A"]


def test_an_expansion_that_never_ends_or_explodes():
    assert Editing({"a.l": "A¦ a{B}\nB b{A}\n%%"}).ask("hover").lines == ["expands to a(b{A})"]
    doubling = "".join(f"D{n} {{D{n + 1}}}{{D{n + 1}}}\n" for n in range(60))
    assert Editing({"a.l": f"¦{doubling}%%"}).ask("hover").lines[0].endswith("…")


@pytest.mark.parametrize(
    ("file", "before", "found"),
    [
        ("a.g", ": NU", ["a.l:5:NUM", "a.g:1:NUM"]),
        ("a.l", "return NU", ["a.g:1:NUM"]),
        ("a.g", "rest : '", ["a.l:9:[+()]"]),
        ("a.g", "'(' s", ["a.g:4:sum"]),
        ("a.g", "$$ = $t + $3 + $", ["a.g:5:rest"]),
        ("a.l", "<S", ["a.l:1:STR"]),
        ("a.l", '"."{', ["a.l:2:D"]),
    ],
)
def test_definition(file, before, found):
    assert places(at(file, before).ask("definitions")) == found


def test_references_leave_out_comments_and_brackets():
    assert places(at("a.g", ": NU").ask("references", True)) == ["a.g:1:NUM", "a.g:5:NUM", "a.g:6:NUM", "a.l:5:NUM"]
    assert places(at("a.l", "STR\n").ask("references", False)) == ["a.l:3:D", "a.l:3:D"]


@pytest.mark.parametrize(
    ("file", "before", "typed", "offered", "left_out"),
    [
        ("a.g", "term : ", "( re", "rest NUM '+'", "re STR"),
        ("a.g", "%left ", "", "TEXT", "sum"),
        ("a.g", "TEXT\n", "%ri", "%right %token", "%option"),
        ("a.g", "$t + ", "$", "$$ $1 $5 $t", "$6 $term"),
        ("a.g", "\nterm : NUM", " { $$ = $", "$1", "$2"),
        ("a.l", "STR\n", "%op", "%option %x", "%token"),
        ("a.l", "STR\n", "%option noyy", "noyywrap", "%x"),
        ("a.l", "%%\n", "<STR, ", "STR INITIAL", "D"),
        ("a.l", "%%\n", "a{", "D N", "STR"),
        ("a.l", "yytext\n", "x { BEGIN ", "STR", "NUM"),
        ("a.l", "yytext\n", "x { return T", "TEXT NUM", "T sum"),
        ("a.l", "yytext\n", 'x return "', """"TEXT" "NUM" '+'""", "NUM"),
    ],
)
def test_completion(file, before, typed, offered, left_out):
    offers = at(file, before, typed).ask("completions")
    texts = {each.text for each in offers}
    assert texts >= set(offered.split()) and not texts & set(left_out.split())
    assert all(typed.endswith(each.replaced.text) for each in offers)


def test_a_scanner_in_c_is_offered_no_string():
    files = {"a.l": "%{\n#include <stdio.h>\n%}\n%%\nx return ¦", "a.y": '%token SET ":="\n%%\ns : ":=" \'+\' ;'}
    assert [each.text for each in Editing(files).ask("completions")] == ["SET", "'+'"]


def test_a_precedence_declares_what_no_token_line_does():
    editing = Editing({"a.y": "%left A B\n%token B\n%%\ns : ¦A B ;"})
    assert places(editing.ask("definitions")) == ["a.y:1:A"]
    assert places(each.name for each in editing.of("a.y", "outline")) == ["a.y:1:A", "a.y:2:B", "a.y:4:s"]


def test_no_completion_in_a_comment_or_in_plain_code():
    assert not at("a.l", "yytext\n", "x {").ask("completions") and not at("a.g", "print(1) } ", "{").ask("completions")
    assert not at("a.g", "%%\n", "// te").ask("completions") and not at("a.g", "print(").ask("completions")


def test_outline_and_colours():
    editing = at("a.g", "%%")
    assert [each.name.text for each in editing.of("a.g", "outline")] == ["NUM", "TEXT", "sum", "rest", "term"]
    assert [each.name.text for each in editing.of("a.l", "outline")][:4] == ["STR", "D", "N", "{N}"]
    colours = {(span.text, kind) for name in ("a.l", "a.g") for span, kind in editing.of(name, "colours")}
    assert colours >= {
        *[("%token", "keyword"), ("NUM", "enumMember"), ("sum", "function"), ("$2", "parameter"), ("'+'", "string")],
        *[("{D}", "macro"), ("STR", "namespace"), ('[^"{D}]', "regexp"), ("# NUM", "comment"), ("return", "keyword")],
    }


@pytest.mark.parametrize("slip", ["{ x = 1", "( NUM", "'", "/* a", "[", "%pr", "} }", ": :", "%{", "\n%include"])
def test_a_slip_hides_nothing_else(slip):
    editing = Editing({"a.l": SCANNER, "a.g": GRAMMAR.replace("$2 } ;", f"$2 }} {slip}")})
    editing.cursor = editing.documents["a.g"], editing.documents["a.g"].text.rindex("sum")
    assert "NUM" in editing.ask("hover").lines[1]
    assert places(editing.ask("definitions")) == ["a.g:4:sum"]
    assert [each.name.text for each in editing.of("a.g", "outline")][-2:] == ["rest", "term"]


@pytest.mark.parametrize("ending", ["", "%%\n" + "".join(f"x{n} = 1\n" for n in range(9))])
@pytest.mark.parametrize(
    ("separator", "lost"),
    [("% %\n", ""), ("%\n\n", ""), ("\n\n\n", ""), ("%\n%%\n", ""), ("[a]\n%%\n", ""), ("%\n", "{N}"), ("", "{N}")],
)
def test_a_damaged_separator_hides_one_rule_at_most(separator, lost, ending):
    def outline(text):
        return [(each.name.text, each.kind) for each in Editing({"a.l": text}).of("a.l", "outline")]

    assert outline(SCANNER.replace("%%\n", separator) + ending) == [
        each for each in outline(SCANNER) if each[0] != lost
    ]


def test_code_in_an_open_block_is_no_definition():
    assert [each.name.text for each in Editing({"a.l": "D [0-9]\n%{\nint x;\n"}).of("a.l", "outline")] == ["D"]


def test_declarations_are_known_before_the_first_rule():
    assert [each.text for each in Editing({"a.g": "%token A B\n%left ¦"}).ask("completions")] == ["A", "B"]
    assert Editing({"a.l": "A [a]\nB {A¦}+"}).ask("hover").code == "A  [a]"


def damage(paths, rounds, seed):
    chance = random.Random(seed)
    for path in chance.choices(sorted(paths), k=rounds):
        text = path.read_text("utf-8")
        cut = chance.randrange(len(text))
        rest = chance.choice(["", text[cut + chance.randint(1, 20) :], chance.choice("{}('\"%<[$\n") + text[cut:]])
        editing = Editing({path.name: text[:cut] + "¦" + rest}, path.parent)
        document = editing.documents[path.name]
        colours = [span for span, _ in editing.of(path.name, "colours")]
        assert all(one.end <= other.start for one, other in pairwise(colours))
        assert all(
            each.whole.start <= each.name.start < each.name.end <= each.whole.end
            for each in editing.of(path.name, "outline")
        )
        for offset in [cut, *(each.start for each in chance.sample(colours, min(len(colours), 5)))]:
            editing.cursor = document, offset
            editing.ask("hover"), editing.ask("completions"), editing.ask("definitions")
            found = [each for each in editing.ask("references", True) if each.document is document]
            assert not found or any(each.start - 10 <= offset <= each.end + 2 for each in found)
            assert len({each.text for each in found}) <= 2  # a name and its alias
        with suppress(Refusal):
            editing.ask("rename", "Zz")


def test_damaged_specs():
    damage([*ROOT.glob("specs/course/*.g"), *ROOT.glob("specs/calc.*"), *ROOT.glob("specs/json.*")], 25, 1)


@pytest.mark.long
def test_many_damaged_specs():
    damage([*ROOT.glob("specs/**/*.[lg]"), *ROOT.glob("examples/tp_flex/*/*.[ly]")], 70, 2)
