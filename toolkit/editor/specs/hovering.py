"""What the name or the `$2` at the cursor is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from toolkit.editor.service import Hover
from toolkit.editor.specs.findings import Mention, ValueUse
from toolkit.editor.specs.in_scanner import defined_name, written_conditions
from toolkit.editor.specs.survey import PlacedAction, Survey
from toolkit.grammar.ebnf import Action, Part
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex_spec import LexRule, LexSpec
from toolkit.spec.patterns.extent import pattern_pieces
from toolkit.text.catalogue import say, say_count
from toolkit.text.documents import Document

_MOST_LINES = 12
_LONGEST = 1_000  # characters of an expansion


def hover_at(survey: Survey, document: Document, offset: int) -> Hover | None:
    if (value := survey.value_at(document, offset)) and survey.grammar:
        return _of_value(survey, survey.grammar, value)
    mention = survey.mention_at(document, offset)
    if not mention:
        return None
    scanner, grammar, (kind, name, _) = survey.scanner, survey.grammar, mention.entity
    match kind:
        case "nonterminal" if grammar:
            return _of_nonterminal(survey, grammar, mention)
        case "token":
            return _of_token(survey, mention)
        case "definition" if scanner and name in scanner.definitions:
            written = "".join(_pieces(scanner, name))
            expanded = expansion(scanner, name)
            lines = [] if expanded == written else [say("expands to {pattern}", pattern=expanded)]
            return Hover(mention.whole, f"{name}  {written}", lines)
        case "condition" if scanner and name in scanner.conditions:
            line = say("an inclusive start condition: rules with no condition apply in it too")
            if scanner.conditions[name].exclusive:
                line = say("an exclusive start condition: only the rules that name it apply in it")
            own = (rule for rule in scanner.rules if {name, "*"} & {each.text for each in rule.conditions})
            return Hover(mention.whole, _at_most(_rule_line(scanner, rule) for rule in own) or name, [line])
        case "parameter":
            return Hover(mention.whole, name, [say("a parameter of this rule")])
        case "part":
            return Hover(mention.whole, name, [say("actions call this part ${name}", name=name)])
    return None


def _at_most(lines: Iterable[str]) -> str:
    every = list(lines)
    return "\n".join(every if len(every) <= _MOST_LINES else [*every[: _MOST_LINES - 1], "…"])


def _of_nonterminal(survey: Survey, grammar: GrammarSpec, mention: Mention) -> Hover:
    name = mention.entity.name
    heads = grammar.called(name)
    rules = (f"{head} → {grammar.shown(each)}" for head, each in grammar.typed_rules if head in (name, *heads))
    lines = [line for head in heads[:_MOST_LINES] for line in _set_lines(survey, grammar, head)]
    if name in grammar.inlined:
        lines = [say("it is written out wherever it is used, so it has no sets of its own")]
    return Hover(mention.whole, _at_most(rules) or name, lines)


def _set_lines(survey: Survey, grammar: GrammarSpec, head: str) -> Iterator[str]:
    def shown(terminals: set[str]) -> str:
        names = (each if each == grammar.written.end else _label(grammar, each) for each in sorted(terminals))
        return "{ " + "".join(name + " " for name in names) + "}"

    sets = survey.sets
    yield say("{name} is nullable", name=head) if head in sets.nullable else say("{name} is not nullable", name=head)
    yield say("FIRST({name}) = {terminals}", name=head, terminals=shown(sets.first[head]))
    yield say("FOLLOW({name}) = {terminals}", name=head, terminals=shown(sets.follow[head]))


def _label(grammar: GrammarSpec, terminal: str) -> str:
    return grammar.terminals[terminal].text if grammar.notation == "course" else grammar.label(terminal)


def _of_token(survey: Survey, mention: Mention) -> Hover:
    scanner, grammar, name = survey.scanner, survey.grammar, mention.entity.name
    if name == "error":
        return Hover(mention.whole, name, [say("it stands for the input that is skipped after a syntax error")])
    rules = survey.scanner_rules(mention.entity)
    if grammar and not rules and _is_unknown(grammar, name):
        return Hover(mention.whole, name, [say("{name} has no rule, and is not a token", name=name)])
    lines = [say("a token")]
    if rules:
        lines = [
            say_count("a token, from this rule of the scanner", "a token, from these rules of the scanner", len(rules))
        ]
    if grammar and name in grammar.aliases:
        lines.append(say("{name} is also written {alias}", name=name, alias=grammar.label(name)))
    if grammar and (rank := grammar.written.precedence.get(name)):
        lines.append(say("precedence: level {level}, %{kind}", level=rank.level + 1, kind=rank.associativity))
    code = _at_most(_rule_line(scanner, rule) for rule in rules) if scanner else ""
    return Hover(mention.whole, code or mention.whole.text, lines)


def _is_unknown(grammar: GrammarSpec, name: str) -> bool:
    """The reader takes such a name for a token, and complains at its first use."""
    if grammar.notation != "bison" or name not in grammar.named_tokens or name not in grammar.terminals:
        return False
    return any(each.span == grammar.terminals[name] for each in grammar.remarks)


def _rule_line(scanner: LexSpec, rule: LexRule) -> str:
    first, *others = scanner.acting_rule(rule).action.text.strip().split("\n")
    return f"{written_conditions(rule)}{rule.pattern.text}  {first}{' …' if others else ''}"


def expansion(scanner: LexSpec, name: str) -> str:
    """With each `{NAME}` replaced by its pattern, in brackets unless it is a single piece."""
    text = ""
    pending = [(piece, {name}) for piece in reversed(_pieces(scanner, name))]  # each with the names that it is inside
    while pending and len(text) <= _LONGEST:
        piece, around = pending.pop()
        inner = defined_name(piece)
        if inner is None or inner not in scanner.definitions or inner in around:
            text += piece
        else:
            pieces = _pieces(scanner, inner)
            grouped = pieces if len(pieces) == 1 else ["(", *pieces, ")"]
            pending += ((each, around | {inner}) for each in reversed(grouped))
    return text + "…" if pending else text


def _pieces(scanner: LexSpec, name: str) -> list[str]:
    return [each.text for each in pattern_pieces(scanner.definitions[name].pattern)]


def _of_value(survey: Survey, grammar: GrammarSpec, value: ValueUse) -> Hover | None:
    action = survey.actions.get(value.action)
    if not action:
        return None
    reference, items = value.span.text, action.alternative.items
    numbered = " ".join(f"{_shown(grammar, item)}[{number}]" for number, item in enumerate(items, 1)) or "ε"
    code = f"{action.head} → {numbered}" if action.head else f"( {numbered} )"
    number = action.number(value.name, value.span)
    if number is None:
        is_below = value.name.lstrip("-").isdigit() and int(value.name) < 1 and grammar.choice.language == "c"
        if is_below:
            return Hover(
                value.span, code, [say("{reference} reaches what comes before this rule", reference=reference)]
            )
        return Hover(value.span, code, [say("{reference} is no single part before this action", reference=reference)])
    part = part_called(grammar, action, number)
    if reference.startswith("@"):
        return Hover(value.span, code, [say("{reference} is the location of {part}", reference=reference, part=part)])
    return Hover(value.span, code, [say("{reference} is the value of {part}", reference=reference, part=part)])


def part_called(grammar: GrammarSpec, action: PlacedAction, number: int) -> str:
    items = action.alternative.items
    if number:
        return _shown(grammar, items[number - 1])
    if action.before < len(items):
        return _shown(grammar, items[action.before])
    return action.head or f"({grammar.shown(action.alternative)})"


def _shown(grammar: GrammarSpec, part: Part) -> str:
    return "{…}" if isinstance(part, Action) else grammar.shown(part)
