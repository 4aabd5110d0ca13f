"""What is wrong, or doubtful, in specs that could be read. None of their code runs.

In: a spec, with its automata or its table. Out: diagnostics, in a `DiagnosticLog`.
Start with `scanner.py`, `grammar.py` or `pair.py`. A new check is a function in one of those, called from its first
function; the pipeline then shows it in every command.
"""
