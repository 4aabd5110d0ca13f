"""A scan with no parse, which under %option contextual still cuts the input as the parser would have it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from toolkit.compile.pipeline import Pipeline
from toolkit.runtime.parsing.stepping.context import MachineContext
from toolkit.runtime.parsing.stepping.machines import machine_for
from toolkit.runtime.scanning.contextual import Context
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import Token


def context_for(pipeline: Pipeline) -> Context | None:
    """Where the grammar has no table for its method, LALR's stands in."""
    if pipeline.grammar_file is None or not pipeline.scanner_tables.get().is_contextual:
        return None
    tables = pipeline.parser_tables.value or replace(pipeline, chosen_method="lalr").parser_tables.get()
    return MachineContext(tables, machine_for(tables.moves).first_stack())


def guided_tokens(scanner: Scanner, context: Context | None) -> Iterator[Token]:
    scanner.context = context
    for token in chain.from_iterable(scanner.groups()):
        if context:
            context.follow(token.kind)
        yield token
