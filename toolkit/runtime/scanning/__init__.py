"""Cuts an input into tokens, and runs the scanner's actions.

In: `ScannerTables`, the actions as functions, and an open input. Out: tokens.
Start with `tables.py`, then `Scanner.lex` in `scanner.py`.
"""
