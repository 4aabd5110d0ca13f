"""What the program around a parser can notice of it: nothing but the time and a bounded memory."""

import gc
import io
import itertools
import signal
import sys
import tracemalloc
import weakref

import pytest

import toolkit
from tests.support import SPECS, refusal

pytestmark = pytest.mark.parametrize("method", ["ll1", "lalr"])

RECORDS = "%%\n[a-z]+ return ID\n[0-9]+ return NUM\n; return yytext\n[ \\n]+ ;\n"
COUNTING = "s : %empty { $$ = 0 } | s ID NUM ';' { $$ = $1 + 1 } ;"
RECORD = "a" * 194 + " 123;\n"


def json_parser(method):
    return toolkit.load_parser(SPECS / "json.g", SPECS / "json.l", method)


class Stream(io.TextIOBase):
    """It holds none of its text."""

    def __init__(self, *groups):
        self._lines = itertools.chain(*groups)

    def read(self, size=-1):
        return next(self._lines, "")

    readline = read


def test_the_recursion_limit_and_the_collector_are_never_touched(method, monkeypatch):
    parser, depth = json_parser(method), 20_000
    for module, name in [(sys, "setrecursionlimit"), (gc, "disable"), (gc, "freeze"), (gc, "set_threshold")]:
        monkeypatch.setattr(module, name, None)
    value = json_parser(method).run("[" * depth + "]" * depth)
    for _ in range(depth - 1):
        [value] = value
    assert value == []
    assert sum(1 for _ in parser.parse("[" * depth + "]" * depth).walk()) == 3 * depth
    assert "end of input" in refusal(parser.parse, "[" * depth).message


def test_a_parse_may_start_deep_in_the_hosts_own_calls(method):
    parser = json_parser(method)

    def after(calls):
        return after(calls - 1) if calls else parser.parse("[" * 3000 + "]" * 3000)

    assert after(sys.getrecursionlimit() - 100).symbol == "value"


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer")
def test_ctrl_c_stops_a_long_parse_and_leaves_the_parser_whole(method):
    parser = toolkit.load_parser("s : s 'a' | %empty ;", "%%\na return yytext", method)
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
        with pytest.raises(KeyboardInterrupt):
            parser.run(Stream(itertools.repeat("a" * 100_000)))
    finally:
        signal.signal(signal.SIGVTALRM, previous)
    assert gc.isenabled()
    assert parser.parse("a").symbol == "s"


def test_a_run_over_a_stream_holds_only_what_its_actions_keep(method):
    parser = toolkit.load_parser(COUNTING, RECORDS, method)

    def peak(blocks):
        tracemalloc.start()
        try:
            assert parser.run(Stream(itertools.repeat(RECORD * 100, blocks))) == 100 * blocks
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(250) < 1.5 * peak(50)


def test_errors_far_into_a_stream_are_those_of_the_same_string(method):
    parser = toolkit.load_parser(COUNTING, RECORDS, method)
    pieces = [RECORD * 100] * 30 + ["a 1 2;\n"] + [RECORD * 100] * 30 + ["a 1 ?;\nb 2"]
    errors = []
    for source in (Stream(pieces), "".join(pieces)):
        with pytest.raises(toolkit.InputError) as caught:
            parser.run(source)
        errors.append(str(caught.value))
        assert [each.line for each in caught.value.diagnostics] == [3001, 6002, 6003]
    assert errors[0] == errors[1]


def test_a_cycle_through_a_tree_is_collected(method):
    class Note:
        pass

    tree, note = json_parser(method).parse("[[1]]"), Note()
    token = next(each for each in tree.walk() if isinstance(each, toolkit.Token) and each.kind == "NUMBER")
    token.value, note.tree, watcher = note, tree, weakref.ref(note)
    del tree, token, note
    gc.collect()
    assert watcher() is None


def test_a_token_keeps_its_place_when_its_text_is_changed(method):
    token = json_parser(method).parse("[" + "1, " * 999 + "22]").children[-2].children[0]
    token.text = "longer"
    assert token.span.text == "22"
