"""Stands in for bison."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from toolkit.backends.c.parser import ParserFile, ParserFlags
from toolkit.checks.on_request import check_on_request
from toolkit.cli.reading import paths_of, spec_document
from toolkit.cli.standins.flags import flag_error
from toolkit.cli.standins.yacc_files import code_files, file_names, report_files
from toolkit.cli.standins.yacc_flags import YaccCall, read_yacc_call
from toolkit.cli.terminal import tell
from toolkit.compile.c_code import c_parser
from toolkit.compile.pipeline import Pipeline
from toolkit.host.files import write
from toolkit.lr.table import METHOD_NAMES
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.parser_options import refuse_other_parsers
from toolkit.text.catalogue import say
from toolkit.text.log import DiagnosticLog


def run(words: Iterable[str]) -> int:
    """Gives the exit status."""
    call = read_yacc_call(words)
    if call.answer:
        print(call.answer)
        return 0
    pipeline, log = _pipeline(call), DiagnosticLog()
    parser = _parser(call, pipeline, log)
    told = sorted(call.warnings.judged(log.in_order()), key=lambda each: each.severity != "error")
    tell(*call.remarks, *told, colour=call.colour, carets="caret" in call.features)
    failed = any(each.severity == "error" for each in told)
    spec = pipeline.grammar.value
    if spec and not pipeline.lr_table.failed and "syntax-only" not in call.features:
        names = file_names(call, spec)
        outputs = report_files(call, names, spec, pipeline.lr_table.get())  # they help most when conflicts are errors
        if parser and not failed:
            outputs = code_files(call, names, parser) | outputs
        for name, data in outputs.items():
            write(Path(name), data, paths_of(spec.document))
    return 1 if failed else 0


def _pipeline(call: YaccCall) -> Pipeline:
    method = call.options.get("method")
    if method is not None and method not in METHOD_NAMES:
        raise flag_error(say("--method is one of {names}", names=", ".join(METHOD_NAMES)))
    refuse_other_parsers(call.directives)
    document = spec_document(call.files[0], call.options.get("encoding"), is_scanner=False)
    return Pipeline(None, document, method, wants_c=True, yacc_flags=tuple(call.directives))


def _parser(call: YaccCall, pipeline: Pipeline, log: DiagnosticLog) -> ParserFile | None:
    """None if the grammar has errors."""
    flags = ParserFlags(
        yacc="yacc" in call.options,
        debug="debug" in call.options,
        lines="no-lines" not in call.options,
        locations="locations" in call.options,
        prefix=call.options.get("name-prefix"),
    )
    parser = None
    with log.collecting():
        parser = c_parser(pipeline, flags, is_lr=True, log=log)
    if (spec := pipeline.grammar.value) and not pipeline.lr_table.failed:
        _check_redefinitions(call, spec, log)
        check_on_request(spec, pipeline.lr_table.get(), call.warnings.shown, log)
    return parser


def _check_redefinitions(call: YaccCall, spec: GrammarSpec, log: DiagnosticLog) -> None:
    """Only -F is meant to overrule the file."""
    written = {
        each.arguments[0].text: each for each in spec.named("%define") if each.arguments and each not in call.directives
    }
    for flag in call.unforced:
        name, *value = [span.text.strip('{}" ') for span in flag.arguments] or [""]
        if name in written and value != [span.text.strip('{}" ') for span in written[name].arguments[1:]]:
            help = say("bison refuses that: write -F instead of -D")
            log.warning(say("{flag} overrules this definition", flag=flag.span.text), written[name].arguments[0], help)
