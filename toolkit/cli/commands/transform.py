"""toolkit transform"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import click

from toolkit.cli import options
from toolkit.cli.automata import transform_automaton
from toolkit.cli.inputs import open_grammar
from toolkit.cli.options import Command
from toolkit.cli.output import show, show_page
from toolkit.cli.terminal import tell
from toolkit.grammar.useful import productive
from toolkit.ll.table import build_ll_table
from toolkit.spec.extensions import is_automaton
from toolkit.spec.grammar_spec import ASSOCIATIVITIES
from toolkit.text.catalogue import say, to_say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.wording import visible
from toolkit.views.formats.choices import DRAWING_FORMATS
from toolkit.views.transforms import transform_file, transform_json, transform_page
from toolkit.workbench.transforms.recipes import Recipe, transformed
from toolkit.workbench.transforms.towards_ll1 import towards_ll1

# In the order that they are applied, in which none undoes an earlier one needlessly.
_TRANSFORMS: dict[str, tuple[Callable[[Recipe], None], str]] = {
    "expand": (lambda recipe: None, to_say("Expand EBNF, as every transform does first.")),
    "epsilon": (Recipe.remove_empty_rules, to_say("Remove ε-rules.")),
    "unit": (Recipe.remove_unit_rules, to_say("Remove unit rules.")),
    "left-recursion": (Recipe.remove_left_recursion, to_say("Remove left recursion.")),
    "reduce": (Recipe.reduce, to_say("Remove useless symbols.")),
    "left-factor": (Recipe.left_factor, to_say("Factor common prefixes, the longest first.")),
    "ll1": (towards_ll1, to_say("All that may make it LL(1); says if conflicts remain.")),
    "cnf": (Recipe.chomsky, to_say("Chomsky normal form.")),
    "gnf": (Recipe.greibach, to_say("Greibach normal form.")),
}
_OF_AUTOMATA = {
    "determinize": to_say("Make an automaton deterministic."),
    "complement": to_say("Accept the other words of its alphabet."),
    "minimize": to_say("Give the minimal deterministic automaton."),
    "complete": to_say("Send the missing moves to a dead state."),
    "regex": to_say("Turn an automaton into an expression."),
    "theory": to_say("With --regex: write + for union."),
    "grammar": to_say("Turn an automaton into a regular grammar."),
    "automaton": to_say("Turn a regular grammar into an automaton."),
}
_KEPT_OR_WARNED_OF = ("%token", "%start", "%language", *ASSOCIATIVITIES)


def _flags(function: Command) -> Command:
    for flag, summary in reversed(_OF_AUTOMATA.items()):
        spellings = dict.fromkeys([f"--{flag}", f"--{flag.replace('ize', 'ise')}"])
        function = click.option(*spellings, is_flag=True, help=summary)(function)
    for flag, (_, summary) in reversed(_TRANSFORMS.items()):
        function = click.option(f"--{flag}", is_flag=True, help=summary)(function)
    return function


@click.command("transform")
@click.argument("name", metavar="X.g|X.fa", type=click.Path())
@_flags
@click.option("--steps", is_flag=True, help=to_say("Show each stage, as comments."))
@options.picture_options
@options.encoding_option
def command(name: str, steps: bool, form: str, **flags: bool) -> None:
    """Print a grammar that has the same language, or transform an automaton.

    \b
    Example:
      toolkit transform specs/course/expr_g0.g --ll1
    """
    wanted = [flag for flag in _OF_AUTOMATA if flags[flag]]
    if wanted or is_automaton(name):
        if unfit := [flag for flag in _TRANSFORMS if flags[flag.replace("-", "_")]]:
            option = f"--{unfit[0]}"
            raise click.UsageError(say("{option} does not go with a finite automaton", option=option))
        transform_automaton(name, wanted, steps, form)
        return
    if form in DRAWING_FORMATS:
        raise click.UsageError(say("only an automaton can be drawn"))
    if len([goal for goal in ("ll1", "cnf", "gnf") if flags[goal]]) > 1:
        raise click.UsageError(say("choose one of --ll1, --cnf and --gnf"))
    _, spec = open_grammar(name)
    first_only = replace(spec, written=replace(spec.written, other_starts=()))
    recipe = transformed(first_only, [each for flag, (each, _) in _TRANSFORMS.items() if flags[flag.replace("-", "_")]])
    stages = recipe.stages if steps else recipe.stages[-1:]
    if spec.written.explicit_end and not flags["cnf"] and not flags["gnf"]:  # a normal form has no room for it
        stages = [stage._replace(grammar=stage.grammar.with_end()) for stage in stages]
    conflicts = build_ll_table(stages[-1].grammar).conflicts() if flags["ll1"] or form == "json" else []
    remarks = [] if recipe.grammar.start in productive(recipe.grammar) else [say("The language is empty.")]
    if flags["ll1"] and conflicts:
        cells = ", ".join(f"({each.head}, {terminal})" for each in conflicts for terminal in each.terminals)
        remarks.append(say("The grammar is still not LL(1): conflicts remain in {cells}.", cells=cells))
    if form == "text":
        show(map(visible, transform_file(spec, stages, remarks)))
    else:
        show_page(
            form,
            lambda: transform_page(spec, stages, remarks),
            lambda: transform_json(spec, stages, not conflicts),
        )
    tell(*(Diagnostic(remark, severity="warning") for remark in remarks))
    if spec.written.other_starts:
        tell(
            Diagnostic(
                say("this keeps only the first start symbol, {name}", name=spec.written.start), severity="warning"
            )
        )
    if spec.written.precedence:
        message = say("precedence is left out, so this grammar may group operators otherwise, or accept more")
        help = say("give each level of precedence its own nonterminal, then transform that grammar")
        tell(Diagnostic(message, help=help, severity="warning"))
    if any(spec.code()) or any(each.name not in _KEPT_OR_WARNED_OF for each in spec.directives):
        tell(Diagnostic(say("only rules and tokens are kept: code and precedence are left out"), severity="note"))
