"""Texts, places in them, and what is said about those places. Standard library only.

In: bytes. Out: a `Document`, its `Span`s, and `Diagnostic`s, which a `DiagnosticLog` collects.
Start with `documents.py`, then `diagnostics.py`.
"""
