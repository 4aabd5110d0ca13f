"""Seeded random grammars, with precedence, mid-rule actions and `error` rules, through bison and the toolkit."""

import io
import os
import random
import re
import subprocess
from contextlib import redirect_stdout
from itertools import product

import pytest

import toolkit
from tests.support.random_grammars import spec_of
from toolkit.backends.c.parser import ParserFlags
from toolkit.compile.c_code import c_parser
from toolkit.compile.pipeline import Pipeline
from toolkit.grammar.useful import reduced
from toolkit.lr.examples import LrExamples
from toolkit.text.log import DiagnosticLog

BATCHES = int(os.environ.get("LR_BATCHES", 1))
SIZE = 50
WORDS = ["".join(each) for size in range(5) for each in product("abc", repeat=size)] + [
    "abcabcab",
    "aaaabbbb",
    "a?b",
    "??",
]
SCANNER = toolkit.Document("%%\n. return yytext[0];\n", "letters.l")

# Each action notes its number, and gives up after 60 notes, since a parser may go round for ever.
C_PROLOGUE = """%{
#include <stdio.h>
extern const char *next;
extern int notes;
static int yylex(void) { return *next ? *next++ : 0; }
static void yyerror(const char *message) { printf("!%s!", message); }
#define NOTE(n) printf("%d%s ", n, YYRECOVERING() ? "?" : ""); if (++notes > 60) { printf("loop"); YYABORT; }
%}
%define parse.error verbose
"""
PYTHON_PROLOGUE = """%language python
%{
notes = []
def yyerror(message):
    print("!", end="")
def NOTE(n):
    print(f"{n}{'?' * YYRECOVERING()} ", end="")
    notes.append(n)
    if len(notes) > 60:
        print("loop", end="")
        YYABORT()
%}
"""


def random_grammar(seed):
    rng = random.Random(seed)
    heads, tokens = ["s", "x", "y", "z"][: rng.randint(1, 4)], ["'a'", "'b'", "'c'"]
    symbols = heads + tokens * rng.randint(1, 2) + ["error"] * (seed % 3 == 0)
    ranked = rng.sample(tokens, rng.choice([0, 0, 1, 2, 3]))
    lines = [f"%{rng.choice(['left', 'right', 'nonassoc', 'precedence'])} {token}" for token in ranked]
    lines.append("%%")
    for head in heads:
        for index in range(rng.randint(2, 4)):
            body = rng.choices(symbols if index else tokens, k=rng.choice([0, 1, 1, 2, 2, 3, 3]))
            control = rng.choice(["; yyerrok", "; yyclearin", "; YYERROR", "; YYACCEPT", *[""] * 20]) * (seed % 3 == 0)
            if body and rng.random() < 0.1:
                body.insert(rng.randrange(len(body)), f"{{ NOTE({len(lines) + 100}); }}")
            level = f"%prec {rng.choice(ranked)}" if ranked and rng.random() < 0.2 else ""
            lines.append(f"{head} : {' '.join(body)} {level} {{ NOTE({len(lines)}){control}; }} ;")
    text = "\n".join(lines) + "\n"
    # With useless rules, bison's canonical LR has states that no lookahead reaches.
    grammar = spec_of(text).lowered.grammar
    return "%define lr.type canonical-lr\n" * (seed % 4 == 0 and reduced(grammar) == grammar) + text


def outputs(folder, seeds, suffix):
    """What each parser prints on each word, with its status. One program holds them all."""
    calls = "".join(f"int p{seed}parse(void); run(p{seed}parse);\n" for seed in seeds)
    (folder / "main.c").write_text(
        f"""#include <stdio.h>
        const char *next, *words[] = {{{", ".join(f'"{word}"' for word in WORDS)}, 0}};
        int notes;
        void run(int parse(void)) {{
            for (const char **word = words; *word; word++) {{ next = *word; notes = 0; printf("=%d\\n", parse()); }}
        }}
        int main(void) {{ {calls} }}"""
    )
    sources = [f"p{seed}{suffix}" for seed in seeds]
    subprocess.run(["cc", "-w", "-pipe", "main.c", *sources, "-o", "all"], cwd=folder, check=True)
    lines = iter(subprocess.run([folder / "all"], capture_output=True, text=True, check=True).stdout.splitlines())
    return {seed: [next(lines) for _ in WORDS] for seed in seeds}


def in_python(parser, word):
    with redirect_stdout(io.StringIO()) as output:
        status = parser.main(word)
    return f"{output.getvalue()}={status}"


def check_examples(table):
    """Reading the start of an example must lead to its conflict, and the rest must begin with its token."""
    examples = LrExamples(table)
    for conflict in table.conflicts:
        for reading in filter(None, examples.readings(conflict)):
            assert reading.stack[-1] == conflict.state
            assert (reading.after or ["$"])[0] == conflict.terminal


@pytest.mark.long
@pytest.mark.parametrize("batch", range(BATCHES))
def test_random_grammars(batch, need, tmp_path):
    need("bison", "cc")
    seeds = range(batch * SIZE, (batch + 1) * SIZE)
    for seed in seeds:
        text = f"%define api.prefix {{p{seed}}}\n{C_PROLOGUE}{random_grammar(seed)}"
        (tmp_path / "g.y").write_text(text)
        subprocess.run(["bison", "-Wnone", "-v", "-o", f"p{seed}.c", "g.y"], cwd=tmp_path, check=True)
        report = (tmp_path / f"p{seed}.output").read_text()
        counts = [sum(map(int, re.findall(rf"(\d+) {kind}/reduce", report))) for kind in ("shift", "reduce")]
        pipeline = Pipeline(None, toolkit.Document(text, "g.y"))
        ours, table = c_parser(pipeline, ParserFlags(), True, DiagnosticLog()), pipeline.lr_table.value
        assert len(table.states) == len(re.findall(r"(?m)^State \d+$", report)), text
        assert [table.shift_reduce_count, table.reduce_reduce_count] == counts, text
        (tmp_path / f"p{seed}_ours.c").write_bytes(ours.source("ours.c"))
        check_examples(table)
    theirs = outputs(tmp_path, seeds, ".c")
    for seed, lines in outputs(tmp_path, seeds, "_ours.c").items():
        text = random_grammar(seed)
        parser = toolkit.load_parser(toolkit.Document(PYTHON_PROLOGUE + text, "g.y"), SCANNER, quiet=True)
        for word, expected, line in zip(WORDS, theirs[seed], lines, strict=True):
            assert line == expected, (word, text)
            if "loop" not in expected and "exhausted" not in expected:
                found, expected = in_python(parser, word), re.sub("!.*?!", "!", expected)
                if "error" not in text:  # the toolkit's own recovery reports later errors too
                    found = re.sub("!+", "!", found)
                assert found == expected, (word, text)
