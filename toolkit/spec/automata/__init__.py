"""Finite automata as users write them: a `.fa` or `.jff` file goes in, and the plain data of `written.py` comes out.

Start with `reader.py`, which tells a `table.py` from a list of `moves.py`. `notation.py` has the spelling of states
and symbols, `declarations.py` the lines such as `start: 0`, and `jflap.py` reads JFLAP's XML.
"""
