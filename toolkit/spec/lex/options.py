"""The names that `%option` knows."""

from __future__ import annotations

from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import offering, respelling
from toolkit.text.wording import did_you_mean

_SWITCHES = """
    always-interactive array bison-bridge bison-locations case-insensitive contextual debug default indent input
    interactive lex-compat line main never-interactive reentrant reject stack stdinit unicode unistd unput warn yylineno
    yymore yywrap yyalloc yyrealloc yyfree yy_push_state yy_pop_state yy_top_state yy_scan_buffer yy_scan_bytes
    yy_scan_string yyget_extra yyset_extra yyget_leng yyget_text yyget_lineno yyset_lineno yyget_in yyset_in
    yyget_out yyset_out yyget_lval yyset_lval yyget_lloc yyset_lloc yyget_debug yyset_debug yyget_column
    yyset_column stdout verbose posix-compat backup perf-report trace read
""".split()
_TUNING = """
    8bit align ansi-definitions ansi-prototypes ecs fast full hex meta-ecs
""".split()
OPTIONS_WITH_VALUE = ["extra-type", "header-file", "outfile", "prefix", "backup-file"]
_SYNONYMS = {"caseless": "case-insensitive", "header": "header-file", "posix": "posix-compat", "utf8": "unicode"}
_OPPOSITES = {
    "case-sensitive": "case-insensitive",
    "caseful": "case-insensitive",
    "pointer": "array",
    "batch": "interactive",
    "7bit": "8bit",
}
_REFUSED = {
    **dict.fromkeys(
        ["c++", "yyclass"], to_say("{option}: C++ scanner classes are not supported, though C++ actions do work")
    ),
    **dict.fromkeys(["tables-file", "tables-verify"], to_say("{option}: serialised tables are not supported")),
}
OPTION_NAMES = [*_SWITCHES, *_TUNING, *OPTIONS_WITH_VALUE, *_SYNONYMS, *_OPPOSITES]
OPTION_SPELLINGS = [*OPTION_NAMES, *("no" + each for each in _SWITCHES)]


def read_option(text: str, argument: Span | None, lead: str = "%option ") -> tuple[str, str | bool]:
    """`noyywrap` gives ("yywrap", False), and `prefix="x"` gives ("prefix", "x"). Messages put `lead` before it."""
    written, equals, value = (part.strip() for part in text.partition("="))
    option = lead + written
    name, enabled = written.lower(), True
    while name.startswith("no"):
        name, enabled = name[2:], not enabled
    name = _SYNONYMS.get(name, name)
    if name in _OPPOSITES:
        name, enabled = _OPPOSITES[name], not enabled
    if name in _REFUSED:
        if not enabled:
            return name, False
        raise spec_error(translated(_REFUSED[name]).format(option=option), argument)
    if name in OPTIONS_WITH_VALUE:
        if not value:
            raise spec_error(
                say("{option} needs a value", option=option), argument, say('write {written}="..."', written=written)
            )
        return name, value.strip('"')
    if name not in _SWITCHES and name not in _TUNING:
        help = (
            respelling(argument.part(0, len(written)), OPTION_SPELLINGS)
            if argument
            else did_you_mean(written, OPTION_SPELLINGS)
        )
        raise spec_error(say("there is no {option}", option=option), argument, help)
    if equals:
        help = offering("", argument, written) if argument else ""
        raise spec_error(say("{option} takes no value", option=option), argument, help)
    return name, enabled
