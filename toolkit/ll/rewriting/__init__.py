"""What makes a grammar LL(1) behind its author's back.

A MarkedGrammar goes in, and each pass changes it in place. Start at `passes.py`, which runs them in order.
"""
