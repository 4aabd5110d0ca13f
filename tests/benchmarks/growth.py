"""Large jobs against a tenth of each, then refusals, as whole processes: python -m tests.benchmarks.growth"""

import os
import random
import string
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.inputs import json_text
from tests.benchmarks.processes import measured
from tests.support import SPECS


def keywords(count):
    rng = random.Random(0)
    words = ("".join(rng.choices(string.ascii_lowercase, k=rng.randint(5, 10))) for _ in range(count))
    return "%%\n" + "".join(f"{word} return K{n}\n" for n, word in enumerate(words)) + "[a-z]+ return ID\n"


def statements(rules):
    """Each kind of statement has its keyword and its own left-recursive list."""
    kinds = range(rules // 4)
    text = "s : x* ;\nx : " + " | ".join(f"r{n}" for n in kinds) + " ;\n"
    return text + "".join(f"r{n} : \"k{n}\" e{n} ';' ;\ne{n} : e{n} '+' 'n' | 'n' ;\n" for n in kinds)


def records(megabytes):
    block = json_text(6000)
    return "[" + ",".join([block] * round(megabytes * 1e6 / len(block))) + "]"


JSON = [SPECS / "json.l", SPECS / "json.g"]
JOBS = [
    ("5,000 keywords", "s.l", keywords, 5000, ["tokens", "s.l", "-e", "word"]),
    ("5,000 rules, LL(1)", "s.g", statements, 5000, ["parse", "s.g", "-e", "k1 n;"]),
    ("5,000 rules, LALR(1)", "s.g", statements, 5000, ["parse", "s.g", "-e", "k1 n;", "--method", "lalr"]),
    ("100 MB of JSON to values", "in", records, 100, ["run", *JSON, "in"]),
    ("100 MB through a filter", "in", records, 100, ["run", JSON[0], "in"]),
]
MILLION = "(" * 1_000_000
REFUSALS = [
    ("(a|b)*a(a|b){30}", "s.l", "%%\n(a|b)*a(a|b){30} ;", ["check", "s.l"]),
    ("((a{999}){999}){999}", "s.l", "%%\n((a{999}){999}){999} ;", ["check", "s.l"]),
    ("a definition that uses itself", "s.l", "D a{D}\n%%\n{D} ;", ["check", "s.l"]),
    ("a million ( in a pattern", "s.l", f"%%\n{MILLION} ;", ["check", "s.l"]),
    ("a million ( in a rule", "s.g", f"s : {MILLION} ;", ["check", "s.g"]),
    ("a million ( as input", "in", MILLION, ["parse", SPECS / "calc.l", SPECS / "calc.g", "in"]),
]


def cost(name, text, arguments, status):
    """Seconds and megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_text(text, "utf-8")
        command = [sys.executable, "-m", "toolkit", *arguments]
        return measured(command, status, cwd=folder, env={**os.environ, "XDG_CACHE_HOME": folder})


for title, name, make, size, arguments in JOBS:
    (small, little), (large, much) = (cost(name, make(each), arguments, 0) for each in (size // 10, size))
    print(
        f"{title:<32}{large:6.1f} s {much:6} MB   {large / small:4.1f} and {much / little:4.1f} times a tenth",
        flush=True,
    )
for title, name, text, arguments in REFUSALS:
    print("{:<32}{:6.1f} s {:6} MB".format(title, *cost(name, text, arguments, 1)), flush=True)
