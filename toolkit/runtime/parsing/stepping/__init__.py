"""The step-by-step machines. Their stacks are values, so several futures can be tried from one.

In: a grammar's tables, a stack and terminals. Out: the next stack, or what could have come. No action runs here.
Start with `machine.py`, then `ll_machine.py` and `lr_machine.py`. `context.py` answers a contextual scanner.
"""
