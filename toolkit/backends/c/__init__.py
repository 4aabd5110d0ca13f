"""Writes scanners with flex's interface and parsers with bison's, from the templates beside this file.

In: a spec and its automata or tables. Out: the bytes of `lex.yy.c`, `y.tab.c` and their headers.
Start with `scanner.py`, or with `parser.py` and then `lr_parser.py`.
`build.py` and `pair.py` gather the files of a whole program, and `recorder.py` builds one that tells what it does.
"""
