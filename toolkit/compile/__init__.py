"""The one way from specs to a scanner or a parser. Every command and library call comes through here.

In: the `Document` of a scanner, of a grammar, or both. Out: a `Pipeline`, which gives each stage with its diagnostics.
Start with `pipeline.py`. `loading.py` puts the cache in front of it, and `library.py` the public functions.
"""
