"""Renames everywhere, or refuses and says why. The result is read again, and must mean what the original did."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from keyword import iskeyword
from pathlib import Path

from toolkit.editor.service import Refusal
from toolkit.editor.specs.findings import Entity, EntityKind, Mention
from toolkit.editor.specs.in_code import C_KEYWORDS, FLEX_WORDS
from toolkit.editor.specs.project import Project
from toolkit.editor.specs.survey import Survey
from toolkit.lexing.queries import winners_on
from toolkit.runtime.scanning.indentation import LAYOUT_KINDS
from toolkit.spec.course.words import EMPTY_ALONE, EMPTY_WORDS
from toolkit.spec.lexis import pieces
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import Edit
from toolkit.text.joined import in_its_file

_FIXED = {"token": ("error", "EOF", "YYEOF", "YYUNDEF", "YYerror"), "condition": ("INITIAL",)}
_NAME = r"[^\W\d](?:[\w.' -]*[\w'’])?"  # in some notation; reading the result tells the rest


def renamable(project: Project, document: Document, offset: int) -> Mention:
    survey = project.survey()
    mention = survey.mention_at(document, offset)
    if not mention or not re.fullmatch(_NAME, mention.span.text):
        raise Refusal(say("there is no name to rename here"))
    kind, name, _ = mention.entity
    if name in _FIXED.get(kind, ()) or (kind == "token" and name in _layout_kinds(survey)):
        raise Refusal(say("{name} is the toolkit's own name, so it cannot be changed", name=name))
    _require_whole(project, mention.entity)
    for entity, place in (doubt for each in survey.findings for doubt in each.doubts):
        if entity == Entity(kind, mention.span.text):
            message = say("only running the code at {place} could tell if it means {name}", place=_at(place), name=name)
            raise Refusal(message)
    if kind == "token":
        _require_spelt(survey, mention)
    return mention


def renaming(project: Project, old: Mention, name: str, reread: Callable[[list[Edit]], Project]) -> list[Edit]:
    """`reread` gives the project as it would be after some edits."""
    survey = project.survey()
    if old.whole.text[:1] + old.whole.text[-1:] == name[:1] + name[-1:] and old.whole != old.span and len(name) > 2:
        name = name if name[0].isalnum() else name[1:-1]  # it was typed with its quotes or brackets
    if name == old.span.text:
        return []
    mentions = [each for each in survey.mentions_of(old.entity) if _spelling(each) == _spelling(old)]
    if not _may_be_called(survey, old.entity.kind, mentions, name):
        raise Refusal(say("'{name}' cannot be the name of {old}", name=name, old=old.span.text))
    _require_free(survey, old.entity, mentions, name)
    edits: list[Edit] = [(span, name) for span in dict.fromkeys(each.span for each in mentions)]
    after = reread(edits)
    if _meaning(after) != _meaning(project):
        raise Refusal(
            say("with {name} in place of {old}, the spec would be read differently", name=name, old=old.span.text)
        )
    return edits


def edited(document: Document, edits: list[Edit]) -> Document:
    parts: list[str] = []
    position = 0
    for span, text in sorted((each for each in edits if each[0].document is document), key=lambda each: each[0].start):
        parts += document.text[position : span.start], text
        position = span.end
    return Document("".join(parts) + document.text[position:], document.name, document.encoding)


def _spelling(mention: Mention) -> str:
    """A token with an alias has two, and each is renamed apart."""
    return mention.span.text if mention.entity.kind == "token" else ""


def _at(span: Span) -> str:
    span = in_its_file(span)
    return f"{Path(span.document.name).name}:{span.line}"


def _layout_kinds(survey: Survey) -> tuple[str, ...]:
    return tuple(LAYOUT_KINDS) if survey.scanner and survey.scanner.options.get("indent") else ()


def _require_whole(project: Project, entity: Entity) -> None:
    """The files that may use it must have been read to the last word."""
    pipeline, scanner, grammar = project.pipeline, project.scanner, project.grammar
    faults: list[Diagnostic] = []
    if scanner and entity.kind in ("token", "condition", "definition"):
        faults += scanner.faults or pipeline.scanner.diagnostics
        if entity.kind == "definition":
            faults += pipeline.rules.diagnostics
    if grammar and entity.kind != "definition":
        faults += grammar.faults
        if pipeline.grammar.value is None:
            faults += pipeline.grammar.diagnostics
        elif pipeline.grammar.value.is_from_antlr:
            raise Refusal(say("names cannot be changed in ANTLR's notation"))
    if fault := next((each for each in faults if each.severity == "error"), None):
        place = _at(fault.span) if fault.span else Path(project.names[0]).name
        raise Refusal(say("mend {place} first, or a use could be missed: {fault}", place=place, fault=fault.message))


def _in_code(survey: Survey, mention: Mention) -> bool:
    span = mention.span
    code = (each for found in survey.findings for each in found.code if each.document is span.document)
    return any(each.start <= span.start < each.end for each in code)


def _require_spelt(survey: Survey, token: Mention) -> None:
    """The scanner must write the name out wherever it returns it."""
    name, scanner, grammar = token.span.text, survey.scanner, survey.grammar
    if not scanner:
        is_alias = grammar and token.entity.name in grammar.named_tokens
        if token.is_quoted and not is_alias:
            raise Refusal(say("with no scanner, {name} is the input's own text, and not a name", name=token.whole.text))
        return
    if rule := next(_rules_that_compute(survey, name), None):
        raise Refusal(say("the rule at {place} may return {name} without naming it", place=_at(rule), name=name))
    returns = survey.pipeline.returns.value
    is_named = survey.in_scanner and any(each.entity == token.entity for each in survey.in_scanner.mentions)
    if returns and returns.computing and not is_named and grammar and token.entity.name in grammar.terminals:
        rule = scanner.rules[returns.computing[0] - 1].pattern
        raise Refusal(say("the rule at {place} may return {name} without naming it", place=_at(rule), name=name))


def _rules_that_compute(survey: Survey, kind: str) -> Iterator[Span]:
    """Those that may make this kind of their text. In C, that is only ever a character."""
    scanner = survey.scanner
    returns = survey.pipeline.returns.value if scanner else None
    if not scanner or not returns or not (returns.by_text or returns.computing) or scanner.has_c_code:
        return
    if automata := survey.pipeline.automata.value:
        numbers = winners_on(automata, kind).intersection(returns.by_text)
        for text in (kind, kind.lower(), kind.upper()):
            numbers |= winners_on(automata, text).intersection(returns.computing)
        yield from (scanner.rules[number - 1].pattern for number in sorted(numbers))


def _may_be_called(survey: Survey, kind: EntityKind, mentions: list[Mention], name: str) -> bool:
    if not re.fullmatch(_NAME, name) or name in (*_FIXED.get(kind, ()), "error"):
        return False
    is_course = survey.grammar and survey.grammar.notation == "course"
    if is_course and kind in ("token", "nonterminal") and name in (*EMPTY_WORDS, *EMPTY_ALONE):
        return False
    if " " in name and any(each.whole == each.span for each in mentions):
        return False
    bare = [each for each in mentions if not each.is_quoted]
    if kind == "condition" or (kind == "token" and any(survey.is_in_c or _in_code(survey, each) for each in bare)):
        return name.isidentifier() and not _is_reserved(name, survey.is_in_c)
    return True


def _is_reserved(name: str, is_in_c: bool) -> bool:
    if name in (*FLEX_WORDS, "input", "unput") or name.lower().startswith("yy"):
        return True
    return name in (*C_KEYWORDS, "NULL") if is_in_c else iskeyword(name)


def _require_free(survey: Survey, entity: Entity, mentions: list[Mention], name: str) -> None:
    rivals = {
        "token": ("token", "nonterminal", "condition"),
        "nonterminal": ("token", "nonterminal"),
        "condition": ("token", "condition"),
    }.get(entity.kind, (entity.kind,))
    taken = [
        each.span
        for each in survey.mentions
        if each.span.text == name and each.entity.kind in rivals and each.entity.scope == entity.scope
        # `type : "type" IDENT` is sound
        if entity.kind != "nonterminal" or not each.is_quoted
    ]
    if entity.kind in ("token", "condition"):
        taken += (
            place for found in survey.findings for doubt, place in found.doubts if doubt == Entity(entity.kind, name)
        )
        if any(not each.is_quoted for each in mentions):
            taken += _words_of_code(survey, name)
    if entity.kind == "token":
        taken += _rules_that_compute(survey, name)
        if name in _layout_kinds(survey) and survey.scanner:
            taken.append(survey.scanner.option_span("indent"))
    if taken:
        raise Refusal(say("{name} is already taken, at {place}", name=name, place=_at(taken[0])))


def _words_of_code(survey: Survey, name: str) -> Iterator[Span]:
    for spec, found in ((survey.scanner, survey.in_scanner), (survey.grammar, survey.in_grammar)):
        for code in found.code if found else ():
            assert spec
            words = pieces(code.text, spec.choice.language)
            yield from (code.part(each.start, each.end) for each in words if each.text == name)


def _meaning(project: Project) -> list[object]:
    """All that a rename must keep, with numbers for names."""
    survey = project.survey()
    numbers: dict[Entity, int] = {}
    meaning: list[object] = [survey.pipeline is project.pipeline]
    meaning += (
        (each.entity.kind, each.usage, numbers.setdefault(each.entity, len(numbers))) for each in survey.mentions
    )
    for spec in (survey.scanner, survey.grammar):
        if spec:
            meaning += spec.choice.language, sum(each.severity == "error" for each in spec.remarks)
    if (grammar := survey.grammar) and survey.in_grammar:
        meaning += grammar.notation, grammar.written.explicit_end
        meaning += ([type(part) for part in rule.walk()] for _, rule in grammar.written.rules)
        for value in survey.in_grammar.values:
            action = survey.actions.get(value.action)
            meaning.append(action.number(value.name, value.span) if action else None)
    return meaning
