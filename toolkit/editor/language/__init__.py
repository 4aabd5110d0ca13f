"""The service for the user's own language: a thin layer over its parser.

In: a `Parser`, and texts. Out: errors, colours, folds and completions. Start with `service.py`. `reading.py` parses a
text once, and `vocabulary.py` learns the language's words from its scanner; the other files only look at those two.
"""
