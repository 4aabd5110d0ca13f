"""A rename is exact, or is refused with its reason."""

import random
import re

import pytest

from tests.editor.desks import Editing
from tests.support import ROOT
from toolkit import Document
from toolkit.compile.pipeline import Pipeline
from toolkit.editor.service import Refusal

# Each «name» must change, and nothing else. The rename is asked for at each in turn.
EXACT = [
    {
        "a.l": '%%\n1 return «NUM» # NUM\n2 { print("NUM"); return "«NUM»" }\n'
        "3 { x.NUM = 1; yield «NUM» if x else ID }\nNUM ;",
        "a.g": "%token «NUM» ID\n%left «NUM»\n%%\n/* NUM */ s : «NUM» { $$ = f'{$«NUM»} NUM' } | ID %prec «NUM» ;",
    },
    {
        "a.l": '%{\n#include <NUM.h>\nint t[] = { «NUM» };\n%}\n%%\n1 { puts("NUM"); p->NUM = 1; return(«NUM»); }',
        "a.y": '%token <n> «NUM» "number"\n%type <n> s\n%destructor { } «NUM»\n%%\n'
        's : "number" { if (yychar == «NUM») f(); } ;',
    },
    {
        "a.l": "%%\n1 { n++; return TOK_«NUM»; }",
        "a.y": "%define api.token.prefix {TOK_}\n%token «NUM»\n%%\ns : «NUM» { f(YYSYMBOL_«NUM»); } ;",
    },
    {"a.l": '%%\nif return "«if»"', "a.g": 's : "«if»" ;'},
    {
        "a.g": "%start «e»\n%type <t> «e»\n%%\n«e» : 'e' ;\ns : «e» { $$ = $«e» + $[«e»] + e }"
        " | «e»[e] { $$ = $e } ;\n«e» : s ;"
    },
    {"a.g": "s : s[«left»] 'a' { $$ = $«left», @«left» } | 'b'[left] { $$ = $left } ;"},
    {"a.g": "s : «list»(X) ;\n«list»(X) : X | «list»(X) X { $$ = $1 } ;"},
    {"a.g": "s : list(X) ;\nlist(«X») : «X» { $$ = $«X» } | ;"},
    {
        "a.l": "%x «A» B\n%%\n<«A»,B>A BEGIN «A»\n"
        "<«A»>{\nb { yy_push_state(«A») }\nc if YY_START == «A»: BEGIN('«A»')\n}"
    },
    {"a.l": '«D» [0-9]\nE {«D»}+ /* {D} */\n%%\n{«D»}"{D}"[{D}]\\{D\\} print("{D}")'},
    {"a.l": '%include "d.l"\n%%\n{«D»} ;', "d.l": "«D» [0-9]\n"},
    {"a.g": '%include "b.g"\n%%\ns : «t» ;', "b.g": "«t» : 'x' ;\n"},
    {"a.g": "%start «A»\nS -> a«A»b | «A»\n«A» -> c | ε\n«A» -> S"},
    {"a.g": "<s> ::= <«a b»> x\n<«a b»> ::= y"},
]


@pytest.mark.parametrize("files", EXACT, ids=range(len(EXACT)))
def test_exact(files):
    expected = {name: re.sub("«.*?»", "Z", text) for name, text in files.items()}
    for name, text in files.items():
        for mark in re.finditer("«", text):
            marked = files | {name: text[: mark.start()] + "¦" + text[mark.end() :]}
            assert Editing({each: re.sub("[«»]", "", text) for each, text in marked.items()}).renamed("Z") == expected


PAIR = {"a.l": "%x S\n%%\n1 return NUM\n2 { count = 1; return ID }", "a.g": "%token N¦UM ID\n%%\ns : NUM | ID ;"}


@pytest.mark.parametrize(
    ("files", "name", "reason"),
    [
        (PAIR, "ID", "ID is already taken, at a.l:4"),
        (PAIR, "s", "already taken"),
        (PAIR, "S", "already taken"),
        (PAIR, "count", "already taken"),
        *((PAIR, name, "cannot be the name") for name in ["", "2x", "a b", "a-b", "class", "error", "yytext", "X;"]),
        (PAIR | {"a.l": "%%\n1 { return NUM"}, "X", "mend a.l:2 first"),
        (PAIR | {"a.g": PAIR["a.g"] + "\nt : ( NUM"}, "X", "mend a.g:4 first"),
        (PAIR | {"a.l": "%%\n[a-z]+ return yytext.upper()"}, "X", "a.l:2 may return NUM without naming it"),
        (PAIR | {"a.l": '  K = {"n": "NUM"}\n%%\n[a-z]+ return K[yytext]'}, "X", "only running the code at a.l:1"),
        (PAIR | {"a.l": "  NUM = 'ID'\n%%\n1 return NUM"}, "X", "only running the code"),
        (PAIR | {"a.y": "%token NUM\n%%\ns : NUM ;"}, "X", "a.y may use NUM too"),
        ({"a.g": "s : N¦UM ;", "b.l": "%%\n1 return NUM", "c.l": "%%"}, "X", "b.l may use NUM too"),
        ({"a.g": 's : "i¦f" ;', "a.l": "%%\nif|then return yytext"}, "X", "without naming it"),
        ({"a.l": '%{\n#include "y.tab.h"\n%}\n%%\n1 return N¦UM;'}, "X", "declared outside"),
        ({"a.y": "%token N¦UM\n%%\ns : NUM ;", "lexer.c": "int yylex() { return NUM; }"}, "X", "lexer.c uses NUM"),
        (
            {"a.y": "%token T_¦IF\n%%\ns : T_IF ;", "a.l": "%{\n#define K(x) return T_ ## x\n%}\n%%\nif K(IF);"},
            "X",
            "only running the code at a.l:2",
        ),
        ({"a.g": 's : "i¦f" ;'}, "X", "the input's own text"),
        ({"a.g": "s : err¦or ;"}, "X", "own name"),
        ({"a.g": "s : N¦UM ;"}, "num", "read differently"),
        ({"a.g": "s : t¦ 'a'[u] { $$ = $t } ;\nt : ;"}, "u", "read differently"),
        ({"a.g": "S -> aA¦b\nA -> c"}, "Expr", "read differently"),
        ({"a.g": "s : 'a' ; /* s¦ */"}, "X", "no name"),
        ({"b.g": "t¦ : ;", "a.g": '%include "b.g"\ns : t ;', "c.g": '%include "b.g"\ns : t ;'}, "X", "c.g may use t"),
    ],
)
def test_refused(files, name, reason):
    with pytest.raises(Refusal, match=reason):
        Editing(files).renamed(name)


def tables(files):
    """With numbers for names."""
    documents = {name[-1]: Document(text, name) for name, text in files.items()}
    pipeline = Pipeline(documents.get("l"), documents.get("g") or documents.get("y"))
    grammar, numbers = pipeline.grammar.get().lowered.grammar, {}

    def number(name):
        return numbers.setdefault(name, len(numbers))

    rules = [(number((rule.head, False)), [number(tuple(each)) for each in rule.body]) for rule in grammar.rules]
    table = pipeline.lr_table.get()
    found = [rules, len(table.states), len(table.conflicts), pipeline.parser_actions.failed]
    if "l" in documents:
        dfa, kinds = pipeline.automata.get().minimal, pipeline.returns.get().kinds
        returned = [(numbers.get((kind, True)), [rule for rule, _ in places]) for kind, places in kinds.items()]
        found += dfa.moves, dfa.accepts, sorted(returned, key=str), len(pipeline.pair_checks.diagnostics)
    return found


def rename_at_random(patterns, tries):
    chance, done = random.Random(1), 0
    for pattern in patterns:
        files = {path.name: path.read_text("utf-8") for path in ROOT.glob(pattern)}
        editing, before = Editing(files), tables(files)
        named = ("function", "enumMember", "macro", "namespace", "parameter")
        spans = [span for name in sorted(files) for span, kind in editing.of(name, "colours") if kind in named]
        for span in chance.sample(spans, min(tries, len(spans))):
            editing.cursor = span.document, span.start
            try:
                after = editing.renamed("Q9")
            except Refusal:
                continue
            assert after != files and tables(after) == before, span
            done += 1
    assert done >= len(patterns) * tries / 2


def test_renamed_specs_give_the_same_tables():
    rename_at_random(["specs/calc.[lg]", "specs/course/expr_ll1.g", "specs/course/erasable.g"], 5)


@pytest.mark.long
def test_more_renamed_specs_give_the_same_tables():
    pairs = ["specs/canada.[lg]", "specs/json.[lg]", "specs/toml.[lg]", "examples/tp_flex/17_calculator/c.[ly]"]
    rename_at_random([*pairs, "specs/course/phrase_brackets.g", "specs/course/expr_g2.g"], 7)
