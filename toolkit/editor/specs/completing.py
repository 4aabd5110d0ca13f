"""What may be typed at the cursor. What stands before it on its line tells which kind of name is wanted."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from toolkit.editor.service import ColourKind, Completion
from toolkit.editor.specs.findings import Findings
from toolkit.editor.specs.hovering import expansion, part_called
from toolkit.editor.specs.in_grammar import DECLARING
from toolkit.editor.specs.survey import Survey, touches
from toolkit.grammar.ebnf import Use
from toolkit.spec.bison.directives import KNOWN_DIRECTIVES
from toolkit.spec.course.lines import COURSE_DIRECTIVES
from toolkit.spec.lex.definitions_section import SCANNER_DIRECTIVES
from toolkit.spec.lex.options import OPTION_SPELLINGS
from toolkit.spec.methods import METHODS
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import start_of_line
from toolkit.text.wording import quoted

_IN_RULES = ("%prec", "%empty", "%dprec")


def completions_at(survey: Survey, is_scanner: bool, document: Document, offset: int) -> list[Completion]:
    line = start_of_line(Span(document, offset, offset))
    comments = (span for span, kind in survey.colours(document) if kind == "comment")
    if any(each.start < offset < each.end or (offset == each.end and "*/" not in each.text) for each in comments):
        return []
    found = survey.in_scanner if is_scanner else survey.in_grammar
    if typed := _typed(line, r"""\b(?:BEGIN\b|yy_push_state\b)[ \t("']+(\w*)"""):
        offers = _offers(sorted(survey.vocabulary.conditions), "namespace", typed)
    elif is_scanner and (typed := _typed(line, r"""\b(?:return|yield)\b[ \t(]+(["']?\w*)""")):
        offers = _tokens(survey, _with_closing_quote(typed), in_scanner=True)
    elif found and _is_in_code(found, is_scanner, line):
        offers = _values(survey, found, line)
    elif is_scanner:
        offers = _of_directive(survey, is_scanner, line) or list(_in_scanner(survey, line))
    else:
        offers = _of_directive(survey, is_scanner, line) or list(_symbols(survey, line))
    return list({each.text: each for each in offers}.values())


def _is_in_code(found: Findings, is_scanner: bool, line: Span) -> bool:
    """In a scanner, so is all that follows a rule's pattern, even if the reader was not shown it."""
    patterns = (each.name for each in found.outline if each.kind == "regexp" and each.name.document is line.document)
    code = (each for each in found.code if each.start < each.end or not is_scanner)
    is_after_pattern = any(
        line.start <= each.end < line.end and line.text[each.end - line.start] in " \t" for each in patterns
    )
    return is_after_pattern or any(touches(each, line.document, line.end) for each in code)


def _typed(line: Span, pattern: str) -> Span | None:
    """The group of a pattern that ends at the cursor."""
    found = re.search(pattern + r"\Z", line.text)
    return line.part(*found.span(1)) if found else None


def _with_closing_quote(typed: Span) -> Span:
    """An editor adds it as soon as the first is typed."""
    is_closed = typed.text[:1] in ("'", '"') and typed.document.text.startswith(typed.text[0], typed.end)
    return typed._replace(end=typed.end + 1) if is_closed else typed


def _offers(names: Iterable[str], kind: ColourKind, typed: Span) -> list[Completion]:
    return [Completion(name, kind, replaced=typed) for name in names]


def _of_directive(survey: Survey, is_scanner: bool, line: Span) -> list[Completion]:
    if typed := _typed(line, r"^\s*(%[\w-]*)" if is_scanner else r"(?<![%\w'\"])(%[\w-]*)"):
        if is_scanner:
            return _offers(SCANNER_DIRECTIVES, "keyword", typed)
        if survey.grammar and survey.grammar.notation == "course":
            return _offers([*COURSE_DIRECTIVES, "%empty"], "keyword", typed)
        return _offers([*KNOWN_DIRECTIVES, *_IN_RULES], "keyword", typed)
    arguments = {
        "%option": OPTION_SPELLINGS,
        "%language": ["python", "c"],
        "%method": list(METHODS),
    }
    for directive, names in arguments.items():
        if typed := _typed(line, rf"^\s*{directive}\s(?:.*\s)?([\w-]*)"):
            return _offers(names, "property", typed)
    return []


def _in_scanner(survey: Survey, line: Span) -> Iterator[Completion]:
    if typed := _typed(line, r"^\s*<(?:[\w\s]*,)*\s*(\w*)"):
        yield from _offers(sorted(survey.vocabulary.conditions), "namespace", typed)
    elif (typed := _typed(line, r"(?<![\\%])\{([\w-]*)")) and (scanner := survey.scanner):
        yield from (Completion(name, "macro", expansion(scanner, name), typed) for name in scanner.definitions)


def _symbols(survey: Survey, line: Span) -> Iterator[Completion]:
    grammar = survey.grammar
    is_bracketed = bool(grammar and any(head.text.startswith("<") for head in grammar.heads.values()))
    openers = "\"'<" if is_bracketed else "\"'"
    typed = _typed(line, rf"((?:(?<!\S)[{openers}])?\w*)")
    assert typed
    if grammar and grammar.notation == "bison" and typed.part(-1, 0).text in ("{", "<", "$", "@", "["):
        return
    directive = "".join(re.findall(r"^\s*(%[\w-]+)", line.text))
    if directive not in DECLARING and not re.search(r"%prec\s+\w*\Z", line.text):
        for each in survey.mentions:
            if each.entity.kind == "nonterminal" and each.usage == "declaration":
                yield Completion(each.whole.text, "function", replaced=typed)
        yield from _offers(_parameters(survey, typed), "parameter", typed)
    if directive not in ("%start", "%nterm", "%collapse", "%longest", "%inline"):
        yield from _tokens(survey, _with_closing_quote(typed), in_scanner=False)


def _parameters(survey: Survey, typed: Span) -> list[str]:
    """Of the rule that the cursor is in."""
    earlier = (each for each in survey.mentions if each.span.document is typed.document and each.usage == "declaration")
    names: list[str] = []
    for each in earlier:
        if each.span.start < typed.start and each.entity.kind in ("nonterminal", "parameter"):
            names = [*names, each.entity.name] if each.entity.kind == "parameter" else []
    return names


def _tokens(survey: Survey, typed: Span, in_scanner: bool) -> list[Completion]:
    """Each as it is written elsewhere. The word that is being typed does not count."""
    grammar, names = survey.grammar, []
    is_course = bool(grammar and grammar.notation == "course")
    is_c = bool(in_scanner and survey.scanner and survey.scanner.choice.language == "c")
    quote = typed.text[0] if in_scanner and not is_c and typed.text.startswith(("'", '"')) else ""
    for each in survey.mentions:
        if each.entity.kind == "token" and not touches(each.whole, typed.document, typed.end):
            name = each.entity.name
            if is_c and each.whole.text.startswith('"'):  # a string is no token in C
                continue
            if quote and name.isidentifier() and name != "error":
                names.append(quote + name + quote)
            elif each.is_quoted:
                names.append(each.whole.text)
            elif in_scanner and is_course:
                names.append(name if name.isidentifier() and name.isupper() else quoted(name))
            elif not in_scanner or name != "error":
                names.append(grammar.token_prefix + name if grammar and in_scanner else name)
    return _offers(names, "enumMember", typed)


def _values(survey: Survey, found: Findings, line: Span) -> list[Completion]:
    """`$$`, then each part before the action, by number and by name."""
    grammar, typed = survey.grammar, _typed(line, r"([$@]\w*)")
    if not grammar or not typed or found is not survey.in_grammar:
        return []
    sign, offers = typed.text[0], []
    for each in grammar.actions():
        if touches(found.place(each.span), typed.document, typed.start):
            action = survey.actions[each.span.start]
            items, given = action.alternative.items[: action.before], action.alternative.names
            symbols = [item.symbol.name for item in items if isinstance(item, Use)]
            names = [name for name in [*given, *symbols] if name and name.isidentifier()]
            for name in ["$", *map(str, range(1, action.before + 1)), *names]:
                if (number := action.number(name, typed)) is not None:
                    offers.append(Completion(sign + name, "parameter", part_called(grammar, action, number), typed))
    return offers
