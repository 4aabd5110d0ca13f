"""Serves a `Service` over the Language Server Protocol. Start with `serve`, in `stdio.py`, then read `server.py`.

Requests come in with lines and columns; `buffers.py` makes offsets of them, and `answers.py` spells the replies.
"""
