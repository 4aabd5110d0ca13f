"""Reads the code of a spec, without running it.

In: a `LexSpec` or a `GrammarSpec`. Out: `ScannerActions` or `ParserActions`, whose pieces are `PythonCode`.
Start with `translation.py`, which makes Python of `$1` and `BEGIN X`, then `python_reader.py`.
"""
