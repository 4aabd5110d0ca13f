"""Both engines against their targets: python -m tests.benchmarks.engines

Each engine runs in a process of its own, side by side with the peers.
"""

import json
import os
import subprocess
import sys
from collections import Counter, deque
from functools import partial

import tree_sitter
import tree_sitter_json

import toolkit
from tests.benchmarks import busy_scanner, ply_json
from tests.benchmarks.inputs import canada_text, json_text
from tests.benchmarks.processes import measured
from tests.benchmarks.timing import best_times

TINY = '{"a": [1, 2.5]}'
METHODS = {"ll1": "LL(1)", "lalr": "LALR(1)"}

# For the native engine, then the Python one: at least, or with a minus sign at most.
TARGETS = {
    "JSON to values, LL(1): times as fast as PLY": (12, 4),
    "JSON to values, LALR(1): times as fast as PLY": (12, 2),
    "JSON to values, the slower method: times as long as json.loads": (-4, None),
    "JSON to a tree: times as fast as tree-sitter": (2.5, None),
    "then visiting every node: times as fast as tree-sitter doing so": (1.5, None),
    "then visiting every node: times as fast as PLY to values": (None, 1.5),
    "tokens with ^, keywords and a counter: times as fast as PLY": (4, 1),
    "one tiny parse: times as fast as PLY": (3, round(1 / 1.5, 2)),
    "counting the records of a 200 MB pipe: MB": (-60, -60),
    "refusing a million unclosed [: seconds": (-3, -10),
    "refusing a million unclosed [: MB": (-300, -500),
}

COUNTING = r"""
import subprocess, sys, toolkit
scanner = "%%\n[a-z]+ return ID\n[0-9]+ return NUM\n; return yytext\n[ \\n]+ ;\n"
grammar = "%token ID NUM\n%%\ns : %empty { $$ = 0 } | s ID NUM ';' { $$ = $1 + 1 } ;"
writing = "import sys\nfor _ in range(1000): sys.stdout.write(('a' * 194 + ' 123;\\n') * 1000)"
pipe = subprocess.Popen([sys.executable, "-c", writing], stdout=subprocess.PIPE, text=True).stdout
assert toolkit.load_parser(grammar, lexer=scanner, method=sys.argv[1]).run(pipe) == 1_000_000
"""
REFUSING = """
import sys, toolkit
parser = toolkit.load_parser(toolkit.shipped("specs/json.g"), toolkit.shipped("specs/json.l"), sys.argv[1])
try:
    parser.parse("[" * 1_000_000)
except toolkit.InputError:
    sys.exit(7)
"""


def json_parser(method):
    return toolkit.load_parser(toolkit.shipped("specs/json.g"), toolkit.shipped("specs/json.l"), method)


def to_values(text):
    works = [*(json_parser(method).run for method in METHODS), ply_json.parse, json.loads]
    assert all(work(text) == json.loads(text) for work in works)
    ll1, lalr, ply, in_c = best_times(*(partial(work, text) for work in works))
    return [ply / ll1, ply / lalr, max(ll1, lalr) / in_c]


def our_visit(tree):
    return Counter(each.symbol if type(each) is toolkit.Tree else each.kind for each in tree.walk())


def their_visit(tree):
    """With a cursor, which is tree-sitter's fastest way."""

    def types(cursor):
        while True:
            yield cursor.node.type
            if not cursor.goto_first_child():
                while not cursor.goto_next_sibling():
                    if not cursor.goto_parent():
                        return

    return Counter(types(tree.walk()))


def to_a_tree(text):
    ours = json_parser("ll1").parse
    theirs = partial(tree_sitter.Parser(tree_sitter.Language(tree_sitter_json.language())).parse, text.encode())
    assert our_visit(ours(text))["member"] == their_visit(theirs())["pair"]
    built, their_built, visited, their_visited, ply = best_times(
        partial(ours, text),
        theirs,
        lambda: our_visit(ours(text)),
        lambda: their_visit(theirs()),
        partial(ply_json.parse, text),
        rounds=5,
    )
    return [their_built / built, their_visited / visited, ply / visited]


def tokens(text):
    ours = toolkit.load_lexer(busy_scanner.SPEC).tokens
    assert [(each.kind, each.text) for each in ours(text)] == [(t.type, t.value) for t in busy_scanner.ply_tokens(text)]
    own, ply = best_times(lambda: deque(ours(text), 0), lambda: deque(busy_scanner.ply_tokens(text), 0))
    return [ply / own]


def tiny_parse():
    works = [*(json_parser(method).run for method in METHODS), ply_json.parse]
    *ours, ply = best_times(*(partial(lambda work: deque(map(work, [TINY] * 1000), 0), work) for work in works))
    return [ply / max(ours)]


def worse_method(program, status):
    """Seconds and megabytes."""
    costs = [measured([sys.executable, "-c", program, method], status) for method in METHODS]
    return [max(column) for column in zip(*costs, strict=True)]


def figures():
    text = json_text(6000)
    speeds = [*to_values(text), *to_a_tree(text), *tokens(busy_scanner.with_directives(canada_text(10))), *tiny_parse()]
    return [*speeds, worse_method(COUNTING, 0)[1], *worse_method(REFUSING, 7)]


def cell(figure, target):
    if not target:
        return f"{figure:8.2f}{'':15}"
    goal, is_short = (f">= {target}", figure < target) if target > 0 else (f"<= {-target}", figure > -target)
    return f"{figure:8.2f} {goal:<8}{'SHORT' if is_short else '':<6}"


def print_table():
    command = [sys.executable, "-m", "tests.benchmarks.engines", "--figures"]
    columns = [
        json.loads(subprocess.check_output(command, env={**os.environ, "TOOLKIT_ENGINE": engine}))
        for engine in ("native", "python")
    ]
    print(f"{'work':<66}{'native':>8}{'Python':>23}")
    for (work, targets), *found in zip(TARGETS.items(), *columns, strict=True):
        print(f"{work:<66}{''.join(map(cell, found, targets))}".rstrip(), flush=True)


if __name__ == "__main__":
    if "--figures" in sys.argv:
        print(json.dumps(figures()))
    else:
        print_table()
