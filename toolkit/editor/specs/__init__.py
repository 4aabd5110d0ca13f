"""What an editor is told about .l, .g and .y files. Their text goes in; spans and plain data come out.

Start with `service.py`. None of a spec's code is run.
"""
