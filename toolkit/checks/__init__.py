"""What is wrong, or doubtful, in specs that could be read. None of their code runs.

In: a spec, with its automata or its table. Out: diagnostics, in a `DiagnosticLog`. Start with `scanner.py`.
A new check is a function that one of these calls:

    check_scanner, check_pair       under `check` and `report`; `lex` runs only check_rules, as flex warns of no more
    check_symbols                   wherever a table is built
    check_ll, check_lr_...          wherever a parser of that family is built
    summarize_lr_conflicts          under `yacc`, instead of check_lr_conflicts
    check_on_request                under `yacc`, for the categories that -W names

The edits that follow their advice are in `scanner_fixes.py` and `spec/grammar_fixes.py`.
"""
