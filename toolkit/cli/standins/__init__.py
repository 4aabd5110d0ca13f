"""What builds call in place of flex and bison: `toolkit-flex` or `toolkit lex`, and `toolkit-bison` or `toolkit yacc`.

In: the words of a command line. Out: C files, a few diagnostics, and an exit status. Start with `lex.py` and `yacc.py`.
A flag is obeyed, refused by name, or named in a warning. Nothing here imports click, nor a view until one is asked for.
"""
