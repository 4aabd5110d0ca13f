import subprocess
import sys

import pytest

COUNTER = """%{
#include "start.h"
int n = START;
%}
%%
[a-z]+  n++;   // a word
%%
main(argc, argv) char **argv; { yylex(); printf("%d %s", n, argv[1]); return 3; }"""


@pytest.fixture(autouse=True)
def own_cache(need, tmp_path, monkeypatch):
    need("cc")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


def test_run_builds_caches_and_passes_everything_on(cli, tmp_path):
    def run(**files):
        result = cli("run", "x.l", "--", "-v", files=files, stdin="a b")
        return result.returncode, result.stdout

    assert run(**{"x.l": COUNTER.replace("\n", "\r\n"), "start.h": "#define START 10\n"}) == (3, " 12 -v")
    (cached,) = (tmp_path / "cache/lexparse-toolkit").iterdir()
    built = cached.stat().st_mtime_ns
    assert run() == (3, " 12 -v") and cached.stat().st_mtime_ns == built
    cached.write_bytes(b"damaged")
    assert run() == (3, " 12 -v")
    assert run(**{"start.h": "#define START 20\n"}) == (3, " 22 -v")


@pytest.mark.parametrize("header", ["", "%option reentrant\n", '%option prefix="x"\n', "%{\n#include <string>\n%}\n"])
def test_run_supplies_main_and_yywrap(cli, header):
    files = {"x.l": header + '%%\na { printf("A"); return 1; }', "in.txt": "aba", "cache": "not a folder"}
    assert cli("run", "x.l", "in.txt", files=files).stdout == cli("run", "x.l", "-e", "aba").stdout == "AbA"


def test_with_no_compiler_run_says_what_to_install(cli):
    result = cli("run", "x.l", files={"x.l": '%%\na printf("A");'}, env={"PATH": ""})
    assert result.returncode == 1 and "apt install gcc" in result.stderr


def test_the_compilers_errors_point_into_the_spec(cli):
    result = cli("run", 'é "x".l', files={'é "x".l': '%%\na {\n  puts("");\n  missing++;\n}'})
    assert result.returncode == 1
    assert 'é "x".l:4:3: error' in result.stderr and "read as C" in result.stderr


def test_a_crash_is_told(cli):
    result = cli("run", "x.l", "-e", "a", files={"x.l": "%language c\n%%\na abort();"})
    assert result.returncode == 134 and "was stopped" in result.stderr


@pytest.mark.parametrize("libraries", ["", "-lfl"])
def test_make_takes_us_for_flex(libraries, need, tmp_path):
    need("make", "flex")
    (tmp_path / "upper.l").write_text("%%\n[a-z] putchar(*yytext - 32);\n")
    command = ["make", f"LEX={sys.executable} -m toolkit lex", "LFLAGS=-Cfe -8 -i", f"LDLIBS={libraries}", "upper"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert subprocess.run([tmp_path / "upper"], input=b"a1", capture_output=True).stdout == b"A1"


@pytest.mark.parametrize(
    ("arguments", "status", "words", "written"),
    [
        (["x.l"], 0, "can never win", ["lex.yy.c"]),
        (["-wvPab", "x.l"], 0, "minimal DFA states: 2", ["lex.ab.c"]),
        (["--outfile", "o.c", "--header-file=o.h", "--yylineno", "x.l"], 0, "", ["o.c", "o.h"]),
        (["-st", "x.l"], 0, "no rule matches [^a]", []),
        (["-o", "x.l", "x.l"], 2, "source file", []),
        (["-+", "x.l"], 2, "C++ scanner classes", []),
        (["--tables-file=t", "x.l"], 2, "serialised tables", []),
        (["-Z", "x.l"], 2, "-Z", []),
        (["python.l"], 1, "Python code cannot", []),
    ],
)
def test_the_flags_of_lex(cli, tmp_path, arguments, status, words, written):
    files = {"x.l": "%%\na ;\na ECHO;", "python.l": "%%\na print(1)"}
    result = cli("lex", *arguments, files=files)
    assert result.returncode == status and words in result.stderr
    assert sorted({path.name for path in tmp_path.iterdir()} - set(files)) == written
    assert (tmp_path / "x.l").read_text() == files["x.l"]


@pytest.mark.parametrize(
    ("spec", "output"),
    [
        ("%%\né ;\n%%\nint yywrap() {}\nint main() { yylex(); return 0; }", "a"),
        ("%{\n//#include <iostream>\n%}\n%%\né { char *p = malloc(3); }", "a"),
        ('%{\n#include "iostream"\nextern "C" int yylex();\n%}\n%%\né std::cout << 1;\n%%\nmain() { yylex(); }', "a1"),
        ("%%\n\\xc3\\xa9 ;", "a"),
    ],
    ids=["empty yywrap", "C++ in a comment", "C++", "bytes"],
)
def test_run_does_what_flex_and_a_bare_compiler_would(cli, spec, output):
    assert cli("run", "x.l", "-e", "aé", files={"x.l": spec}).stdout == output
