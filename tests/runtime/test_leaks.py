"""No parse leaves anything behind, whether it succeeds, fails or raises."""

import gc
import sys
from contextlib import suppress

import pytest

import toolkit

SCANNER = """%language python\n%%
[0-9]+/!   return NUM
[0-9]+     { yylval = int(yytext); return NUM }
[a-zé]+    { yyless(1); return WORD }
"%"        return 1 / 0
"+"        REJECT
[][,+!]    return yytext
" "        ;
"""
GRAMMAR = "item : NUM '!'? { $$ = 12 / int($1) } | WORD | '[' item* % ',' ']' { $$ = $2, @2 } | '+' ;"
# Each number is ambiguous until %dprec settles it, and [3] for good.
WITH_CONFLICTS = GRAMMAR + "item : NUM '!'? '+'? %dprec 1 | '[' NUM ']' ;"
WITH_CONFLICTS = WITH_CONFLICTS.replace("{ $$ = 12", "%dprec 2 { $$ = 12")
ACCEPTED = ["[1, [é, 2!], [], +]", "a", "[3]"]
RAISING = ["[1, 0]", "[1, %]"]  # in the grammar's action, and in the scanner's
REFUSED = ["[1 2]", "[?"]


def parse_many(parser, count):
    texts = ACCEPTED * 4 + RAISING * 3 + REFUSED
    for _ in range(count // len(texts) // 2):
        for text in texts:
            with suppress(toolkit.InputError, ZeroDivisionError):
                parser.run(text)
            with suppress(toolkit.InputError, ZeroDivisionError):
                for item in parser.parse(text).walk():
                    getattr(item, "children", None)


def footprint():
    """Blocks of memory; and references to what lives on anyway, where a count that drifts is a fault too."""
    gc.collect()
    sys._clear_type_cache()  # it holds the names of methods
    shared = [None, True, False, "", "NUM", "WORD", "item", "[", 1, 12, toolkit.Tree, toolkit.Token, toolkit.InputError]
    return [sys.getallocatedblocks(), len(gc.get_objects()), *map(sys.getrefcount, shared)]


@pytest.mark.skipif(toolkit.engine() == "python", reason="it counts no reference by hand")
@pytest.mark.parametrize("method", ["ll1", "lalr", "glr"])
@pytest.mark.parametrize("option", ["", "%option contextual\n"], ids=["plain", "contextual"])
@pytest.mark.parametrize("count", [2_000, pytest.param(100_000, marks=pytest.mark.long)])
def test_parses_leak_nothing(method, option, count):
    if option or method != "lalr":  # these share most of their code with it, and their errors are slower
        count = min(count, 10_000 if method == "ll1" else 4_000)
    parser = toolkit.load_parser(WITH_CONFLICTS if method == "glr" else GRAMMAR, option + SCANNER, method)
    parse_many(parser, 1_000)
    # A leak shows in every round, unlike what earlier tests leave to die meanwhile.
    for _ in range(3):
        before = footprint()
        parse_many(parser, count)
        drifts = [now - then for now, then in zip(footprint(), before, strict=True)]
        if max(map(abs, drifts)) < 45:  # one reference lost on the rarest path would make a fortieth of the count
            return
    pytest.fail(f"these counts drift: {drifts}")
