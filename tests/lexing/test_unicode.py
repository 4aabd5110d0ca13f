"""Without `regex`, as in a browser. `regex` is the reference."""

import sys

import pytest

import toolkit
from toolkit.lexing import unicode
from toolkit.lexing.charset import CharSet

NAMES = [*unicode._CATEGORIES.replace("=", " ").split(), *unicode.KNOWN_WITHOUT_REGEX, "gc=Lu", "xid start", "lu"]


@pytest.mark.long
def test_python_knows_the_same_characters():
    assigned = ~unicode._property_without_regex("Cn")  # `regex` may follow a later Unicode, which also amends a few
    for name in NAMES:
        ours, theirs = unicode._property_without_regex(name), unicode.unicode_property(name)
        different = ((ours - theirs) | (theirs - ours)) & assigned
        assert ours and len(different) <= 6 and not different & CharSet(((0, 0x24F),)), name


def test_what_python_does_not_know_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "regex", None)
    with pytest.raises(toolkit.SpecError, match=r"2:1: error: \\p\{Ogham\} needs the regex package"):
        toolkit.load_lexer("%%\n\\p{Ogham}+  return WORD\n")
