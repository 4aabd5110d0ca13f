"""What the toolkit asks of the machine, which is all that a browser lacks: files, the cache, cc, dot and npm.

Names and bytes go in; documents, cached values, programs and pictures come out. Nothing here knows what a spec is.
Start with `files.py`, then `cache.py`, which stands on `cache_folder.py`, then `cc.py`, which stands on `headers.py`.
`old_c.py` has what old programs need of new compilers, and `watched_run.py` runs one that may never end.
"""
