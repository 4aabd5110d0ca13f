"""Reads a .l file into a LexSpec."""

from __future__ import annotations

from toolkit.spec.language import LanguageChoice, Readings
from toolkit.spec.lex.code import SectionReader
from toolkit.spec.lex.definitions_section import DefinitionsReader
from toolkit.spec.lex.layout import parse_layout
from toolkit.spec.lex.rules_section import RulesSectionReader
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.syntax import leaves, nodes
from toolkit.text.documents import Document, Span
from toolkit.text.log import DiagnosticLog


def lex_readings(document: Document) -> Readings[LexSpec]:
    return Readings(document, lambda choice: _read_as(document, choice))


def _read_as(document: Document, choice: LanguageChoice) -> LexSpec:
    whole, log = Span(document, 0, len(document)), DiagnosticLog()
    tree = parse_layout(whole, choice.language)
    definitions_section, rules_section = nodes(tree)
    file = SectionReader(whole, choice.language, log)
    file.warn_of_remarks(tree)

    header = DefinitionsReader(whole, choice.language, log)
    header.read(definitions_section)
    body = RulesSectionReader(whole, choice.language, log, header.definitions)
    body.read(rules_section, has_default_rule=header.options.get("default") is not False)
    log.stop_on_errors()

    user_code = leaves(tree, "USER_CODE")
    return LexSpec(
        document=document,
        choice=choice,
        options=header.options,
        conditions=header.conditions,
        definitions=header.definitions,
        rules=tuple(body.rules),
        top=tuple(header.top),
        prologue=tuple(header.prologue),
        on_entry=tuple(body.code.get(0, [])),
        between_rules=tuple((number, code) for number, blocks in body.code.items() if number > 0 for code in blocks),
        epilogue=file.without_title(file.span(user_code[0])) if user_code else None,
        remarks=tuple(log.diagnostics),
        layout=tree,
    )
