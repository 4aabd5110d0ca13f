"""What a course asks for, and a parser does not need: steps, traces, transforms, searches and verdicts.

In: a grammar, a table or a `Pipeline`, and perhaps an input. Out: data, which `views/` lays out.
Start with `verdict.py`, or with `inspection.py`, which gathers all that the report shows.
`traces/` follows an input step by step; `c_trace/` builds and watches a program in C, where reading it is not enough.
"""
