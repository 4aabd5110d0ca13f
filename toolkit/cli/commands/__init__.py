"""One module for each command. It parses its arguments, asks a `Pipeline`, and shows what `views/` makes of that.

In: the arguments. Out: what the user sees. Start with `check.py`. A new command is listed in `group.COMMANDS`.
"""
