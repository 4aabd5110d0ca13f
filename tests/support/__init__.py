import io
import signal
from pathlib import Path

import pytest

import toolkit

ROOT = Path(__file__).parents[2]
SPECS = ROOT / "specs"


def scan(spec, text):
    return [(token.kind, token.text) for token in toolkit.load_lexer(spec).tokens(text)]


def filtered(spec, text):
    output = io.StringIO()
    toolkit.load_lexer(spec).run(text, output)
    return output.getvalue()


def shape(tree):
    """A small tree as nested tuples, with the text of each token."""
    if isinstance(tree, toolkit.Token):
        return tree.text
    return (tree.symbol, *map(shape, tree.children))


def refusal(call, *arguments, **keywords):
    """The first diagnostic of the error that a call must raise."""
    with pytest.raises(toolkit.ToolkitError) as caught:
        call(*arguments, **keywords)
    return caught.value.diagnostics[0]


class Dribble(io.StringIO):
    """A stream that gives a few characters at a time, so that tokens straddle every boundary."""

    def __init__(self, text, size=2):
        super().__init__(text, newline="")
        self.size = size

    def read(self, size=-1):
        return super().read(self.size)


def hear_ctrl_c():
    """For a child process: one started in the background inherits a deaf ear."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
