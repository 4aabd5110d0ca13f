"""The names that `%option` knows."""

from __future__ import annotations

from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.wording import did_you_mean

_SWITCHES = """
    always-interactive array bison-bridge bison-locations case-insensitive debug default input interactive
    lex-compat line main never-interactive reentrant reject stack stdinit unicode unistd unput warn yylineno
    yymore yywrap yyalloc yyrealloc yyfree yy_push_state yy_pop_state yy_top_state yy_scan_buffer yy_scan_bytes
    yy_scan_string yyget_extra yyset_extra yyget_leng yyget_text yyget_lineno yyset_lineno yyget_in yyset_in
    yyget_out yyset_out yyget_lval yyset_lval yyget_lloc yyset_lloc yyget_debug yyset_debug yyget_column
    yyset_column stdout verbose posix-compat
""".split()
_TUNING = """
    7bit 8bit align ansi-definitions ansi-prototypes backup ecs fast full hex trace meta-ecs perf-report read
""".split()
_WITH_VALUE = ["extra-type", "header-file", "outfile", "prefix", "backup-file"]
_SYNONYMS = {"caseless": "case-insensitive", "header": "header-file", "posix": "posix-compat", "utf8": "unicode"}
_OPPOSITES = {
    "case-sensitive": "case-insensitive",
    "caseful": "case-insensitive",
    "pointer": "array",
    "batch": "interactive",
}
_REFUSED = {
    "c++": "C++ scanner classes",
    "yyclass": "C++ scanner classes",
    "tables-file": "serialised tables",
    "tables-verify": "serialised tables",
}


def read_option(text: str, argument: Span | None) -> tuple[str, str | bool]:
    """`noyywrap` gives ("yywrap", False), and `prefix="x"` gives ("prefix", "x")."""
    written, equals, value = (part.strip() for part in text.partition("="))
    name, enabled = written.lower(), True
    while name.startswith("no"):
        name, enabled = name[2:], not enabled
    name = _SYNONYMS.get(name, name)
    if name in _OPPOSITES:
        name, enabled = _OPPOSITES[name], not enabled
    if name in _REFUSED:
        if not enabled:
            return name, False
        raise spec_error(f"%option {written}: {_REFUSED[name]} are not supported", argument)
    if name in _WITH_VALUE:
        if not value:
            raise spec_error(f"%option {written} needs a value", argument, f'write {written}="..."')
        return name, value.strip('"')
    if name not in _SWITCHES and name not in _TUNING:
        known = [*_SWITCHES, *_TUNING, *_WITH_VALUE, *_SYNONYMS, *_OPPOSITES]
        help = did_you_mean(written, [*known, *("no" + each for each in _SWITCHES)])
        raise spec_error(f"there is no %option {written}", argument, help)
    if equals:
        raise spec_error(f"%option {written} takes no value", argument)
    return name, enabled
