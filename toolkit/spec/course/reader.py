"""Reads a grammar in course notation into a GrammarSpec."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from toolkit.grammar.ebnf import Alternative, EbnfGrammar, Use
from toolkit.grammar.model import Symbol, nonterminal, terminal
from toolkit.spec.common_fixes import declaring_above
from toolkit.spec.course.bodies import BodyBuilder, CourseVocabulary
from toolkit.spec.course.declarations import inline_rules, read_precedence
from toolkit.spec.course.doubts import letter_run, refuse_contexts, warn_of_doubtful_terminals
from toolkit.spec.course.empty import guess_empty_words
from toolkit.spec.course.lines import LineReader
from toolkit.spec.course.markup import without_markup
from toolkit.spec.course.pieces import RulePiece, ebnf_pieces, plain_pieces
from toolkit.spec.course.right_side import RightSide
from toolkit.spec.course.signs import SignReading
from toolkit.spec.course.words import EMPTY_ALONE, choose_splitter, symbol_name, with_plain_primes
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.inlined import with_rules_inlined
from toolkit.spec.parser_options import check_method
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, SpecError
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import with_fixes
from toolkit.text.log import DiagnosticLog


def read_course(document: Document) -> GrammarSpec:
    whole, log = Span(document, 0, len(document)), DiagnosticLog()
    text, marks = inline_rules(document)
    source = without_markup(text)
    lines = LineReader(whole, source.text, log)
    lines.read()
    refuse_contexts(lines)

    words = [with_plain_primes(leaf) for rule in lines.rules for leaf in rule.words if leaf.type == "WORD"]
    splitter = choose_splitter(lines.heads, words, lines.by_letter)
    sides = [RightSide(rule.head, ebnf_pieces(rule, splitter, whole)) for rule in lines.rules]
    signs = SignReading(sides, lines.declared, source, lines.first_rule, log)
    if signs.is_ebnf:
        cut = [(side.head, side.pieces[:-1]) for side in sides]
    else:
        cut = [(rule.head, plain_pieces(rule, splitter, whole)) for rule in lines.rules]
        signs.warn_of_possible_operators()
    pieces = [piece for _, each in cut for piece in each]

    guessed = [] if lines.empty_words else guess_empty_words(cut, lines.first_rule, log)
    usual = [word for word in EMPTY_ALONE if word not in lines.heads and not lines.empty_words]
    vocabulary = CourseVocabulary(lines.heads, _in_brackets_only(lines, pieces), [*lines.empty_words, *guessed, *usual])
    rules = [
        (head, alternative)
        for side, (head, each) in zip(sides, cut, strict=True)
        for alternative in BodyBuilder(each, signs.roles(side) if signs.is_ebnf else {}, vocabulary, log).build()
    ]

    used = [use.symbol for _, each in rules for use in each.uses()]
    terminals = list(dict.fromkeys(symbol.name for symbol in used if symbol.is_terminal))
    steps = [*source.steps, *(say("{word} is the empty word; quoted, it is a terminal", word=each) for each in guessed)]
    if note := _note_of_reading(lines, signs, pieces, steps, "  ".join(terminals)):
        log.add([note])
    warn_of_doubtful_terminals(rules, lines, log)

    marks += (span for each in lines.directives if each.name == "%inline" for span in each.arguments)
    inlined = {symbol_name(span.text): span for span in marks}
    first = next((head for head in lines.heads if head not in inlined), rules[0][0])
    start = symbol_name(lines.start.text) if lines.start else first
    marker = _end_marker(rules, used, start, ("$", "#", "EOF") if signs.is_ebnf else ("$", "#"))
    if marker and not any(piece.kind == "quoted" and piece.text[1:-1] == marker for piece in pieces):
        written = EbnfGrammar(tuple(rules), start, end=marker, explicit_end=True)
    else:
        written = EbnfGrammar(tuple(rules), start, end="$end" if "$" in terminals else "$")
    written = replace(written, precedence=read_precedence(lines.directives, [*terminals, *inlined], log))
    check_method(lines.directives)
    spec = GrammarSpec(
        document, "course", written, lines.heads, directives=tuple(lines.directives), layout=lines.layout
    )
    return replace(with_rules_inlined(spec, inlined.items(), log), remarks=tuple(log.diagnostics))


def needs_bnf_directive(text: str) -> bool:
    """Whether these rules, which are plain, would be taken for something else or be doubted without %bnf."""
    try:
        declared, guessed = read_course(Document("%bnf\n" + text)), read_course(Document(text))
    except SpecError:
        return True
    return [each.message for each in guessed.remarks] != [each.message for each in declared.remarks]


def _in_brackets_only(lines: LineReader, pieces: list[RulePiece]) -> set[str]:
    """The heads whose bare name is a keyword. There are none in a file that never brackets their uses."""
    uses_brackets = any(piece.text.startswith("<") and symbol_name(piece.text) in lines.heads for piece in pieces)
    return set(lines.heads) if lines.has_brackets and uses_brackets else set()


def _note_of_reading(
    lines: LineReader, signs: SignReading, pieces: list[RulePiece], steps: list[str], terminals: str
) -> Diagnostic | None:
    """One note for all that was decided. Plain rules with blanks between their symbols need none."""
    split = next((piece.span for piece in pieces if piece.is_split), None)
    span = lines.first_rule
    overruling: list[str] = []
    if split:
        steps = [*steps, say("blanks between symbols, %letters or %words overrule this")]
    elif run := letter_run(lines, pieces):
        steps = [*steps, say("{word} is one terminal; %letters would split it, and %words keeps it", word=run.text)]
        span = run.span
        overruling += ["%letters", "%words"]
    if signs.is_ebnf:
        message = say("read as EBNF; the terminals are  {terminals}", terminals=terminals)
        if not lines.declared:
            steps = [*steps, say("with a line %bnf, every sign is a terminal")]
            overruling.append("%bnf")
    elif lines.has_brackets:
        message = say("read as BNF; the terminals are  {terminals}", terminals=terminals)
    elif split:
        message = say("glued symbols were split; the terminals are  {terminals}", terminals=terminals)
        span = split._replace(end=_end_of_word(pieces, split.start))
    elif steps:
        message = say("read as plain rules; the terminals are  {terminals}", terminals=terminals)
    else:
        return None
    help = with_fixes("\n".join(steps), partial(declaring_above, lines.first_rule, *overruling))
    return Diagnostic(message, span, help, "note")


def _end_of_word(pieces: list[RulePiece], start: int) -> int:
    end = start
    for piece in pieces:
        if piece.is_split and piece.span.start == end:
            end = piece.span.end
    return end


def _end_marker(
    rules: list[tuple[str, Alternative]], used: list[Symbol], start: str, markers: tuple[str, ...]
) -> str | None:
    """The marker that ends every start rule, if it is used in no other way, nor the start symbol."""
    if nonterminal(start) in used:
        return None
    endings = [each.items[-1] if each.items else None for head, each in rules if head == start]
    for marker in map(terminal, markers):
        ends_each = all(isinstance(each, Use) and each.symbol == marker for each in endings)
        if ends_each and used.count(marker) == len(endings):
            return marker.name
    return None
