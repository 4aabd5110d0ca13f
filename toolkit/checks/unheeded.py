"""The directives and options that do something in C and nothing in Python. Each is named in a warning.

The others work, or only concern the files and the types of C. None is an error, since stored specs must keep loading.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from toolkit.spec.common_fixes import removing_argument
from toolkit.spec.grammar_fixes import removing_directive
from toolkit.spec.grammar_spec import GrammarSpec, variable_name
from toolkit.spec.lex_spec import LexSpec
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.documents import Span
from toolkit.text.fixes import Fix, Offer, match_at, with_fixes
from toolkit.text.log import DiagnosticLog

_TRACE = to_say("`toolkit parse --trace` and `toolkit tokens --trace` show each step")
_REPORT = to_say("`toolkit analyze` and `toolkit report` describe the automaton")
_NAMES = to_say("in Python, names take no prefix")
_STATE = to_say("each run has its own globals, such as yylval; %param in the grammar passes it more")
_DIRECTIVES = {
    "%destructor": to_say("Python frees the values that the parser drops"),
    "%printer": _TRACE,
    "%debug": _TRACE,
    "%verbose": _REPORT,
    "%name-prefix": _NAMES,
    "%token-table": "",
}
_VARIABLES = {
    "parse.trace": _TRACE,
    **dict.fromkeys(["api.prefix", "api.token.prefix", "api.symbol.prefix"], _NAMES),
}
_HEEDED_OR_HARMLESS = frozenset(
    """lr.type lr.default-reduction api.push-pull api.pure api.value.type api.value.union.name api.header.include
    locations parse.assert""".split()
)
_OPTIONS = {
    "debug": _TRACE,
    "prefix": _NAMES,
    **dict.fromkeys(["bison-bridge", "bison-locations", "reentrant", "extra-type"], _STATE),
    **dict.fromkeys(["backup", "backup-file", "perf-report", "verbose", "trace"], _REPORT),
}


def warn_of_directives(spec: GrammarSpec, log: DiagnosticLog) -> None:
    if spec.choice.language != "python":
        return
    for directive in spec.named(*_DIRECTIVES):
        _warn(directive.name, directive.span, _DIRECTIVES[directive.name], partial(removing_directive, directive), log)
    for directive in spec.switched_on(*(name for name in spec.defines if name not in _HEEDED_OR_HARMLESS)):
        written = directive.arguments[0]
        name = variable_name(written.text)
        if name != "parse.error" or spec.defines[name] not in ("verbose", "detailed"):  # as messages always are
            _warn(
                f"%define {written.text}",
                written,
                _VARIABLES.get(name, ""),
                partial(removing_directive, directive),
                log,
            )


def warn_of_options(spec: LexSpec, log: DiagnosticLog) -> None:
    """A scanner with no code of its own may be meant for C."""
    if spec.choice.language != "python" or not any(spec.code()):
        return
    for name, help in _OPTIONS.items():
        if spec.options.get(name):
            found = re.search(rf"(?mi)^%option\b.*?(?<![\w-])({name})(?![\w-])", spec.document.text)
            span = Span(spec.document, *found.span(1)) if found else None
            _warn(f"%option {name}", span, help, partial(_removing_option, span), log)


def _removing_option(name: Span | None) -> Iterator[Fix]:
    if name and (option := match_at(name, r"""[\w-]+(?:[ \t]*=[ \t]*(?:"[^"\n]*"|[^\s"]+))?""")):
        yield from removing_argument(name._replace(end=option.end()))


def _warn(name: str, span: Span | None, help: str, removal: Offer, log: DiagnosticLog) -> None:
    log.warning(
        say("{name} is for parsers in C, and has no effect in Python", name=name),
        span,
        with_fixes(translated(help), removal),
    )
