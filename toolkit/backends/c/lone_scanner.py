"""What a scanner's own C tells of the grammar that it came without: its kinds of token, and its header."""

from __future__ import annotations

import re

from toolkit.backends.c.scanner import included_files
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.lexis import blanked


def _code_of(spec: LexSpec) -> str:
    pieces = [*spec.blocks(), *(rule.action for rule in spec.rules)]
    return blanked("\n".join(each.text for each in pieces), "c", strings=True)


def made_up_header(spec: LexSpec) -> str:
    """In place of y.tab.h. Nothing reads the values, so any type that takes them will do."""
    code = _code_of(spec)

    def declaration(place: str, name: str) -> str:
        if re.search(rf"\b(?:strn?c(?:py|at)|sn?printf|memcpy)\s*\(\s*{place}\b|\b{place}\s*\[", code):
            return f"char {name}[4096];"
        if re.search(rf"\b{place}\s*=[^;]*\b(?:strdup|malloc|new)\b|\b{place}\s*=\s*yytext\s*;", code):
            return f"char *{name};"
        return f"long {name};"

    members = sorted(set(re.findall(r"\byylval\s*(?:\.|->)\s*(\w+)", code)))
    fields = " ".join(declaration(rf"yylval\s*(?:\.|->)\s*{name}", name) for name in members)
    lines = ["#ifndef YYTOKENTYPE", "#define YYTOKENTYPE", "#ifndef YYSTYPE"]
    lines.append(
        f"typedef struct {{ {fields} }} YYSTYPE;" if members else f"typedef {declaration('yylval', 'YYSTYPE')}"
    )
    lines += "#endif", "typedef struct { int first_line, first_column, last_line, last_column; } YYLTYPE;"
    if not re.search(r"\bextern\b[^;]*\byylval\b", code):
        lines.append("extern YYSTYPE yylval;")
    return "\n".join([*lines, "extern YYLTYPE yylloc;", "#endif\n"])


def constants_of(spec: LexSpec) -> list[str]:
    """The names that its code, or a header of its own, gives to whole numbers. Some may be kinds of token."""
    headers = (data.decode("latin-1") for data in included_files(spec).values() if data)
    outside_actions = [*(each.text for each in [*spec.top, *spec.prologue]), *headers]
    code = blanked("\n".join(outside_actions), "c", strings=True)
    code = re.sub(r"(?ms)^[ \t]*#[ \t]*if[ \t]+0\b.*?^[ \t]*#[ \t]*endif", "", code)
    names = re.findall(r"(?m)^[ \t]*#[ \t]*define[ \t]+(\w+)[ \t]+\(?-?\d+\)?[ \t]*$", code)
    names += re.findall(r"(?m)^(?:static )?const int (\w+) *=", code)
    for members in re.findall(r"(?m)^[ \t]*(?:typedef\s+)?enum\s*\w*\s*\{([^{}#]*)\}", code):
        names += re.findall(r"(?:^|,)\s*([A-Za-z_]\w*)", members)
    return [name for name in dict.fromkeys(names) if not name.upper().startswith("YY")]


def possible_kinds(spec: LexSpec) -> set[str]:
    """The names that a grammar's header could have declared for it."""
    code = _code_of(spec)
    return {*re.findall(r"\b[A-Z]\w*\b(?!\s*\()", code), *re.findall(r"\breturn[\s(]*([A-Za-z_]\w*)[\s)]*;", code)}
