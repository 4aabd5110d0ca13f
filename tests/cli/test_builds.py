"""Real build systems, with the toolkit in the place of flex and bison."""

import os
import subprocess
import sys
import tomllib

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.long

SOURCES = {
    "scan.l": """%option noyywrap
%{
#include "parse.h"
%}
%%
[0-9]  { yylval = *yytext - '0'; return NUM; }
.      return *yytext;
""",
    "parse.y": """%{
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { puts(message); }
%}
%token NUM
%%
all : sum { printf("%d", $1); } ;
sum : NUM | sum '+' NUM { $$ = $1 + $3; } ;
%%
int main(void) { return yyparse(); }
""",
}


@pytest.fixture
def shell(tmp_path, need):
    """Runs a script among the sources. First on its PATH are pyproject's programs, and links to them."""
    need("cc")
    programs = tmp_path / "bin"
    programs.mkdir()
    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["scripts"]
    for name, links in {"toolkit-flex": ["flex", "lex"], "toolkit-bison": ["bison", "yacc"]}.items():
        module, function = scripts[name].split(":")
        (programs / name).write_text(f"#!{sys.executable}\nfrom {module} import {function}\n{function}()\n")
        (programs / name).chmod(0o755)
        for link in links:
            (programs / link).symlink_to(name)
    environment = {**os.environ, "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": str(ROOT)}

    def run(script, files=()):
        for name, text in (SOURCES | dict(files)).items():
            (tmp_path / name).write_text(text)
        result = subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    return run


def check_sum(shell, folder):
    assert shell(f"cd {folder}; grep -q toolkit scan.c; grep -q toolkit parse.c; printf 1+2 | ./sum") == "3"


def test_the_built_in_rules_of_make(shell, need):
    need("make")
    makefile = "YFLAGS = -Hparse.h\nsum: parse.o scan.o\n\t$(CC) -o $@ $^\n.SECONDARY:\n"
    shell("make", {"Makefile": makefile})
    check_sum(shell, ".")


@pytest.mark.parametrize("prefix", ["", "toolkit-"])
def test_cmake(shell, need, prefix):
    need("cmake", "make")
    project = """cmake_minimum_required(VERSION 3.13)
        project(sum C)
        find_package(FLEX 2.6 REQUIRED)
        find_package(BISON 3.0 REQUIRED)
        message(STATUS "versions <${FLEX_VERSION}> <${BISON_VERSION}>")
        bison_target(parser parse.y ${CMAKE_BINARY_DIR}/parse.c VERBOSE REPORT_FILE ${CMAKE_BINARY_DIR}/report)
        flex_target(scanner scan.l ${CMAKE_BINARY_DIR}/scan.c DEFINES_FILE ${CMAKE_BINARY_DIR}/scan.h)
        add_flex_bison_dependency(scanner parser)
        add_executable(sum ${BISON_parser_OUTPUTS} ${FLEX_scanner_OUTPUTS})
    """
    named = f"-DFLEX_EXECUTABLE=$PWD/bin/{prefix}flex -DBISON_EXECUTABLE=$PWD/bin/{prefix}bison" if prefix else ""
    assert "<2.6.4> <3.8.2>" in shell(f"cmake -B out {named}; cmake --build out", {"CMakeLists.txt": project})
    check_sum(shell, "out")


def test_meson(shell, need):
    need("meson", "ninja")
    project = """project('sum', 'c')
flex = find_program('flex', version: '>=2.6')
bison = find_program('toolkit-bison', version: '>=3.0')
scan = custom_target(input: 'scan.l', output: 'scan.c', command: [flex, '-o', '@OUTPUT@', '@INPUT@'])
parse = custom_target(input: 'parse.y', output: ['parse.c', 'parse.h'],
                      command: [bison, '@INPUT@', '--defines=@OUTPUT1@', '--output=@OUTPUT0@'])
executable('sum', scan, parse)
"""
    shell("meson setup out; ninja -C out", {"meson.build": project})
    check_sum(shell, "out")


def test_autoconf_and_automake(shell, need):
    need("autoreconf", "automake", "make")
    files = {
        "configure.ac": "AC_INIT([sum], [1])\nAM_INIT_AUTOMAKE([foreign no-dependencies])\nAC_PROG_CC\n"
        "AC_PROG_LEX([noyywrap])\nAC_PROG_YACC\nAC_CONFIG_FILES([Makefile])\nAC_OUTPUT\n",
        "Makefile.am": "bin_PROGRAMS = sum\nsum_SOURCES = parse.y scan.l\nAM_YFLAGS = -d\nBUILT_SOURCES = parse.h\n",
    }
    told = shell("autoreconf -i; ./configure; make", files)
    assert "yytext is a pointer... yes" in told and "ylwrap" in told
    check_sum(shell, ".")


@pytest.mark.parametrize("flex", ["toolkit-flex", "lex"])
def test_scripts_find_the_versions(shell, flex):
    script = f"""
        {flex} --version | sed 's/[.a-z]/ /g' | awk '{{ print $1 "." $2 "." $3 }}'
        {flex} --version | cut -d ' ' -f 2
        {flex} -V | sed 's/.* //'
        bison --version | sed q | awk '{{ print $4 }}'
        yacc -V | sed -n 's/^bison (GNU Bison) //p'
        echo %% | {flex} -t | grep -q FLEX_SCANNER
        {flex} --version | grep -q toolkit
        bison --version | grep -q toolkit
    """
    assert shell(script).split() == ["2.6.4"] * 3 + ["3.8.2"] * 2
