"""What users get from a scan or a parse.

In: what a scanner has cut, and what a parser has recorded. Out: `Token` and `Tree`.
Start with `tree.py`.
"""
