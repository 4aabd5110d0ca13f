"""`%define lr.type ielr` keeps LALR's states only where they decide as canonical LR's do."""

import re
import subprocess

import pytest

from toolkit import Document
from toolkit.compile.pipeline import Pipeline

GRAMMARS = {
    "no conflict": ("%%\ne : '(' e ')' | 'n' ;", "lalr"),
    "expected": ("%expect 1\n%%\ne : e '+' e | '(' e ')' | 'n' ;", "lalr"),
    "ranked": ("%nonassoc '<'\n%left '+'\n%%\ne : e '<' e | e '+' e | '(' e ')' | 'n' ;", "lalr"),
    "merging adds a conflict": ("%%\ns : 'a' x 'a' | 'a' y 'b' | 'b' x 'b' | 'b' y 'a' ;\nx : 'c' ;\ny : 'c' ;", "lr1"),
    "merging spreads a precedence": ("%left 'a'\n%%\ns : 'a' x 'a' | 'b' x 'b' ;\nx : 'a' | 'a' 'a' ;", "lr1"),
}


@pytest.mark.parametrize("name", GRAMMARS)
def test_states_are_split_only_where_bison_splits_them(name, need, tmp_path):
    need("bison")
    text, method = GRAMMARS[name]
    (tmp_path / "g.y").write_text(text)
    counts = []
    for kind in ("lalr", "ielr"):
        subprocess.run(["bison", "-Wnone", "-v", f"-Dlr.type={kind}", "g.y"], cwd=tmp_path, check=True)
        counts.append(len(re.findall(r"(?m)^State \d+$", (tmp_path / "g.output").read_text())))
    assert (counts[0] == counts[1]) == (method == "lalr")
    pipeline = Pipeline(None, Document(f"%define lr.type ielr\n{text}", "g.y"))
    assert pipeline.lr_table.value.method == method
    assert not pipeline.lr_conflicts.diagnostics
