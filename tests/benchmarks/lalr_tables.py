"""Times `toolkit yacc` against bison on a large grammar: python -m tests.benchmarks.lalr_tables"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.timing import best_times

DIALECTS = 17
LEVELS = 8


def dialect(n):
    """Statements and expressions with their own keywords and operators, which nest in those of the others."""
    yield f"statement : s{n} ;"
    yield f"s{n} : IF{n} e{n}_0 THEN block END | IF{n} e{n}_0 THEN block ELSE block END | DO{n} block UNTIL e{n}_0 ;"
    yield f"s{n} : LET{n} NAME '=' e{n}_0 | LET{n} NAME '(' list{n} ')' ;"
    yield f"list{n} : e{n}_0 | list{n} ',' e{n}_0 ;"
    for level in range(LEVELS):
        yield f"e{n}_{level} : e{n}_{level} OP{level} e{n}_{level + 1} | e{n}_{level + 1} ;"
    yield f"e{n}_{LEVELS} : NAME | NUMBER | NAME '(' list{n} ')' | '(' e{(n + 1) % DIALECTS}_0 ')' | '{{' block '}}' ;"
    yield f"e{n}_{LEVELS} : '-' e{n}_{LEVELS} ;"


tokens = [f"{word}{n}" for word in ("IF", "DO", "LET", "OP") for n in range(DIALECTS)]
rules = ["block : %empty | block statement ';' ;", *(rule for n in range(DIALECTS) for rule in dialect(n))]
with tempfile.TemporaryDirectory() as folder:
    Path(folder, "g.y").write_text(
        f"%token NAME NUMBER THEN ELSE END UNTIL {' '.join(tokens)}\n%%\n" + "\n".join(rules)
    )
    commands = [sys.executable, "-m", "toolkit", "yacc", "g.y"], ["bison", "g.y"]
    ours, theirs = best_times(*(partial(subprocess.run, each, cwd=folder, check=True) for each in commands))
count = sum(rule.count("|") + 1 for rule in rules)
print(f"{count} rules   toolkit {ours:.2f} s   bison {theirs:.2f} s   ratio {ours / theirs:.1f}")
