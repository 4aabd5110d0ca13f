"""Prints the toolkit's speed and memory beside its peers', all measured in this run: python -m tests.benchmarks"""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import tracemalloc
from collections import deque
from functools import partial
from pathlib import Path

import toolkit
from tests.benchmarks import canada_peers, engines, languages, lark_peers, ply_json
from tests.benchmarks.inputs import PROGRAMS, canada_text, json_text
from tests.benchmarks.timing import best_times, load, row
from tests.support import ROOT

LAB = ROOT / "examples/tp_flex"


def parsing(work, text, ours, peers, canonical, targets):
    works = [*ours, *peers.values()]
    expected = canonical(works[0](text))
    assert all(canonical(each(text)) == expected for each in works[1:])
    ll1, lalr, *others = best_times(*(partial(each, text) for each in works), rounds=5)
    for peer, seconds in zip(peers, others, strict=True):
        row(f"{work}, LL(1)", peer, seconds / ll1, targets.get(peer))
    row(f"{work}, LALR(1)", "PLY", others[0] / lalr, 2)


def tokens(work, text, lexer, theirs):
    assert [token.text for token in lexer.tokens(text)] == [token.value for token in theirs(text)]
    ours, ply = best_times(lambda: deque(lexer.tokens(text), 0), lambda: deque(theirs(text), 0))
    row(work, "PLY", ply / ours, 1.5)


def c_scanner(work, spec, data, folder):
    generators = [[sys.executable, "-m", "toolkit", "lex"], ["flex"], ["flex", "-Cf", "-8"]]
    (folder / "input").write_bytes(data)

    def run(program):
        with (folder / "input").open("rb") as source:
            return subprocess.run(program, stdin=source, capture_output=True, check=True).stdout

    programs = [folder / f"scanner{number}" for number in range(3)]
    for generator, program in zip(generators, programs, strict=True):
        subprocess.run([*generator, "-o", folder / "lex.c", spec], check=True)
        subprocess.run(["cc", "-O2", "-w", folder / "lex.c", "-o", program], check=True)
    assert len(set(map(run, programs))) == 1
    ours, default, full = best_times(*(partial(run, each) for each in programs), rounds=15)
    row(work, "flex", default / ours, 1.5)
    row(work, "flex -Cf", full / ours, 1)


def canada_in_c(folder):
    """specs/canada.l, with each kind as a number that main() adds up."""
    text = toolkit.shipped("specs/canada.l").read_text().replace("return yytext", "return *yytext")
    text = re.sub(r'return ("[^"]+"|[A-Z]+);', lambda found: f"return {found.start()};", text)
    main = 'int main(void) { long sum = 0; int kind; while ((kind = yylex())) sum += kind; printf("%ld", sum); }'
    (folder / "canada.l").write_text(f"%option noyywrap\n{text}%%\n{main}\n")
    return folder / "canada.l"


def loading(folder):
    """Each load includes a first parse, since each side leaves some work until then."""
    small, grammar = PROGRAMS[0].read_text("utf-8"), canada_peers.lark_grammar()

    def ours(forget):
        re.purge()
        if forget:
            shutil.rmtree(folder / "lexparse-toolkit", ignore_errors=True)
        load("canada").parse(small)

    def theirs():
        re.purge()
        lark_peers.lark(grammar, "Lark", start="fichier", keep_all_tokens=True).parse(small)

    cold, warm, lark = best_times(partial(ours, True), partial(ours, False), theirs, rounds=15)
    row("loading canAda, no cache", "Lark's build", lark / cold, 1)
    row("loading canAda, cached", "Lark's build", lark / warm, 5)
    commands = [Path(sysconfig.get_path("scripts"), "canada"), "parse", PROGRAMS[0]], [sys.executable, "-c", "pass"]
    whole, bare = best_times(*(partial(subprocess.run, each, capture_output=True, check=True) for each in commands))
    row("canada parse, whole process", "python -c pass", whole / bare, 8, at_most=True)


def peak(work):
    tracemalloc.start()
    work()
    size = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return size


def backing_up(folder):
    """Inputs on which a scanner that only backs up takes quadratic or exponential time."""
    for name, pattern, piece in [
        ("a run of a, a*b", "a*b", "a"),
        ("a run of a, (a|aa)*b", "(a|aa)*b", "a"),
        ("open comments", '"/*"([^*]|\\*+[^*/])*\\*+"/"', "/* "),
    ]:
        spec = folder / "backing.l"
        spec.write_text(f"%option main\n%%\n{pattern} ;\n. ;\n")
        lexer = toolkit.load_lexer(spec)
        subprocess.run([sys.executable, "-m", "toolkit", "lex", "-o", folder / "lex.c", spec], check=True)
        subprocess.run(["cc", "-O2", folder / "lex.c", "-o", folder / "backing"], check=True)
        scanners = {
            toolkit.engine(): (5_000, lexer.run),
            "C": (200_000, lambda text: subprocess.run(folder / "backing", input=text.encode(), check=True)),
        }
        for language, (size, scan) in scanners.items():
            small, large = best_times(*(partial(scan, piece * each) for each in (size, 10 * size)), rounds=5)
            row(f"ten times {name}, {language}", "a tenth", large / small, 12, at_most=True)


def growth(parser, folder):
    small, large = best_times(*(partial(parser.parse, canada_text(copies)) for copies in (4, 40)))
    row("ten times the input, time", "a tenth", large / small, 12, at_most=True)
    lexer = toolkit.load_lexer(LAB / "05_strip_comments/python.l")

    def filtered(copies):
        (folder / "input").write_text("some code /* and a comment */\n" * copies)
        with (folder / "input").open() as source, Path(os.devnull).open("w") as sink:
            return peak(lambda: lexer.run(source, sink))

    filtered(1)
    row("ten times the input, filter memory", "a tenth", filtered(100_000) / filtered(10_000), 1.1, at_most=True)


def main(folder):
    # An installed package has its bytecode, so let the processes below keep theirs.
    os.environ.update(XDG_CACHE_HOME=str(folder), PYTHONPYCACHEPREFIX=str(folder), PYTHONDONTWRITEBYTECODE="")
    values, source = json_text(6000), canada_text(10)
    print(
        f"Python {platform.python_version()}, {len(values) / 1e6:.1f} MB of JSON, {len(source) / 1e6:.1f} MB of canAda"
    )
    engines.print_table()
    print(f"\nThe {toolkit.engine()} engine\n{'work':<42}{'against':<24}{'ratio':>7}  target")
    jsons, canadas = ([load(name, method) for method in ("ll1", "lalr")] for name in ("json", "canada"))
    peers = {"PLY": ply_json.parse} | {name: lark_peers.json_parser(name).parse for name in lark_peers.PLUGINS}
    parsing("JSON to values", values, [each.run for each in jsons], peers, json.dumps, {"lark-rust": 2.5})
    peers = {"PLY": canada_peers.ply_parse} | {
        name: canada_peers.lark_parser(name).parse for name in lark_peers.PLUGINS
    }
    targets = {"PLY": 3, "lark-rust": 2}
    parsing("canAda to a tree", source, [each.parse for each in canadas], peers, canada_peers.outline, targets)
    walked, ply = best_times(lambda: deque(canadas[0].parse(source).walk(), 0), lambda: peers["PLY"](source), rounds=3)
    row("the same, then visiting every node", "PLY, building only", ply / walked)
    tokens("tokens of JSON", values, jsons[0].lexer, ply_json.tokens)
    tokens("tokens of canAda", source, canadas[0].lexer, canada_peers.ply_tokens)
    c_scanner("C scanner, canAda", canada_in_c(folder), source.encode() * 100, folder)
    c_scanner("C scanner, word count", LAB / "03_count/c.l", source.encode() * 100, folder)
    loading(folder)
    part = canada_text(4)
    row(
        "peak memory of a tree",
        "Lark",
        peak(lambda: canadas[0].parse(part)) / peak(lambda: peers["Lark"](part)),
        0.5,
        True,
    )
    growth(canadas[0], folder)
    backing_up(folder)
    languages.print_table()


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
