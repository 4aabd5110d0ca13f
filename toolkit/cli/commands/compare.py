"""toolkit compare"""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence

import click

from toolkit.cli import options
from toolkit.cli.automata import open_automaton
from toolkit.cli.inputs import open_grammar, read_spec
from toolkit.cli.options import DEFAULT_LENGTH
from toolkit.cli.output import reporting, show_page
from toolkit.cli.terminal import tell
from toolkit.compile.pipeline import Pipeline
from toolkit.grammar.model import Grammar
from toolkit.grammar.words import Search, difference
from toolkit.spec.extensions import is_automaton, is_grammar, is_scanner
from toolkit.text.catalogue import say, to_say
from toolkit.text.diagnostics import Diagnostic, SpecError
from toolkit.text.wording import quoted, visible
from toolkit.views.derivations import comparison_json, comparison_page
from toolkit.views.formats.choices import PAGE_FORMATS
from toolkit.workbench.regular.automaton import FiniteAutomaton
from toolkit.workbench.regular.equivalence import distinguish
from toolkit.workbench.regular.linear import automaton_of, grammar_of, nonlinear_rules
from toolkit.workbench.regular.operations import matched_words, with_symbols_renamed
from toolkit.workbench.renaming import find_renaming

_Compared = Grammar | FiniteAutomaton


@click.command("compare")
@click.argument("names", nargs=2, metavar="A.g B.g", type=click.Path())
@click.option(
    "--max-length",
    "longest",
    type=click.IntRange(0, 10_000),
    default=DEFAULT_LENGTH,
    metavar="N",
    help=to_say("Try words up to length N."),
)
@click.option(
    "--rename",
    "pairs",
    multiple=True,
    metavar="a=b",
    help=to_say("Take the terminal a of one grammar for b of the other."),
)
@options.effort_option
@options.format_option(*PAGE_FORMATS)
@options.encoding_option
def command(names: tuple[str, str], longest: int, pairs: tuple[str, ...], steps: int, form: str) -> None:
    """Find a shortest word that only one of two grammars generates.

    It is exact between automata (.fa, .jff), regular grammars and scanners.

    \b
    Example:
      toolkit compare specs/course/expr_g0.g specs/course/expr_g2.g
    """
    (first, aliases), (second, more_aliases) = map(_open, names)
    same = aliases | more_aliases  # a token with an alias is one terminal, under either of its spellings
    left, right = _renamed(first, same), _renamed(second, same)
    left = _renamed(left, _renaming(pairs, _spellings(left, same), _spellings(right, same)))
    if any(map(is_scanner, names)) and (
        long := [name for name in (*_letters(left), *_letters(right)) if len(name) > 1]
    ):
        message = say("a scanner reads characters, so it matches none of these: {symbols}", symbols=" ".join(long))
        tell(Diagnostic(message, severity="warning"))
    exact = _decided(left, right, longest)
    search = exact or difference(_grammar(left, right), _grammar(right, left), longest, steps)
    proposal = {}
    if search.words and not any(map(is_scanner, names)):
        proposal = find_renaming(_grammar(left, right), _grammar(right, left), longest, steps)
    exactness = {} if all(map(is_grammar, names)) else {"exact": bool(exact)}  # two grammars keep their first keys
    show_page(
        form,
        lambda: comparison_page(search, names, longest, proposal, bool(exact)),
        lambda: comparison_json(search, names, proposal) | exactness,
    )
    sys.exit(1 if search.words else 0)


def _open(name: str) -> tuple[_Compared, dict[str, str]]:
    """With the token that each alias stands for."""
    if is_automaton(name):
        return open_automaton(name), {}
    if is_scanner(name):
        return _scanner(name), {}
    if not is_grammar(name):
        raise click.UsageError(
            say("{name} is not a grammar (.g, .y, .g4), an automaton (.fa, .jff) or a scanner (.l)", name=name)
        )
    _, spec = open_grammar(name)
    return spec.lowered.grammar, {alias: token for token, alias in spec.aliases.items()}


def _scanner(name: str) -> FiniteAutomaton:
    pipeline = Pipeline(read_spec(name))
    with reporting() as log:
        rule_set = pipeline.rules.use(log)
        for rule in rule_set.rules:
            if "INITIAL" in rule.conditions and rule.trailing is not None:
                log.error(say("a rule with trailing context has no language of its own to compare"), rule.span)
        if len(rule_set.conditions) > 1:
            log.note(say("only the rules of INITIAL are compared"), None)
        if len(rule_set.rules) > 1:
            log.note(say("this compares the words that some rule of {name} matches, whichever it is", name=name), None)
    return matched_words(pipeline.automata.get())


def _renamed(language: _Compared, names: Mapping[str, str]) -> _Compared:
    return language.renamed(names) if isinstance(language, Grammar) else with_symbols_renamed(language, names)


def _letters(language: _Compared) -> list[str]:
    if isinstance(language, Grammar):
        return list(language.terminals[:-1])
    return [symbol for symbol in language.symbols if symbol not in language.classes]


def _grammar(language: _Compared, other: _Compared) -> Grammar:
    return language if isinstance(language, Grammar) else grammar_of(language, _letters(other))


def _decided(left: _Compared, right: _Compared, longest: int) -> Search | None:
    """None unless both are regular."""
    grammars = [each for each in (left, right) if isinstance(each, Grammar)]
    if any(map(nonlinear_rules, grammars)):
        return None
    try:
        found = distinguish(*(automaton_of(each) if isinstance(each, Grammar) else each for each in (left, right)))
    except SpecError:  # too many states; the short words of two grammars can still be searched
        if len(grammars) < 2:
            raise
        return None
    if found is None:
        return Search([], longest)
    return Search([list(found.word)], len(found.word), 0 if found.is_in_first else 1)


def _spellings(language: _Compared, aliases: Mapping[str, str]) -> dict[str, str]:
    """The terminal for each way to write one."""
    terminals = {name: name for name in _letters(language)}
    return terminals | {alias: name for alias, name in aliases.items() if name in terminals}


def _renaming(pairs: Sequence[str], first: Mapping[str, str], second: Mapping[str, str]) -> dict[str, str]:
    """Of the first grammar's terminals. A terminal may itself hold a = or a comma, so each cut is tried."""

    def read(pair: str) -> tuple[str, str] | None:
        cuts = [(pair[:at].strip(), pair[at + 1 :].strip()) for at, char in enumerate(pair) if char == "="]
        either_way = [*cuts, *((new, old) for old, new in cuts)]
        return next(((first[old], second[new]) for old, new in either_way if old in first and new in second), None)

    renaming: dict[str, str] = {}
    for text in pairs:
        for pair in [text] if read(text) else text.split(","):
            if not (found := read(pair)):
                message = say(
                    "--rename takes a=b, with a terminal of each grammar, not {pair}; "
                    "the first has {first}, and the second {second}",
                    pair=quoted(pair),
                    first=" ".join(first),
                    second=" ".join(second),
                )
                raise click.UsageError(visible(message))
            old, new = found
            if renaming.setdefault(old, new) != new:
                raise click.UsageError(visible(say("--rename gives {terminal} two names", terminal=old)))
    return renaming
