"""Where the name at the cursor is defined, and where it is used."""

from __future__ import annotations

from toolkit.editor.specs.survey import Survey
from toolkit.text.documents import Document, Span


def definitions_at(survey: Survey, document: Document, offset: int) -> list[Span]:
    """A token leads from the grammar to the scanner's rules and to its %token, and from the scanner to the grammar."""
    mention, value = survey.mention_at(document, offset), survey.value_at(document, offset)
    if value and not mention and survey.in_grammar and (action := survey.actions.get(value.action)):
        number = action.number(value.name, value.span)
        return [survey.in_grammar.place(action.alternative.items[number - 1].span)] if number else []
    if not mention:
        return []
    mentions = survey.mentions_of(mention.entity)
    declarations = [each.whole for each in mentions if each.usage == "declaration"]
    if mention.entity.kind != "token" or not survey.in_scanner:
        return declarations
    returns = [each.whole for each in mentions if each.usage == "return"]
    if mention in survey.in_scanner.mentions:
        uses = [each.whole for each in mentions if survey.in_grammar and each in survey.in_grammar.mentions]
        return declarations or uses[:1] or returns
    rules = returns or [survey.in_scanner.place(rule.pattern) for rule in survey.scanner_rules(mention.entity)]
    return rules + [each for each in declarations if each != mention.whole or not rules]


def references_at(survey: Survey, document: Document, offset: int, with_definitions: bool) -> list[Span]:
    mention = survey.mention_at(document, offset)
    found = survey.mentions_of(mention.entity) if mention else []
    return [each.span for each in found if with_definitions or each.usage != "declaration"]
