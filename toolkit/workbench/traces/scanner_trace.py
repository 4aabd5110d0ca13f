"""A scan that tells of every match, and of the rules that lost it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from io import StringIO
from typing import NamedTuple

from toolkit.compile.pipeline import Pipeline
from toolkit.runtime.input_errors import MAX_ERRORS, InputError
from toolkit.runtime.lexer import Lexer, Source
from toolkit.runtime.scanning.automaton import DEFAULT_RULE
from toolkit.runtime.scanning.contextual import Context
from toolkit.runtime.scanning.scanner import Scanner
from toolkit.runtime.trees.tokens import END, INVALID, Token
from toolkit.spec.lex_spec import LexSpec
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span
from toolkit.text.wording import quoted
from toolkit.workbench.traces.guided_scan import guided_tokens


class Match(NamedTuple):
    condition: str
    span: Span
    text: str
    rule: int
    reaches: dict[int, int]  # the length that each rule matches here, with its trailing context
    rejected: bool  # a better match came first, and its action called REJECT
    token: Token | None = None  # that the action returned, or yielded first
    before: tuple[Token, ...] = ()  # the INDENT or the DEDENTs that came ahead of it
    after: tuple[Token, ...] = ()  # the others that came before the next match
    unwanted: frozenset[int] = frozenset()  # better matches, whose tokens could not come here

    @property
    def tokens(self) -> tuple[Token, ...]:
        return (*self.before, self.token, *self.after) if self.token else (*self.before, *self.after)

    @property
    def kind(self) -> str | None:
        return self.token.kind if self.token else None


def rule_label(match: Match, spec: LexSpec) -> str:
    if match.rule == DEFAULT_RULE:
        return say("default rule")
    return say("rule {number}  {pattern}", number=match.rule, pattern=spec.rules[match.rule - 1].pattern.text)


def echoes(pipeline: Pipeline) -> bool:
    """Whether unmatched text goes to the default rule, as under flex. In Python, a parser's scanner refuses it."""
    return pipeline.returns.get().is_filter or pipeline.scanner.get().has_c_code


def echo_warning(matches: Sequence[Match]) -> list[Diagnostic]:
    """For a scanner that gives tokens, which seldom means to echo."""
    strays = [each for each in matches if each.rule == DEFAULT_RULE]
    if not strays:
        return []
    text = quoted(strays[0].text)
    if len(strays) == 1:
        message = say("no rule matches {text}, so the default rule copies it to the output", text=text)
    else:
        message = say(
            "no rule matches {text}, so the default rule copies it to the output; the same goes for {count} more",
            text=text,
            count=len(strays) - 1,
        )
    return [Diagnostic(message, strays[0].span, say("end the rules with one for  .|\\n"), "warning")]


def trace(
    lexer: Lexer, source: Source, tell: Callable[[Match], None], does_echo: bool = False, context: Context | None = None
) -> None:
    """`tell` hears of each match after its action. `reaches` has the losers only if the DFA has kept them."""
    # With no regex, blanks are matched one rule at a time like the rest. Only Python's scanner can be observed.
    starts = {
        name: ((inside[0], None, None, inside[3]), (line_start[0], None, None, line_start[3]))
        for name, (inside, line_start) in lexer._tables.starts.items()
    }
    scanner = Lexer(lexer._tables._replace(starts=starts), lexer._code, Scanner)._open(source, StringIO(), does_echo)
    pending: list[Match] = []

    def flush() -> None:
        if not pending:
            return
        match = pending.pop()
        if match.rule == DEFAULT_RULE and does_echo:  # flex's takes one character at a time
            for index, char in enumerate(match.text):
                tell(match._replace(span=match.span.part(index, index + 1), text=char))
        else:
            tell(match)

    def credit(token: Token) -> None:
        """To the last match."""
        match = pending.pop()
        closes_input = scanner.indentation and match.text and token.span.start >= match.span.end
        if match.token or closes_input:
            pending.append(match._replace(after=(*match.after, token)))
        elif scanner.indentation and scanner.queue:
            pending.append(match._replace(before=(*match.before, token)))
        else:
            pending.append(match._replace(token=token))
        if not scanner.indentation and not scanner.tables.yielding:
            flush()

    def observe(origin: int, text: str, position: int, rule: int, length: int) -> None:
        flush()
        automaton, start = scanner.automaton, max(scanner.buffer.base + position, 0)
        best, unwanted = automaton.longest(origin, text, position), frozenset[int]()
        if context and (chosen := scanner.contest(text, position).best(origin, {})):
            candidates = automaton.candidates(origin, text, position)
            best, unwanted = chosen, frozenset(each for each, _ in candidates[: candidates.index(chosen[:2])])
        rejected = position < len(text) and best[:2] != (rule, length)
        span = Span(scanner.buffer.document, start, start + length)
        reaches = automaton.reaches(origin, text, position)
        matched = text[position : position + length]
        pending.append(Match(scanner.condition, span, matched, rule, reaches, rejected, unwanted=unwanted))

    scanner.observe = observe
    errors: list[Diagnostic] = []
    try:
        for token in guided_tokens(scanner, context):
            if token.kind not in (END, INVALID) and pending:
                credit(token)
            if token.kind == INVALID:
                errors += token.value.diagnostics
                is_margin = scanner.indentation and scanner.queue
                if token.span.start == token.span.end and not token.text and not is_margin:
                    break  # an <<EOF>> rule would complain for ever
            if len(errors) >= MAX_ERRORS:
                break
    finally:
        flush()
    if errors:
        raise InputError(*errors[:MAX_ERRORS])
