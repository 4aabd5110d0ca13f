"""What a finished scanner or parser needs. It imports only `text/` and the standard library, never the compiler.

In: tables, which are plain data; the functions made from a spec's code; and an input. Out: tokens, a tree or a value.
Start with `parser.py`, which joins `scanning/`, `parsing/`, `pushing/`, `recovery/` and `trees/`. A standalone module
is these files, one after the other, so no two of them may define the same name.
"""
