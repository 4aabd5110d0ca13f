"""Top-down parsing.

A lowered grammar goes in. Out comes a PredictiveParser: the grammar that really runs, its LL(1) table, and the
conflicts that remain. Start at `table.py` for the textbook's table, then `build_predictive_parser` in `predictive.py`.
"""
