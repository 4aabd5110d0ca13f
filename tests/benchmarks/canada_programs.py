"""Times compiled canAda against Python written by hand: python -m tests.benchmarks.canada_programs"""

import tempfile
from contextlib import redirect_stdout

from canada import syntax
from canada.check import check
from canada.to_python import to_python

import toolkit
from tests.benchmarks import by_hand
from tests.benchmarks.timing import best_times


def output(work):
    with tempfile.TemporaryFile("w+") as file, redirect_stdout(file):
        work()
        file.seek(0)
        return file.read()


for name in ("queens", "mandelbrot"):
    tree = syntax.parse(toolkit.read(toolkit.shipped(f"examples/canada/programs/{name}.adb")), [])
    code = compile(to_python(check(tree, [])[0]), name, "exec")
    works = [lambda code=code: output(lambda: exec(code, {})), lambda name=name: output(getattr(by_hand, name))]
    assert works[0]() == works[1]()
    ours, theirs = best_times(*works)
    print(f"{name:<12} compiled {ours * 1000:.0f} ms   by hand {theirs * 1000:.0f} ms   ratio {ours / theirs:.2f}")
