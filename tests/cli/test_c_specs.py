import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from toolkit import Diagnostic
from toolkit.host import cc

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


@pytest.mark.long
def test_run_builds_caches_and_passes_everything_on(cli, tmp_path):
    def run(**files):
        result = cli("run", "x.l", "--", "-v", files=files, stdin="a b")
        return result.returncode, result.stdout

    assert run(**{"x.l": COUNTER.replace("\n", "\r\n"), "start.h": "#define START 10\n"}) == (3, " 12 -v")
    (cached,) = (each for each in (tmp_path / "cache/lexparse-toolkit").iterdir() if b"%d %s" in each.read_bytes())
    built = cached.stat().st_mtime_ns
    assert run() == (3, " 12 -v") and cached.stat().st_mtime_ns == built
    cached.write_bytes(b"damaged")
    assert run() == (3, " 12 -v")
    assert run(**{"start.h": "#define START 20\n"}) == (3, " 22 -v")


def test_run_sees_an_edited_header_that_cc_finds(cli, tmp_path):
    (tmp_path / "my headers").mkdir()
    for start in (10, 20):
        files = {"x.l": COUNTER, "my headers/start.h": f"#define START {start}\n"}
        result = cli("run", "x.l", "--", "-v", files=files, env={"CC": "cc -I 'my headers'"})
        assert result.stdout == f"{start} -v"


@pytest.fixture
def built(tmp_path, monkeypatch):
    """Writes `headers`, and builds two units, of which the first returns N. Gives N, and whether cc was called."""
    monkeypatch.chdir(tmp_path)
    compiled, compile_units = [], cc._compile
    monkeypatch.setattr(cc, "_compile", lambda *arguments: compiled.append(True) or compile_units(*arguments))

    def build(headers=(), opening='#include "n.h"'):
        for name, text in dict(headers).items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(f"#define N {text}\n" if isinstance(text, int) else text)
        files = {"first.c": f"{opening}\nint n = N;".encode(), "last.c": b"extern int n; int main() { return n; }"}
        compilation = cc.Compilation(files, list(files), cc.C, [Path()], *[Diagnostic("failed")] * 3)
        compiled.clear()
        with tempfile.TemporaryDirectory() as scratch:
            status = subprocess.run([cc.build(compilation, Path(scratch))]).returncode
        return status, "built" if compiled else "cached"

    return build


@pytest.mark.parametrize("folder", ["plain", "a b#c$d é"])
@pytest.mark.parametrize(("variable", "value"), [("CC", "cc -I '{}'"), ("CC", "cc -isystem '{}'"), ("CPATH", "{}")])
def test_a_program_is_kept_until_a_header_changes(built, monkeypatch, folder, variable, value):
    monkeypatch.setenv(variable, value.format(folder))
    assert built({f"{folder}/n.h": 1}) == (1, "built")
    assert built({f"{folder}/n.h": 1, "unrelated.h": 3}) == (1, "cached")
    assert built({f"{folder}/n.h": 2}) == (2, "built")


def test_a_new_header_that_is_found_first(built, monkeypatch):
    monkeypatch.setenv("CC", "cc -I absent -I early -I late")
    assert (
        built({"outer/n.h": '#include "sub/m.h"', "late/sub/m.h": 1, "early/x.h": ""}, '#include "outer/n.h"')[0] == 1
    )
    for value, folder in enumerate(["early", "absent", ".", "outer"], 2):
        assert built({f"{folder}/sub/m.h": value}, '#include "outer/n.h"') == (value, "built")


def test_a_new_header_that_was_only_tried(built):
    opening = '#if __has_include("n.h")\n#include "n.h"\n#else\n#define N 1\n#endif'
    assert built({}, opening) == (1, "built")
    assert built({"n.h": 2}, opening) == (2, "built")


def test_the_same_files_from_another_folder_or_with_another_path(built, monkeypatch):
    monkeypatch.setenv("CPATH", "one")
    assert built({"one/n.h": 1, "two/n.h": 2, "there/two/n.h": 3}) == (1, "built")
    monkeypatch.setenv("CPATH", "two")
    assert built() == (2, "built")
    monkeypatch.chdir("there")
    assert built() == (3, "built")
    monkeypatch.chdir("..")
    assert built() == (2, "cached")


@pytest.mark.parametrize(
    ("script", "second"), [('cc "$@" >/dev/null', 1), ('cc "$@"; echo "#define N 2" >n.h', 2)], ids=["mute", "edited"]
)
def test_a_program_of_unknown_making_is_not_kept(built, monkeypatch, script, second):
    monkeypatch.setenv("CC", "sh compiler.sh")
    assert built({"compiler.sh": script, "n.h": 1}) == (1, "built")
    assert built() == (second, "built")


def test_a_program_is_not_taken_from_an_open_folder(built, tmp_path):
    assert built({"n.h": 1}) == (1, "built")
    (tmp_path / "cache/lexparse-toolkit").chmod(0o777)
    assert built() == (1, "built")


@pytest.mark.parametrize("header", ["", "%option reentrant\n", '%option prefix="x"\n', "%{\n#include <string>\n%}\n"])
@pytest.mark.long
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
    ("spec", "output"),
    [
        ("%%\né ;\n%%\nint yywrap() {}\nint main() { yylex(); return 0; }", "a"),
        ("%{\n//#include <iostream>\n%}\n%%\né { char *p = malloc(3); }", "a"),
        ('%{\n#include "iostream"\nextern "C" int yylex();\n%}\n%%\né std::cout << 1;\n%%\nmain() { yylex(); }', "a1"),
        ("%%\n\\xc3\\xa9 ;", "a"),
    ],
    ids=["empty yywrap", "C++ in a comment", "C++", "bytes"],
)
@pytest.mark.long
def test_run_does_what_flex_and_a_bare_compiler_would(cli, spec, output):
    assert cli("run", "x.l", "-e", "aé", files={"x.l": spec}).stdout == output
