"""Times `toolkit lex` and `toolkit yacc` as whole processes: python -m tests.benchmarks.standins

It counts CPU time, which other programs disturb less than the clock.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from tests.benchmarks.sql_grammar import sql_grammar
from tests.support import ROOT

PYTHON = [sys.executable, "-c", "pass"]
TOOLKIT = [sys.executable, "-m", "toolkit"]
SMALL = ROOT / "examples/tp_flex/17_calculator"


def cpu_time(command, folder, cache):
    environment = os.environ | {"XDG_CACHE_HOME": str(folder), "TOOLKIT_CACHE": cache, "PYTHONPATH": str(ROOT)}
    process = subprocess.Popen(command, cwd=folder, env=environment)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    assert process.returncode == 0, command
    return usage.ru_utime + usage.ru_stime


def median_cpu_times(folder, *commands, rounds, cache="on"):
    """The commands take turns, so that a busy moment harms them all alike."""
    samples = [[cpu_time(command, folder, cache) for command in commands] for _ in range(rounds)]
    return [median(times) for times in zip(*samples, strict=True)]


def show(job, ours, peer, theirs, target="", unit="s"):
    print(f"{job:34} {ours:6.3f} {unit:2}   {peer:15} {theirs:6.3f} {unit:2}   ratio {ours / theirs:4.1f} {target}")


def small_specs(folder):
    commands = [*TOOLKIT, "lex", SMALL / "c.l"], [*TOOLKIT, "yacc", "-d", SMALL / "c.y"]
    for cache, target in ("on", "(10)"), ("off", ""):
        python, lex, yacc = median_cpu_times(folder, PYTHON, *commands, rounds=21, cache=cache)
        show(f"lex, a small file, cache {cache}", lex, "python -c pass", python, target)
        show(f"yacc, a small file, cache {cache}", yacc, "python -c pass", python, target)


def large_grammar(folder):
    (folder / "sql.y").write_text(sql_grammar())
    yacc = [*TOOLKIT, "yacc", "-b", "ours", "sql.y"]
    ours, verbose, bison = median_cpu_times(folder, yacc, [*yacc, "-v"], ["bison", "sql.y"], rounds=3)
    show("yacc, a large grammar", ours, "bison", bison, "(2.5)")
    show("yacc -v", verbose, "yacc", ours, "(2)")
    subprocess.run(["bison", "-v", "sql.y"], cwd=folder, check=True)
    our_size, their_size = ((folder / name).stat().st_size / 1e6 for name in ("ours.output", "sql.output"))
    show("the .output file", our_size, "bison -v", their_size, "(2)", unit="MB")


with tempfile.TemporaryDirectory() as scratch:
    small_specs(Path(scratch))
    large_grammar(Path(scratch))
