"""What an editor is told about .l, .g and .y files. Their text goes in; spans and plain data come out.

Start with `service.py`. `pairing.py` finds the `Project` of a file, which has its diagnostics. The other answers come
from a `Survey`, which lists where the readers met each name, in a text that `mending.py` has made readable.
None of a spec's code is run.
"""
