"""The edits that follow the advice on a grammar, written in its own notation."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence

from toolkit.grammar.ebnf import Alternative, Expectation
from toolkit.grammar.graphs import closure
from toolkit.spec.common_fixes import declaration, literal, without_argument
from toolkit.spec.grammar_spec import ASSOCIATIVITIES, Directive, GrammarSpec
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.fixes import (
    Edit,
    Fix,
    adding,
    in_brief,
    just_after,
    line_above,
    line_below,
    match_at,
    rest_of_line,
    rewrite,
    start_of_line,
    with_its_room,
    writing,
)
from toolkit.text.joined import is_included
from toolkit.text.wording import all_of

# Operators as arithmetic and most languages rank them, the loosest first.
_CUSTOMARY = (
    ("%left", "|| or ou ∨"),
    ("%left", "&& and et ∧"),
    ("%left", "== != <> eq ne neq"),
    ("%left", "< > <= >= lt gt le ge"),
    ("%left", "+ - plus minus moins add sub"),
    ("%left", "* / % × times star fois mul mult div divide slash mod"),
    ("%right", "^ ** pow power puissance"),
)


def _extent(directive: Directive) -> Span:
    return directive.span._replace(end=(directive.span, *directive.arguments)[-1].end)


def _new_line(spec: GrammarSpec, line: str) -> list[Edit]:
    """It comes after those that give a precedence. ANTLR's notation has none of our directives."""
    if spec.is_from_antlr:
        return []
    if spec.notation == "bison":
        return declaration(spec.document, line)
    if own := [each for each in spec.named(*ASSOCIATIVITIES) if not is_included(each.span)]:
        return [line_below(own[-1].span, line)]
    return [line_above(next(iter(spec.heads.values())), line)]


def _setting(spec: GrammarSpec, name: str, value: str) -> list[Edit]:
    written = [(_extent(each), f"{name} {value}") for each in spec.named(name)]
    return written or _new_line(spec, f"{name} {value}")


def _without(directive: Directive) -> Edit:
    extent = _extent(directive)
    semicolon = match_at(just_after(extent), r"[ \t]*;")
    return with_its_room(extent._replace(end=semicolon.end()) if semicolon else extent), ""


def removing_directive(directive: Directive) -> Iterator[Fix]:
    yield say("Remove {text}", text=in_brief(_extent(directive).text)), [_without(directive)]


def using_method(spec: GrammarSpec, method: str, drops_expect: bool = False) -> Iterator[Fix]:
    edits = _setting(spec, "%method", method)
    if not edits or (method == "glr" and spec.has_c_code):
        return
    if drops_expect:
        edits += map(_without, spec.named("%expect", "%expect-rr"))
        yield say("Write %method {method}, and remove %expect", method=method), edits
    else:
        yield writing(f"%method {method}", *edits)


def expecting(spec: GrammarSpec, directive: str, count: int) -> Iterator[Fix]:
    yield writing(f"{directive} {count}", *_setting(spec, directive, str(count)))


def expecting_in_rule(rule: Alternative, written: Expectation | None, directive: str, count: int) -> Iterator[Fix]:
    if written is None:
        yield rewrite(just_after(rule.span), f" {directive} {count}")
    elif number := match_at(just_after(written.span), r"\s*\w+"):
        yield rewrite(written.span._replace(end=number.end()), f"{directive} {count}")


# Precedence


def ranking(spec: GrammarSpec, tokens: Sequence[str], rules: Mapping[Alternative, str]) -> Iterator[Fix]:
    """One level for all settles the conflicts, but reads 1 + 2 * 3 as few would. So the customary levels come first."""
    marks = [(just_after(rule.span), f" %prec {_spelt(spec, token)}") for rule, token in rules.items()]
    if spec.is_from_antlr or len(set(marks)) > len(dict(marks)):  # the copies of one rule want different marks
        return
    if not tokens:
        yield adding(marks[0][1], *marks)
        return
    line = " ".join(["%left", *(_spelt(spec, each) for each in tokens)])
    plain = _new_line(spec, line)
    if plain and (customary := _customary_levels(spec, tokens)) and customary != plain:
        yield say("Give the operators their usual precedences"), [*customary, *marks]
    if plain:
        yield adding(line, *plain, *marks)


def _spelt(spec: GrammarSpec, token: str) -> str:
    written = spec.terminals[token].text if token in spec.terminals else token
    return literal(written) if written == "||" else written  # at the end of a line, it would be two bars


def _custom_of(spelling: str) -> int | None:
    word = spelling.strip("'\"").lower()
    return next((level for level, (_, words) in enumerate(_CUSTOMARY) if word in words.split()), None)


def _customary_levels(spec: GrammarSpec, tokens: Sequence[str]) -> list[Edit]:
    """Each joins the declaration of its level, or gets one above those that bind more tightly."""
    wanted: dict[int, list[str]] = {}
    for token in tokens:
        if (level := _custom_of(spec.aliases.get(token, token))) is None:
            return []
        wanted.setdefault(level, []).append(_spelt(spec, token))
    declared: dict[int, Directive] = {}
    for directive in spec.named(*ASSOCIATIVITIES):
        level = next((each for span in directive.arguments if (each := _custom_of(span.text)) is not None), None)
        if level is not None and not start_of_line(directive.span).text.strip():
            declared.setdefault(level, directive)
    added: dict[Span, str] = {}
    for level, names in sorted(wanted.items()):
        line = " ".join([_CUSTOMARY[level][0], *names])
        if level in declared:
            place, text = just_after(_extent(declared[level])), " " + " ".join(names)
        elif tighter := [each for other, each in declared.items() if other > level]:
            place, text = line_above(tighter[0].span, line)
        else:
            place, text = _new_line(spec, line)[0]
        added[place] = added.get(place, "") + text
    return list(added.items())


# Useless rules


def removing_rules(spec: GrammarSpec, unused: str) -> Iterator[Fix]:
    """With the rules that use it, which are as useless."""

    def users(name: str) -> Iterator[str]:
        return (head for head, rule in spec.typed_rules if any(use.symbol == (name, False) for use in rule.uses()))

    names = closure([unused], users)
    texts = [_text_of_rules(spec, name) for name in names]
    mentions = _mentions_lost(spec, names)
    is_removable = set(names).isdisjoint(spec.written.starts) and all(texts) and not spec.is_from_antlr
    if is_removable and all(each.name in ("%type", "%nterm") for each, _ in mentions):
        edits = [(with_its_room(text), "") for text in texts if text]
        for directive in dict(mentions):
            lost = [span for each, span in mentions if each is directive]
            keeps_some = any(span not in lost and not span.text.startswith("<") for span in directive.arguments)
            edits += map(without_argument, lost) if keeps_some else [_without(directive)]
        yield say("Remove the rules of {names}", names=in_brief(all_of(names))), edits


def _mentions_lost(spec: GrammarSpec, names: Collection[str]) -> list[tuple[Directive, Span]]:
    """Where a directive names one of them, or needs a token that only they use."""
    uses = [(head, use) for head, rule in spec.typed_rules for use in rule.uses() if use.symbol.is_terminal]
    tokens = {use.symbol.name for _, use in uses} - {use.symbol.name for head, use in uses if head not in names}
    needing = spec.named("%drop", *(ASSOCIATIVITIES if spec.notation == "course" else ()))
    return [
        (each, span)
        for each in spec.directives
        for span in each.arguments
        if span.text in names or (each in needing and span.text.strip("'\"") in tokens)
    ]


def _text_of_rules(spec: GrammarSpec, name: str) -> Span | None:
    """None unless they stand together in the main file, with no other rule among them."""
    if name not in spec.heads or name in spec.instances or is_included(spec.heads[name]):
        return None
    own = [rule for head, rule in spec.typed_rules if head == name]
    text = spec.heads[name]._replace(end=max(part.span.end for rule in own for part in (rule, rule.action) if part))
    if spec.notation == "course":
        text = rest_of_line(text._replace(start=start_of_line(text).start))
    elif semicolon := match_at(just_after(text), r"(?:\s|/\*(?:(?!\*/)[\s\S])*\*/|(?://|# )[^\n]*+)*;"):
        text = text._replace(end=semicolon.end())
    others = (rule.span for head, rule in spec.typed_rules if head != name)
    return None if any(text.start <= span.start < text.end for span in others) else text
