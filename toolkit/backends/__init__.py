"""Writes source code.

In: a spec, its actions and its tables, all from the pipeline. Out: Python, or C. Start with either folder's own text.
"""
