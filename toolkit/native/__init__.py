"""The runtime's hot loops again, in C. It is optional: `runtime/` defines the job, and does it where this is absent.

In: the same tables and action functions. Out: the same tokens, trees and values.
Start with `twins.py`, which pairs each C type with its Python class, then `engine.h`. Rare work, such as refilling a
buffer, REJECT and recovery, is called back in Python.
"""
