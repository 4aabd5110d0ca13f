"""Which kind of spec a file is, by its name."""

from __future__ import annotations

CPP_SOURCES = (".cc", ".cpp", ".cxx")
LINKABLE = (".c", *CPP_SOURCES, ".o", ".obj", ".a")  # what may be built into a program beside its specs


def is_scanner(name: str) -> bool:
    return name.lower().endswith((".l", ".lex", ".flex"))


def is_yacc(name: str) -> bool:
    return name.lower().endswith((".y", ".yy", ".ypp"))


def is_antlr(name: str) -> bool:
    return name.lower().endswith(".g4")


def is_grammar(name: str) -> bool:
    return name.lower().endswith(".g") or is_yacc(name) or is_antlr(name)


def is_jflap(name: str) -> bool:
    return name.lower().endswith(".jff")


def is_automaton(name: str) -> bool:
    return name.lower().endswith(".fa") or is_jflap(name)
