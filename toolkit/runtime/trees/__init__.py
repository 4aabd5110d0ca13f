"""What users get from a scan or a parse.

In: the columns of tokens that a scanner fills, and the record of nodes that a parser leaves. Out: `Token` and `Tree`.
Start with `tree.py`.
"""
