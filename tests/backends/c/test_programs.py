"""What `run` builds: other files, other compilers, old C, and what it says when that fails."""

import re
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.support import ROOT
from tests.support.c_programs import STRICT, behaviour, toolkit_lex
from toolkit import read
from toolkit.backends.c.build import compilation_of
from toolkit.compile.c_code import c_program
from toolkit.compile.pipeline import Pipeline
from toolkit.host import cc
from toolkit.text.log import DiagnosticLog

MINGW = "x86_64-w64-mingw32-gcc"
WORDS = '%{\n#include "y.tab.h"\n%}\n%%\n[a-z]+ return W;\n'
CALLS_HELPER = "%token W\n%%\ns : W { helper(); } ;\n"
OLD_C = """%%
[a-z]+ { char *text = yyleng; int *number = yytext; show(yytext[0]); }
%%
main() { yylex(); done(); return; }
yywrap() { return 1; }
void show(char first) { printf("%c", toupper(first)); }
done() { exit(0); }
"""


@pytest.mark.long
def test_with_links_sources_and_objects_and_sees_them_change(cli, need, tmp_path):
    def compile_number(number):
        (tmp_path / "n.c").write_text(f"int n = {number};")
        subprocess.run(["cc", "-c", "n.c"], cwd=tmp_path, check=True)

    def output(**files):
        return cli("run", "w.l", "x.y", "--with", "h.c", "n.o", "in", files=files).stdout

    need("cc")
    helper = '#include "y.tab.h"\n#include "x.tab.h"\nextern int n; void helper(void) { printf("%d %d", W, n); }'
    compile_number(1)
    assert output(**{"w.l": WORDS, "x.y": CALLS_HELPER, "h.c": helper, "y.tab.h": "#define W 7", "in": "a"}) == "258 1"
    compile_number(2)
    assert output() == "258 2"
    assert output(**{"h.c": helper.replace("W, n", "n, W")}) == "2 258"


@pytest.mark.parametrize(
    ("code", "is_advised"), [("void helper(void) {}", True), ("void helper(void); void f() { helper(); }", False)]
)
def test_a_missing_function_that_the_input_defines(quick, need, code, is_advised):
    need("cc")
    result = quick("run", "w.l", "x.y", "h.c", files={"w.l": WORDS, "x.y": CALLS_HELPER, "h.c": code})
    assert result.returncode == 1 and ("`--with h.c` would link it" in result.stderr) == is_advised


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("x.l", "%%\na ;\n%%\nint main(void) {\n  if (1) {\n    yylex();\n}\n", "x.l:5:10: error: this '{' is never"),
        ("x.l", "%{\nvoid f(void) { /* } */\n%}\n%%\na ;\n", "x.l:2:14: error: this '{' is never"),
        ("x.y", "%%\ns : 'a' ;\n%%\nint main(void) {\n return yyparse(); }\n}\n", "x.y:6:1: error: this '}' closes"),
        ("x.l", "%{\n#include <stdio.h>\n%}\n%%\na missing++;\n", "x.l:5:3: error"),
    ],
)
def test_a_failure_is_located_and_python_is_not_suggested(quick, need, name, text, words):
    need("cc")
    said = quick("run", name, "-e", "", files={name: text}).stderr
    assert words in said and not any(noise in said for noise in ("%language", "lex.yy.c", "y.tab.c", "-Wno-"))


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("x.l", "% {\nint n;\n% }\n%%\na n++;", 1),
        ("x.l", "%{\nint n;\n% }\n%%\na n++;", 3),
        ("x.l", "% %\na ;", 1),
        ("x.l", "%%\na ;\n% %\nint main() { yylex(); }", 3),
        ("x.l", "%%\n% {\nint n;\n% }\na n++;", 2),
        ("x.y", "% {\nint n;\n% }\n%%\ns : ;", 1),
        ("x.y", "%token A\n% %\ns : A ;", 2),
        ("x.y", "%%\ns : 'a'\n% %\nint main() { yyparse(); }", 3),
    ],
)
def test_a_blank_inside_a_mark(quick, name, text, line):
    said = quick("check", name, files={name: text}).stderr
    assert f"{name}:{line}:1: error" in said and "remove the blank" in said


@pytest.mark.long
def test_a_system_header_in_quotes_is_the_systems(cli, need, tmp_path):
    need("cc")
    files = {
        "x.l": '%{\n#include "stdbool.h"\n#include "tokens.h"\nbool b; int line = __LINE__;\n%}\n%%\na return W;',
        "x.y": '%{\n#include "stdarg.h"\nva_list v;extern int line;\n%}\n%token W\n%%\ns : W { printf("%d", line); }',
    }
    assert cli("run", "x.l", "x.y", "-e", "a", files=files).stdout == "4"
    cli("generate", "x.l", "x.y", "-o", "one.c")
    subprocess.run(["cc", "-w", "one.c"], cwd=tmp_path, check=True)
    assert behaviour(tmp_path / "a.out", b"a") == (0, b"4")


def built(*names):
    """The bytes of the program, as `run` builds it."""
    pipeline = Pipeline(*map(read, names), wants_c=True)
    with tempfile.TemporaryDirectory() as scratch:
        executable = cc.build(compilation_of(c_program(pipeline, DiagnosticLog())), Path(scratch))
        assert executable.suffix == ".exe"
        return executable.read_bytes()


def output_of(program, data, folder, cwd=None):
    (folder / "program").write_bytes(program)
    (folder / "program").chmod(0o700)
    return behaviour(folder / "program", data, cwd=cwd)


@pytest.mark.parametrize("compiler", ["gcc", "clang -Werror=implicit-int -Werror=int-conversion"])
def test_old_c(need, compiler, tmp_path, monkeypatch):
    need(compiler.split()[0])
    monkeypatch.setenv("CC", compiler)
    (tmp_path / "x.l").write_text(OLD_C)
    assert output_of(built(tmp_path / "x.l"), b"old c", tmp_path) == (0, b"O C")


def test_cc_keeps_its_standard_and_its_backslashes(need, tmp_path, monkeypatch):
    need("cc")
    (tmp_path / "C:\\bin").mkdir()
    (tmp_path / "C:\\bin/n.h").write_text("#define N __STDC_VERSION__")
    (tmp_path / "x.l").write_text('%{\n#include <n.h>\n%}\n%%\na printf("%ld%s", N, S);')
    monkeypatch.setenv("CC", f'cc -std=c99 -I{tmp_path}/C:\\bin -DS=\\"a\\ b\\"')
    assert output_of(built(tmp_path / "x.l"), b"a", tmp_path) == (0, b"199901a b")


@pytest.mark.parametrize("compiler", ["clang", MINGW])
@pytest.mark.long
def test_the_lab_exercises_with_another_compiler(need, compiler, tmp_path, monkeypatch):
    need(compiler)
    monkeypatch.setenv("CC", compiler)
    monkeypatch.setattr(cc, "_folders_searched", lambda *arguments: [])  # to spare the cache's work
    for scanner in sorted(ROOT.glob("examples/tp_flex/*/c.l")):
        folder = scanner.parent
        program = built(scanner, *folder.glob("c.y"))
        if compiler == MINGW:
            assert program.startswith(b"MZ")
        else:
            found = output_of(program, (folder / "input.txt").read_bytes(), tmp_path, folder)
            assert found == (0, (folder / "expected.txt").read_bytes()), folder.name


@pytest.mark.long
def test_a_bare_mingw_links_main_and_yywrap_without_weak_symbols(need, tmp_path, monkeypatch):
    need(MINGW)
    monkeypatch.chdir(tmp_path)
    Path("x.l").write_text("%%\na ECHO;")
    Path("own.c").write_text("int yylex(void);\nint yywrap(void) { return 1; }\nint main(void) { return yylex(); }")
    toolkit_lex("x.l")
    subprocess.run([MINGW, *STRICT, "-c", "lex.yy.c"], check=True)
    assert not re.search(" [wW] ", subprocess.check_output(["x86_64-w64-mingw32-nm", "lex.yy.o"], text=True))
    for others in [], ["own.c"]:
        subprocess.run([MINGW, "lex.yy.o", *others], check=True)
        code = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-d", "a.exe"], text=True)
        assert bool(re.search("call .*<yywrap>", code)) == bool(others)
