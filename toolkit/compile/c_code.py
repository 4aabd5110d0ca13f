"""The pipeline's way out to C. These take a command's flags, so they are functions rather than stages."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from toolkit.compile.pipeline import Pipeline
from toolkit.text.log import DiagnosticLog

if TYPE_CHECKING:
    from toolkit.backends.c.build import CProgram
    from toolkit.backends.c.parser import ParserFile, ParserFlags
    from toolkit.backends.c.scanner import CScanner


def c_scanner(pipeline: Pipeline, log: DiagnosticLog) -> CScanner:
    from toolkit.backends.c.scanner import CScanner, check_c_scanner

    spec = pipeline.scanner.use(log)
    check_c_scanner(spec)
    return CScanner(spec, pipeline.byte_automata.require(log))


def c_parser(pipeline: Pipeline, flags: ParserFlags, is_lr: bool, log: DiagnosticLog) -> ParserFile:
    """An LR parser as bison writes it, with a line or two for its conflicts; or else recursive descent."""
    from toolkit.backends.c.lr_parser import write_lr_parser
    from toolkit.checks.glr import refuse_glr_in_c
    from toolkit.compile.parser_tables import build_shift_reduce_tables
    from toolkit.spec.parser_options import default_reductions

    spec = pipeline.grammar.require(log)
    refuse_glr_in_c(spec, pipeline.method.use(log))
    if is_lr:
        spec.choice.refuse_python(spec.code(), "parser")
    parser = replace(pipeline.c_parser_base.use(log), flags=flags)
    if not is_lr:
        from toolkit.backends.c.descent import write_descent

        return write_descent(parser, pipeline.ll_checks.use(log), log)
    table = pipeline.brief_lr_checks.use(log)
    moves = build_shift_reduce_tables(table, default_reductions(spec), spec.error_token)
    return write_lr_parser(parser, table, moves, log)


def c_program(pipeline: Pipeline, log: DiagnosticLog) -> CProgram:
    """What `toolkit run` builds. Its parser is LR, as bison's is, unless LL(1) was asked for."""
    from toolkit.backends.c.build import scanner_program
    from toolkit.backends.c.pair import flags_for, program_of
    from toolkit.backends.c.parser import ParserFlags

    if pipeline.grammar_file is None:
        return scanner_program(c_scanner(pipeline, log))
    is_lr = pipeline.asked_method != "ll1"
    if pipeline.scanner_file is None:
        return program_of(c_parser(pipeline, flags_for(None), is_lr, log), None)
    # Beside a scanner, an LR parser is as bison would write it: the two may declare things in any way.
    flags = ParserFlags() if is_lr else flags_for(pipeline.scanner.use(log))
    return program_of(c_parser(pipeline, flags, is_lr, log), c_scanner(pipeline, log))


def c_file(pipeline: Pipeline, file_name: str, log: DiagnosticLog) -> bytes:
    """The specs as one file that stands alone."""
    from toolkit.backends.c.pair import flags_for, one_file

    if pipeline.grammar_file is None:
        return c_scanner(pipeline, log).source(file_name)
    scanner = None if pipeline.scanner_file is None else c_scanner(pipeline, log)
    flags = flags_for(scanner.spec if scanner else None)
    parser = c_parser(pipeline, flags, pipeline.method.use(log) != "ll1", log)
    return one_file(parser, scanner, file_name) if scanner else parser.source(file_name)
