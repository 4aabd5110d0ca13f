"""Writes a spec's code as Python functions, which `runtime/` calls.

In: actions, and the parser's table. Out: a `Writer`, whose text is compiled in memory or put in a standalone module.
Start with `scanner.py`, then `parser.py`.
"""
