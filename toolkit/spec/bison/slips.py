"""Rules that are valid in bison notation, yet were likely meant otherwise.

e : NUM + e | ( e ) | t { "+" t } ;     has a repetition, a group and an action, and none was meant
"""

from __future__ import annotations

import keyword
import re
from collections.abc import Collection, Iterator
from functools import partial
from itertools import pairwise

from toolkit.grammar.ebnf import Action, Alternative, Group, Option, Repetition, Use
from toolkit.spec.common_fixes import declaring, quoting, token_line
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lexis import inside
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.fixes import Fix, just_after, match_at, offering, rewriting, with_fixes
from toolkit.text.log import DiagnosticLog

_PIECE = re.compile(r""""(?:\\.|[^"\\\n])+"|'(?:\\.|[^'\\\n])+'|[^\W\d]\w*|\S""")
_SIGNS = set("|()[]{}?*+-/,;")
_COMMENTED_END = re.compile(r"[ \t]*(#)[^\n]*;[ \t]*$(?!\s*[;|])", re.M)


def warn_of_slips(spec: GrammarSpec, tokens: Collection[str], log: DiagnosticLog) -> None:
    """`tokens` are those that are declared, or that the scanner returns."""
    quotes_nothing = spec.terminals.keys() <= spec.named_tokens and not spec.aliases
    symbols = {*spec.heads, *spec.named_tokens, *tokens}
    for head, rule in spec.written.rules:
        for alternative in [rule, *rule.inner_alternatives()]:
            _check_operators(head, alternative, quotes_nothing, log)
            _check_parentheses(alternative, quotes_nothing, log)
            _check_names(alternative, symbols, log)
        if found := _COMMENTED_END.match(spec.document.text, rule.span.end):
            message = say("this # starts a comment, which hides the end of the rule")
            sign = Span(spec.document, *found.span(1))
            log.warning(message, sign, _quote_it(sign))
    for action in spec.actions():
        _check_braces(action, spec, symbols, log)
    _check_case(spec, tokens, log)


def _quote_it(sign: Span) -> str:
    return with_fixes(say("for the token, quote it: '{word}'", word=sign.text), partial(quoting, sign))


def _attaching(operator: Span) -> Iterator[Fix]:
    before = operator.document.text[: operator.start].rstrip(" \t")
    if not before.endswith("\n"):
        text = operator.text + (" " if match_at(just_after(operator), r"\w") else "")
        yield say("Space it as an operator"), [(operator._replace(start=len(before)), text)]


def _check_operators(head: str, alternative: Alternative, quotes_nothing: bool, log: DiagnosticLog) -> None:
    """`NUM + ID` and `NUM+ID` are spaced as a sum is, and `NUM+ ID` as a repetition."""
    for index, item in enumerate(alternative.items):
        if not isinstance(item, Option | Repetition) or (isinstance(item, Repetition) and item.separator):
            continue
        operator, text = item.span, item.span.document.text
        is_spaced_as_token = text[operator.start - 1].isspace() or text[operator.end : operator.end + 1].isalpha()
        is_left_recursive = index == 0 and isinstance(item.item, Use) and item.item.span.text == head
        if is_spaced_as_token and (quotes_nothing or is_left_recursive):
            message = say("this {operator} is an operator on what comes before it, not a token", operator=operator.text)
            help = say(
                "for the token, quote it: '{operator}'; for the operator, space it as in  x{operator} y",
                operator=operator.text,
            )
            log.warning(message, operator, with_fixes(help, partial(quoting, operator), partial(_attaching, operator)))


def _check_parentheses(alternative: Alternative, quotes_nothing: bool, log: DiagnosticLog) -> None:
    """With no choice, no operator and no action to use their value, they do nothing."""
    for item in alternative.items:
        if not isinstance(item, Group) or len(item.alternatives) > 1 or item.alternatives[0].action:
            continue
        if item.span == item.alternatives[0].span:  # an argument
            continue
        inner = item.alternatives[0].items
        holds_a_nonterminal = len(inner) == 1 and isinstance(inner[0], Use) and not inner[0].symbol.is_terminal
        if holds_a_nonterminal or (quotes_nothing and (len(inner) < 2 or not alternative.action)):
            message = say("these parentheses only group, and are not tokens")
            fix = partial(quoting, item.span.part(0, 1), item.span._replace(start=item.span.end - 1))
            log.warning(message, item.span, with_fixes(say("for the tokens, quote them: '(' and ')'"), fix))


def _check_names(alternative: Alternative, symbols: Collection[str], log: DiagnosticLog) -> None:
    """`sign[digits]`, where `digits` is a symbol and no action uses the name. With a blank, it is an error."""
    for item, name in zip(alternative.items, alternative.names, strict=False):
        if name and name in symbols and isinstance(item, Use | Group):
            brackets = item.span._replace(start=item.span.end, end=item.span.end + len(f"[{name}]"))
            text = item.span.document.text
            if brackets.text == f"[{name}]" and not re.search(rf"[$@](<.*?>)?\[?{re.escape(name)}\b", text):
                message = say(
                    "{brackets} names the symbol before it, and does not mean that {name} is optional",
                    brackets=brackets.text,
                    name=name,
                )
                log.warning(message, brackets, offering(say("write {name}?", name=name), brackets, f" {name}?"))


def _check_braces(action: Action, spec: GrammarSpec, symbols: Collection[str], log: DiagnosticLog) -> None:
    """An action that holds only symbols is another notation's repetition."""
    code = " ".join(inside(action.span).text.split())
    if code.endswith(";") or re.search(r"""\$|\w[(\["']|/[*/]""", re.sub(r"""(["']).*?\1""", "''", code)):
        return
    pieces = _PIECE.findall(code)
    words = [each for each in pieces if each not in _SIGNS]
    names = [each for each in words if each[0] not in "'\""]
    if not words or not all(name.isidentifier() and not keyword.iskeyword(name) for name in names):
        return
    is_python = spec.choice.language == "python"
    are_symbols = all(name in symbols or (is_python and name.isupper() and not name.startswith("YY")) for name in names)
    is_no_code = bool(names) and any(not _SIGNS & {*pair} for pair in pairwise(pieces))
    if not names and " " in words[0]:  # a sentence, as a remark
        return
    message = say("braces hold an action here, not a repetition, so these symbols are no part of the rule")
    help = say("to repeat them, write ( {symbols} )*", symbols=code)
    if _SIGNS.intersection(pieces) <= set("|()"):  # any other sign would need quotes
        help = offering(help, action.span, f"( {code} )*")
    if is_no_code and is_python:
        log.error(message, action.span, help)
    elif are_symbols or (is_no_code and names != words):
        log.warning(message, action.span, help)


def _check_case(spec: GrammarSpec, tokens: Collection[str], log: DiagnosticLog) -> None:
    """A name in capitals needs no declaration, so EXPR for expr is a new token."""
    heads = {head.lower(): head for head in spec.heads}
    for name, span in spec.terminals.items():
        head = heads.get(name.lower())
        if (
            head
            and len(name) > 1
            and name in spec.named_tokens
            and name not in tokens
            and not _is_named_after(name, spec.alternatives[head])
        ):
            message = say(
                "{name} is read as a token, and differs from the nonterminal {head} only by case", name=name, head=head
            )
            help = say("write {head}, or declare it with %token {name}", head=head, name=name)
            log.warning(message, span, with_fixes(help, partial(_settling_case, spec, name, head)))


def _settling_case(spec: GrammarSpec, name: str, head: str) -> Iterator[Fix]:
    uses = (use.span for _, rule in spec.written.rules for use in rule.uses())
    yield rewriting((span for span in uses if span.text == name), head)
    if not spec.named("%token"):
        yield from declaring(spec.document, token_line(name, spec.named_tokens))


def _is_named_after(token: str, alternatives: list[Alternative]) -> bool:
    """As in `number : NUMBER | '-' number` and `while : WHILE test body`."""
    bodies = [[item.symbol.name for item in each.uses()] for each in alternatives]
    return [token] in bodies or all(token in body for body in bodies)
