"""The flags of `toolkit lex` and `toolkit yacc`, against flex and bison where they can tell."""

import os
import pickle
import re
import select
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT
from toolkit import Diagnostic
from toolkit.checks import lr_conflicts
from toolkit.checks.categories import ShiftReduceCount, category_of

SCANNER = "%%\na ;\na ECHO;\n"
PLAIN = "%%\ns : 'a' { f(); } ;\n"
# One conflict of each kind, and a nonterminal that is never used.
CONFLICTS = "%%\ns : s '+' s | a | b | b '!' ;\na : 'x' ;\nb : 'x' ;\nlost : 'y' ;\n"


@pytest.fixture
def folder(quick, tmp_path, monkeypatch):
    """An empty one, to work in."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    return tmp_path / "work"


@pytest.fixture
def call(quick, folder):
    """Runs a line, where a program other than lex and yacc is the real one. `written` names its new files."""

    def run(line, **files):
        for path in folder.iterdir():
            path.unlink()
        sources = {name.replace("_", "."): text for name, text in files.items()}
        for name, text in sources.items():
            (folder / name).write_text(text)
        words = line.split()
        if words[0] in ("lex", "yacc"):
            result = quick(*words)
        else:
            result = subprocess.run(words, capture_output=True, text=True, env={**os.environ, "LC_ALL": "C"})
        assert all((folder / name).read_text() == text for name, text in sources.items())
        result.written = sorted({path.name for path in folder.iterdir()} - set(sources))
        return result

    return run


@pytest.mark.parametrize(
    ("flags", "status", "words", "written"),
    [
        ("", 0, "can never win", "lex.yy.c"),
        ("-wvPab", 0, "minimal DFA states: 2", "lex.ab.c"),
        ("--outfile o.c --header-file=o.h --yylineno", 0, "", "o.c o.h"),
        ("--ver", 2, "--ver could be --verbose or --version", ""),
        ("--out=o.c --head=o.h --yyl --case --noyyw --", 0, "", "o.c o.h"),
        ("-st", 0, "no rule matches [^a]", ""),
        ("-bCF -p -p", 0, "", "lex.backup lex.yy.c"),
        ("--backup-file b", 0, "", "b lex.yy.c"),
        ("-7", 0, "-7", "lex.yy.c"),
        ("-Cz", 0, "-Cz", "lex.yy.c"),
        ("-T", 0, "state 1, accepts rule 1", "lex.yy.c"),
        ("-p --reject", 0, "REJECT slows", "lex.yy.c"),
        ("-o x.l", 2, "source file", ""),
        ("-+", 2, "-+, --c++: C++ scanner classes are not supported, though C++ actions do work", ""),
        ("--tables-file=t", 2, "--tables-file: serialised tables", ""),
        ("--sk=s", 2, "--skel: other skeletons", ""),
        ("--debug=1", 2, "--debug takes no value", ""),
        ("-Z", 2, "-Z", ""),
        ("--yylinenum", 2, "did you mean --yylineno", ""),
    ],
)
def test_the_flags_of_lex(call, flags, status, words, written):
    result = call(f"lex {flags} x.l", x_l=SCANNER)
    assert (result.returncode, result.written) == (status, written.split()) and words in result.stderr


def test_lex_refuses_python(call):
    result = call("lex x.l", x_l="%%\na print(1)")
    assert result.returncode == 1 and "Python code cannot" in result.stderr


@pytest.mark.parametrize(("theirs", "ours"), [("flex", "lex"), ("bison", "yacc")])
def test_each_flag_of_their_help_is_known_by_its_shortest_abbreviation(call, need, theirs, ours):
    need(theirs)
    listed = re.findall(r"(?m)^ +(?:-\S+, +)?--([\w+-]+)", call(f"{theirs} --help").stdout)
    assert len(listed) > 25
    for name in set(listed) - {"noFUNCTION"}:
        for size in range(1, len(name) + 1):
            if not re.search("ambiguous|nrecognized", call(f"{theirs} --{name[:size]} x --version").stderr):
                break
        assert not re.search("no flag|could be", call(f"{ours} --{name[:size]} x --version").stderr), name[:size]


@pytest.mark.parametrize(
    "rules",
    [
        "ab ;",
        "abc ;",
        "abc ;\nab ;",
        "if ;\nwhile ;\n[a-z]+ ;",
        '[0-9]+("."[0-9]+)? ;',
        '[0-9]+("."[0-9]*)? ;',
        "a*b ;",
        "(ab)* ;",
        "a/bc ;",
        "^abc ;",
        "<X>abc ;",
        '\\"[^"]*\\" ;\n\\"[^"]* ;',
    ],
)
def test_lex_backup_has_one_line_when_flexs_has(call, need, rules):
    need("flex")
    is_one_line = []
    for program in ("flex", "lex"):
        assert call(f"{program} -CF x.l", x_l=f"%option backup\n%x X\n%%\n{rules}\n").returncode == 0
        is_one_line.append(Path("lex.backup").read_text().count("\n") == 1)
    assert is_one_line[0] == is_one_line[1]


def test_several_scanners_are_joined_and_keep_their_places(call):
    result = call("lex -t a.l b.l", a_l="D [0-9]\n%%\n{D} f();\n", b_l="x g();\n1 h();\n")
    assert "b.l:2:1: warning: the rule 1 can never win" in result.stderr
    assert re.search(r'#line 3 "a.l"\n *f\(\)', result.stdout) and re.search(r'#line 1 "b.l"\n *g\(\)', result.stdout)
    assert "b.l:1:1: error" in call("lex a.l b.l", a_l="%%\n", b_l="{E} ;\n").stderr


def test_a_function_that_is_turned_off_is_left_out(call):
    names = "yy_push_state yy_pop_state yy_top_state yy_scan_string yyget_text yyset_in".split()
    for name in names:
        code = call(f"lex -t --stack --nol --no{name} x.l", x_l=SCANNER).stdout
        defined = re.findall(r"(?m)^\w.*?(\w+)\(.*\)\s*\{", code)
        assert set(names) - set(defined) == {name} and "#line" not in code


def test_a_scanner_that_uses_read_answers_a_pipe_at_once(call, need):
    need("cc")
    call("lex -Cr x.l", x_l='%option main\n%%\n\\n { puts("line"); fflush(stdout); }\n')
    subprocess.run(["cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "lex.yy.c"], check=True)
    with subprocess.Popen("./a.out", stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as scanner:
        scanner.stdin.write(b"\n")
        assert select.select([scanner.stdout], [], [], 30)[0] and scanner.stdout.readline() == b"line\n"


@pytest.mark.parametrize(
    "flags",
    [
        "-Werror=conflicts-sr -v",
        "-Werror=conflicts-rr -Wno-conflicts-sr",
        "-Werror=conflicts-sr -Wno-conflicts-sr",
        "-Wnone -Werror=conflicts-rr",
        "-Wnone,conflicts-s",
        "--warn=no-other,no-conflicts-rr",
        "-Werror -Wno-error=conflicts-sr -Wno-other -Wno-conflicts-rr",
        "-Wno-error=other -Werror",
        "-Werror -Wno-error",
        "-Wno-all -Werror",
        "-fsyntax-only -dv",
        "-fsyntax-only -fnone",
        "-gout.gv -Hout.h",
        "-dg",
        "-v -r none",
        "--report=look --report-f=r --out o.c",
        "--verb --head --no-l --tok --loc --deb",
    ],
)
def test_yacc_warns_fails_and_writes_as_bison_does(call, need, flags):
    need("bison")

    def outcome(program):
        result = call(f"{program} {flags} g.y", g_y=CONFLICTS)
        counts = set(re.findall(r"(warning|error): (?:g.y has )?(\d+ \w+/reduce)", result.stderr))
        return result.returncode, result.written, counts, "lost" in result.stderr

    assert outcome("yacc") == outcome("bison")


EVERY_CATEGORY = """%token A "a"
%token HEX 0x200
%left '+'
%left '*'
%right UNUSED
%left NEG
%precedence IDLE
%pure-parser
%error_verbose
%type <i> A
%%
e : e '+' e | e '*' e | '-' e %prec NEG
  | "a" { $<i>$ = 1; } 'z' { $<i>$ = 2; }
  | 'x' { } 'y' { $<i>$ = $<i>2; }
  | 'u' { $<i>$ = 1; }[mid] 'v' { $<i>$ = $<i>mid; }
  | "dangling"
  | '(' a-b ')'
  | '[' marked ']' ;
a-b : /* %empty */ { f(); } ;
marked : %empty ;
"""


@pytest.mark.parametrize("category", "dangling-alias deprecated empty-rule midrule-values precedence yacc".split())
def test_a_category_warns_of_the_lines_that_bison_does(call, need, category):
    need("bison")
    theirs, ours = (
        set(re.findall(r"g.y:(\d+)\S* warning", call(f"{each} -Wnone,{category} g.y", g_y=EVERY_CATEGORY).stderr))
        for each in ("bison", "yacc")
    )
    assert ours and ours == theirs


def test_conflicts_take_a_line_each_and_no_example_is_sought(call, monkeypatch):
    assert "read as" in call("yacc -Wcex g.y", g_y=CONFLICTS).stderr
    monkeypatch.delattr(lr_conflicts, "LrExamples")
    lines = call("yacc -v -Wno-other g.y", g_y=CONFLICTS).stderr.splitlines()
    assert len(lines) == 2 and all("toolkit check g.y" in line for line in lines)
    result = call("yacc -v -Wnone g.y", g_y="%expect 5\n" + CONFLICTS)
    assert (result.returncode, result.written) == (1, ["g.output"]) and "toolkit check g.y" in result.stderr


def test_a_category_does_not_change_a_diagnostic():
    count = pickle.loads(pickle.dumps(ShiftReduceCount("many")._replace(severity="note")))
    assert tuple(count) == tuple(Diagnostic("many", severity="note")) and category_of(count) == "conflicts-sr"


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("-u", 2, "-u is not supported"),
        ("--print-d", 2, "--print-datadir is not supported"),
        ("-L c++", 2, "C++ actions do work"),
        ("-M old", 2, "OLD=NEW"),
        ("--method=ll9", 2, "--method is one of"),
        ("--h", 2, "--h could be --header, --help or --html"),
        ("-Wnone --xml", 0, "--xml is ignored"),
        ("-Werror -Wodd", 0, "-Wodd is ignored"),
        ("-r odd", 0, "-r odd is ignored"),
        ("-ffixit", 0, "-ffixit is ignored"),
        ("--color -Wodd", 0, "\x1b["),
        ("-Dapi.pure=maybe", 1, "<command line>:1:13: error"),
    ],
)
def test_what_yacc_does_not_obey_it_names(call, flags, status, words):
    result = call(f"yacc {flags} g.y", g_y=PLAIN)
    assert result.returncode == status and words in result.stderr


def test_only_a_forced_definition_overrules_the_file_in_silence(call):
    grammar = "%define api.prefix {old}\n" + PLAIN
    assert not call("yacc -Dapi.prefix={old} g.y", g_y=grammar).stderr
    assert "write -F" in call("yacc -Dapi.prefix={new} g.y", g_y=grammar).stderr
    assert not call("yacc -Fapi.prefix={new} g.y", g_y=grammar).stderr
    assert "newparse" in Path("g.tab.c").read_text()


def test_a_bare_flag_keeps_the_name_that_the_file_gives(call):
    assert call("yacc -d g.y", g_y='%header "own.h"\n' + PLAIN).written == ["g.tab.c", "own.h"]


def test_no_caret_quotes_no_line(call):
    assert "^" in call("yacc g.y", g_y=CONFLICTS).stderr
    assert "^" not in call("yacc -fno-caret g.y", g_y=CONFLICTS).stderr


def test_a_prefix_map_leaves_no_trace_of_the_folder(call, folder):
    call(f"yacc -d -M {folder}=/src -M {folder}/g=/no -o {folder}/g.c {folder}/g.y", g_y="%union { int n; }\n" + PLAIN)
    for name in ("g.c", "g.h"):
        text = Path(name).read_text()
        assert set(re.findall(r'#line \d+ "(.*)"', text)) == {"/src/g.y", f"/src/{name}"} and str(folder) not in text


@pytest.mark.parametrize(("command", "name", "text"), [("lex", "x.l", SCANNER), ("yacc", "g.y", PLAIN)])
def test_a_stand_in_imports_neither_click_nor_a_view(tmp_path, command, name, text):
    (tmp_path / name).write_text(text)
    line = [sys.executable, "-X", "importtime", "-m", "toolkit", command, name]
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    imported = subprocess.run(line, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True).stderr
    assert "toolkit.cli.terminal" in imported and not re.search(r" click|toolkit\.(views|workbench)", imported)
