"""Reads a student's answers. Each line is an equality, a title, a line of a table or a comment; any other is an error.

Premier(E) = Premier(T) = { (, nb }        Suivants :             |    | nb | ( |
M[E, (] = E -> T E'                        E : ) $                | E  | 1  | 1 |
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.spans import stripped
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, ToolkitError, in_file_order
from toolkit.text.documents import Document, Span
from toolkit.text.wording import quoted
from toolkit.workbench.marking.questions import ONLY_EPSILON, Answer, Members, Question, about
from toolkit.workbench.marking.spelling import SymbolReader, split, unreadable

_NAMES = {
    "nullable": r"(?:(?:symboles|non[- ]?terminaux) )?(?:null?(?:ables?)?|annulables?|effa[cç]ables?)(?: symbols)?",
    "FIRST": r"firsts?|premiers?|prem|pr|d[ée]buts?",
    "FOLLOW": r"follows?|suivants?|suiv",
    "predict": r"sd|predict(?: sets?)?|(?:symboles? )?directeurs?|dir|select",
    "table": r"m|t|tab|table(?: ll\(1\)| d'analyse)?|ll\(1\) table",
}
_FAMILY = "(?i:" + "|".join(f"(?P<{family}>{names})" for family, names in _NAMES.items()) + ")(?:_?1|₁)?"
_EQUALS = r"\s*(?::=|=|:)\s*"
_OPENING = re.compile(rf"{_FAMILY}\s*[(\[]")
_NEXT_EQUALITY = re.compile(rf"(?:\s*[,;]\s*|(?<=\}})\s+)(?={_FAMILY}\s*[(\[].+?[)\]]\s*=)")
_YES = {"true", "vrai", "yes", "oui", "v", "t", "1", "✓"}
_NO = {"false", "faux", "no", "non", "f", "0", "✗"}
_RULING = r"[-─═=+|:┼│┌┐└┘├┤┬┴\s]*"
_BARS = (r"│", r"(?<!['\"\\])\|", r"\t")


def read_answers(spec: GrammarSpec, document: Document) -> tuple[dict[Question, Answer], list[Diagnostic]]:
    """With a note for each guess. The error holds every line that cannot be read."""
    spelling = SymbolReader(spec, pads_commas=bool(re.search(r" , +[^\s,]+ +, ", document.text)))
    reader, errors = _SheetReader(spelling), []
    for line in _lines(document, spelling):
        try:
            reader.read(line)
        except ToolkitError as error:
            errors += error.diagnostics
    errors += (Diagnostic(say("this line is not an answer"), each) for each in reader.lone_headers)
    if errors:
        raise ToolkitError(*in_file_order(errors))
    return reader.answers, spelling.notes


def _lines(document: Document, spelling: SymbolReader) -> Iterator[Span]:
    """Without comments. A set whose brace is still open goes on to the next line."""
    lines = r"(?m)^[ \t]*/\*(?s:.*?)\*/|[^\n{}]*[=:][ \t]*\{[^}=]*\n[^}=]*\}[^\n]*|[^\n]+"
    for found in re.finditer(lines, document.text):
        line = Span(document, *found.span())
        if not re.match(r"\s*(?://|#|%|--\s|/\*(?s:.*)\*/$)", line.text):
            line = _without_comment(line, spelling)
            if not re.fullmatch(_RULING, line.text) or any(map(spelling.terminal, split(line, r"[|│\s]"))):
                yield line


def _without_comment(line: Span, spelling: SymbolReader) -> Span:
    """A sign that is also a terminal starts a comment only after the set, or before words that are no symbols."""
    for found in re.finditer(r"//|/\*.*\*/\s*$|(?<=\s)(?:%|--)(?=\s+\w\w)", line.text):
        if found[0] not in spelling.terminals:
            line = line.part(0, found.start())
            break
    for found in re.finditer(r"(?<=[\s}])(?://|#|%|--)", line.text):
        before, rest = line.text[: found.start()], stripped(line, found.end())
        is_after_set = re.search(r"[=:]\s*\{.*\}\s*$", before) and not rest.text.endswith("}")
        words = spelling.pieces(rest)
        is_prose = bool(words) and words[0].text[0].isalpha() and not all(map(spelling.is_known, words))
        if is_after_set:
            return line.part(0, found.start())
        if is_prose and re.search(r"[=:]\s*[^\s{][^{]*$", before):
            if found[0] in spelling.terminals:
                message = say("this {sign} is read as the start of a comment", sign=quoted(found[0]))
                spelling.notes.append(Diagnostic(message, line.part(*found.span()), severity="note"))
            return line.part(0, found.start())
    return line


def _is_union(span: Span) -> bool:
    """Or just the name of another set."""
    return bool(re.match(rf"{_FAMILY}[(\[]|\{{[^=]*\}}\s*(?:∪|[U+]\s*(?:\{{.*\}}|\w+\())", span.text))


def _family(span: Span) -> str | None:
    found = re.fullmatch(rf"{_FAMILY}\s*[:?]?", span.text)
    return found.lastgroup if found else None


class _SheetReader:
    def __init__(self, spelling: SymbolReader) -> None:
        self.answers: dict[Question, Answer] = {}
        self.lone_headers: list[Span] = []  # that no row has followed
        self._spelling = spelling
        self._title: str | None = None  # the family of the lines that name none
        self._columns: list[Span] = []  # of the table that is being read
        self._bar: str | None = None  # between its cells, unless they are aligned with blanks

    def read(self, line: Span) -> None:
        bullet = re.match(rf"\s*(?:[-*•]|\w[.)])\s+(?={_FAMILY}\s*[(\[=:])", line.text)
        text = stripped(line, bullet.end() if bullet else 0)
        if self._columns and self._read_row(line):
            return
        if self._left_side(text):
            for equality in split(text, _NEXT_EQUALITY.pattern):
                self._read_equality(equality)
        elif (found := re.match(rf"{_FAMILY}{_EQUALS}(?=\S)", text.text)) and found["nullable"]:
            self._read_nullable_list(stripped(text, found.end()))
        elif (family := _family(text)) and text.text.rstrip(" :") not in self._spelling.nonterminals:
            self._title, self._columns = family, []
        elif not self._read_header(line) and not self._read_under_title(text):
            help = say("write, for example: FIRST(A) = {{ a, b }}, nullable = {{ A }}, SD(1) = {{ a }} or M[A, a] = 1")
            raise unreadable(say("this line is not an answer"), text, help)

    def _left_side(self, span: Span) -> tuple[Question, Span] | None:
        """The question that opens `FIRST(A) = ...`, and what follows the sign."""
        opening = _OPENING.match(span.text)
        if not opening:
            return None
        closing = re.compile(rf"[)\]]{_EQUALS}").search(span.text, opening.end())
        if not closing or re.search(rf"[)\]].*(?<![\w']){_FAMILY}[(\[]", span.text[opening.end() : closing.start()]):
            return None
        subject = stripped(span, opening.end(), closing.start())
        return self._question(str(opening.lastgroup), subject), stripped(span, closing.end())

    def _question(self, family: str, subject: Span) -> Question:
        spelling = self._spelling
        match family:
            case "FOLLOW":
                return about(family, spelling.head(subject))
            case "predict":
                return Question(family, rule=spelling.rule(subject))
            case "table":
                found = re.fullmatch(r"(.+?)\s*(?:[,;]|\]\s*\[|\s)\s*(.+)", subject.text)
                if not found:
                    raise unreadable(say("a cell is named by a nonterminal and a terminal, as in M[A, a]"), subject)
                head, lookahead = (subject.part(*found.span(group)) for group in (1, 2))
                return about(family, spelling.head(head), spelling.lookahead(lookahead))
        return Question(family, spelling.word(subject))

    def _read_equality(self, rest: Span) -> None:
        whole, questions = rest, []
        while side := self._left_side(rest):
            questions.append(side[0])
            rest = side[1]
        families = {each.family for each in questions}
        if not questions or (len(families) > 1 and not families.isdisjoint(("table", "nullable"))):
            raise unreadable(say("this line is not an answer"), whole)
        while "table" not in families and _is_union(rest) and (working := re.match(r".*?[)\]}ε]\s*=\s*", rest.text)):
            rest = stripped(rest, working.end())
        if (result := re.match(rf"(\{{.*?\}})\s*=\s*(?={_FAMILY}[(\[])", rest.text)) is not None:
            questions.append(self._reference(stripped(rest, result.end())))
            rest = stripped(rest, 0, result.end(1))
        for question in questions:
            members = self._value(question, rest)
            self._add(question, Answer(members, whole, is_aside=question.family != questions[0].family))

    def _reference(self, span: Span) -> Question:
        found = re.fullmatch(rf"{_FAMILY}\s*[(\[].*[)\]]", span.text)
        opening = _OPENING.match(span.text)
        if not found or not opening:
            raise unreadable(say("{text} is not a set", text=quoted(span.text)), span)
        return self._question(str(opening.lastgroup), stripped(span, opening.end(), -1))

    def _union(self, span: Span) -> Members:
        """Of sets that are written out, or were given above: `FIRST(B) - {ε} ∪ FOLLOW(A) ∪ {a}`."""
        members: Members = frozenset()
        for term in split(span, r"∪|(?<=[)\]}])\s*[U+]\s*(?=[{\w])"):
            kept, *removed = split(term, r"(?<=[)\]])\s*[-\\∖]\s*(?=[{ε])")
            if kept.text.startswith("{"):
                value = self._spelling.members(kept)
            elif answer := self.answers.get(self._reference(kept)):
                value = answer.members
            else:
                raise unreadable(say("{text} has not been given above", text=quoted(kept.text)), kept)
            members |= value.difference(*map(self._spelling.members, removed))
        return members

    def _value(self, question: Question, span: Span) -> Members:
        if question.family == "table":
            return self._spelling.cell(span, question.head)
        if question.family != "nullable":
            return self._union(span) if _is_union(span) else self._spelling.members(span)
        word = span.text.lower().rstrip(".,;")
        if word not in _YES | _NO:
            raise unreadable(say("write true or false here"), span)
        return ONLY_EPSILON if word in _YES else frozenset()

    def _add(self, question: Question, answer: Answer) -> None:
        """A cell may get its rules one at a time."""
        earlier = self.answers.setdefault(question, answer)
        if earlier.members == answer.members:
            self.answers[question] = answer if earlier.is_aside else earlier
            return
        if question.family == "table" and earlier.members and answer.members:
            self.answers[question] = earlier._replace(members=earlier.members | answer.members)
        elif earlier.span and answer.span:
            raise unreadable(say("line {line} gives another answer to this", line=earlier.span.line), answer.span)

    def _read_nullable_list(self, span: Span) -> None:
        items = [each for each in self._spelling.items(span) if each.text not in (",", ";")]
        names = set(map(self._spelling.head, items))
        for name in self._spelling.spec.heads:
            members = ONLY_EPSILON if name in names else frozenset()
            self._add(about("nullable", name), Answer(members, span, is_implied=name not in names))

    def _read_under_title(self, line: Span) -> bool:
        if self._title in (None, "table"):
            return False
        if found := re.match(rf"(.+?)(?<!:){_EQUALS}(?![:=>])", line.text):
            question = self._question(str(self._title), stripped(line, 0, found.end(1)))
            self._add(question, Answer(self._value(question, stripped(line, found.end())), line))
        elif self._title == "nullable":
            self._read_nullable_list(line)
        return bool(found) or self._title == "nullable"

    def _read_header(self, line: Span) -> bool:
        """Its columns are terminals, or families of sets. The corner may hold anything."""
        for bar in (*_BARS, ";", None):
            cells = _cells(line, bar) if bar else [line.part(*each.span()) for each in re.finditer(r"\S+", line.text)]
            if bar and len(cells) < 2:
                continue
            has_corner = bool(bar) or not (self._spelling.terminal(cells[0]) or self._set_family(cells[0]))
            columns = cells[1:] if has_corner else cells
            if columns and (all(map(self._spelling.terminal, columns)) or all(map(self._set_family, columns))):
                if self._spelling.nonterminal(cells[0]) and cells[0].text != "M":
                    return False
                if has_corner and not bar and cells[0].text not in ("M", "NT"):
                    return False
                self._columns, self._bar = columns, bar
                self.lone_headers.append(stripped(line))
                return True
        return False

    def _set_family(self, span: Span) -> str | None:
        family = _family(span)
        return family if family in ("nullable", "FIRST", "FOLLOW") else None

    def _read_row(self, line: Span) -> bool:
        name, *cells = _cells(line, self._bar) if self._bar else self._aligned_cells(line)
        head = self._spelling.nonterminal(name)
        if not head or (cells and cells[0].text.startswith((": ", "= ", "[", "(" + head))):
            return False
        self.lone_headers = [each for each in self.lone_headers if each.line != self._columns[0].line]
        if len(cells) > len(self._columns):
            raise unreadable(say("this row has more cells than the table has columns"), cells[len(self._columns)])
        is_in_order = self._bar or len(cells) == len(self._columns)
        columns = self._columns if is_in_order else [self._column_above(each) for each in cells]
        for column, cell in zip(columns, cells, strict=False):
            lookahead = self._spelling.terminal(column)
            question = about("table", head, lookahead) if lookahead else about(str(_family(column)), head)
            is_blank = question.family == "nullable" and not cell.text
            members = frozenset() if is_blank else self._value(question, cell)
            self._add(question, Answer(members, cell, is_implied=not cell.text))
        return True

    def _aligned_cells(self, line: Span) -> list[Span]:
        """Two blanks end a cell. So does one, before a number that is under a heading."""
        name, *rest = split(stripped(line), r"(?<=\S)\s+")[:2]
        if not rest:
            return [name]
        row = stripped(line, rest[0].start - line.start)
        cells, starts = [name], {each.column for each in self._columns}
        for cell in split(row, r"\s{2,}"):
            numbers = split(cell, " ") if re.fullmatch(r"[-\d ]+", cell.text) else [cell]
            are_apart = len(numbers) == len(self._columns) or all(each.column in starts for each in numbers)
            cells += numbers if are_apart else [cell]
        return cells

    def _column_above(self, cell: Span) -> Span:
        def overlaps(column: Span) -> bool:
            return column.column < cell.column + len(cell.text) and cell.column <= column.column + len(column.text)

        above = list(filter(overlaps, self._columns))
        if len(above) != 1:
            help = say("align it under its heading, or put | between the cells")
            raise unreadable(say("it is not clear which column this cell is in"), cell, help)
        return above[0]


def _cells(line: Span, bar: str) -> list[Span]:
    """Without the borders, if it has both."""
    cells = split(line, bar)
    is_framed = bar in _BARS[:2] and len(cells) > 3 and not cells[0].text and not cells[-1].text
    return cells[1:-1] if is_framed else cells
