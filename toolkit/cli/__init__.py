"""The `toolkit` command, and the stand-ins for flex and bison.

In: a command line. Out: a result on standard output, diagnostics on standard error, and an exit status.
Start with `main.py`, then any module of `commands/`, or `standins/`.
"""
