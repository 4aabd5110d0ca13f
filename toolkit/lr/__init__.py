"""Bottom-up parsing: LR(0), SLR(1), LALR(1) and LR(1).

A lowered grammar goes in, and `productions.py` augments it. Out comes an LrTable: the automaton, ACTION and GOTO, and
the conflicts. Start at `build_lr_table` in `table.py`.
"""
