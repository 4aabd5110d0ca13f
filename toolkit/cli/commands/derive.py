"""toolkit derive"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, islice

import click

from toolkit.cli import options
from toolkit.cli.inputs import Files, open_without_code
from toolkit.cli.options import DEFAULT_LENGTH
from toolkit.cli.output import show_page
from toolkit.cli.terminal import tell
from toolkit.grammar import words as language
from toolkit.grammar.derivations import tree_of
from toolkit.grammar.forest import build_forest
from toolkit.runtime.input_errors import InputError
from toolkit.runtime.trees.tokens import Token
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say, to_say
from toolkit.text.diagnostics import Diagnostic, spec_error
from toolkit.text.documents import Document
from toolkit.views import derivations as view
from toolkit.views.blocks import Block, Paragraph
from toolkit.views.exercises.cyk import cyk_json, cyk_page
from toolkit.views.formats.choices import DRAWING_FORMATS
from toolkit.workbench.cyk import cyk_accepts, cyk_table, is_in_chomsky_form
from toolkit.workbench.sampling import Sampler
from toolkit.workbench.traces.sentence import Sentence, read_sentence
from toolkit.workbench.transforms.recipes import Recipe, transformed

_LONGEST_FOR_CYK = 200  # the work is cubic, and nobody reads a larger table


@click.command("derive")
@options.files_argument("[X.l] X.g [INPUT]")
@options.input_options
@options.start_option
@click.option(
    "--limit", type=click.IntRange(0), metavar="N", help=to_say("Show at most N trees.  [default: 20; in JSON, 1000]")
)
@click.option("--cyk", is_flag=True, help=to_say("Show the CYK table of the word."))
@click.option("--ambiguous", is_flag=True, help=to_say("Find a shortest word with two trees."))
@click.option("--words", type=click.IntRange(0, 10_000), metavar="N", help=to_say("List the language up to length N."))
@click.option(
    "--random",
    "samples",
    type=click.IntRange(0),
    is_flag=False,
    flag_value=10,
    metavar="[N]",
    help=to_say("Give N sentences at random."),
)
@click.option("--seed", default=0, show_default=True, help=to_say("For --random."))
@click.option(
    "--max-length", "longest", type=click.IntRange(0, 10_000), metavar="N", help=to_say("For --ambiguous and --random.")
)
@options.effort_option
@options.picture_options
def command(
    names: tuple[str, ...],
    text: str | None,
    limit: int | None,
    cyk: bool,
    ambiguous: bool,
    words: int | None,
    samples: int | None,
    seed: int,
    longest: int | None,
    steps: int,
    form: str,
) -> None:
    """Show every tree and derivation of a word, for any grammar; or explore the language.

    \b
    Example:
      toolkit derive specs/course/expr_g1.g -e "n * n * n"
    """
    files = Files.from_names(names, text)
    lists_words = [words is not None, samples is not None]
    if [files.text is not None or files.input != "-", ambiguous, *lists_words].count(True) > 1:
        raise click.UsageError(say("choose one of an input, --ambiguous, --words and --random"))
    if form in DRAWING_FORMATS and any(lists_words):
        raise click.UsageError(say("a list of words has no drawing"))
    if cyk and (ambiguous or any(lists_words) or form in DRAWING_FORMATS):
        raise click.UsageError(say("--cyk takes an input, and has no drawing"))
    pipeline, spec = open_without_code(files)
    if ambiguous:
        _ambiguous(spec, DEFAULT_LENGTH if longest is None else longest, steps, form)
    elif words is not None:
        search = language.all_words(spec.lowered.grammar, words, steps)
        data = {"words": search.words, "checked_up_to": search.checked_up_to}
        show_page(form, lambda: view.words_page(search.words), lambda: data)
        if search.checked_up_to < words:
            message = say("The list stops at length {length}.", length=search.checked_up_to)
            tell(Diagnostic(message, help=view.limit_of(search, words), severity="warning"))
    elif samples is not None:
        sampler = Sampler(spec.lowered.grammar)
        if sampler.shortest is None:
            raise spec_error(say("The language is empty."), spec.heads[spec.written.start])
        found = sampler.sentences(samples, 4 * sampler.shortest + 12 if longest is None else longest, seed)
        show_page(form, lambda: view.words_page(found), lambda: {"words": found})
    else:
        usual_limit = 1000 if form == "json" else 20
        most = usual_limit if limit is None else limit
        sentence = read_sentence(pipeline, files.document())
        tell(*sentence.notes)
        if cyk:
            _cyk(sentence, spec, form)
        else:
            _trees(sentence, spec, most, form)


def _cyk(sentence: Sentence, spec: GrammarSpec, form: str) -> None:
    written, word = spec.lowered.grammar.without_end(), sentence.word
    if len(word) > _LONGEST_FOR_CYK:
        message = say("this input has more than {most:,} tokens", most=_LONGEST_FOR_CYK)
        help = say("without --cyk, `toolkit derive` takes longer words")
        raise InputError(Diagnostic(message, sentence.tokens[_LONGEST_FOR_CYK].span, help))
    is_changed = bool(spec.lowered.helpers) or not is_in_chomsky_form(written)
    first_only = replace(spec, written=replace(spec.written, other_starts=()))
    grammar = transformed(first_only, [Recipe.chomsky]).grammar if is_changed else written
    table = cyk_table(grammar, word)
    show_page(
        form,
        lambda: cyk_page(spec, grammar, is_changed, word, table),
        lambda: cyk_json(grammar, is_changed, word, table),
    )
    if not cyk_accepts(grammar, table):
        raise InputError(sentence.rejection(build_forest(written, word)))


def _trees(sentence: Sentence, spec: GrammarSpec, most: int, form: str) -> None:
    forest = build_forest(spec.lowered.grammar.without_end(), sentence.word)
    trees = [sentence.tree(each) for each in islice(forest.derivations(), most)]
    show_page(
        form,
        lambda: view.trees_page(sentence.word, forest.count, trees),
        lambda: view.trees_json(forest.count, trees),
    )
    if not forest.accepts:
        raise InputError(sentence.rejection(forest))


def _ambiguous(spec: GrammarSpec, longest: int, steps: int, form: str) -> None:
    grammar = spec.lowered.grammar.without_end()
    search = language.ambiguous_word(grammar, longest, steps)
    if not search.words:
        data = {"word": None, "checked_up_to": search.checked_up_to, **view.trees_json(0, [])}
        show_page(form, lambda: view.unambiguous_page(search, longest), lambda: data)
        return
    word = search.words[0]
    forest, text = build_forest(grammar, word), Document(" ".join(word))
    starts = accumulate((len(name) + 1 for name in word), initial=0)
    tokens = [
        Token(name, name, name, (text, start, start + len(name))) for name, start in zip(word, starts, strict=False)
    ]
    trees = [tree_of(each, tokens, spec.lowered.helpers) for each in islice(forest.derivations(), 2)]
    if trees[0] == trees[1]:  # they differ only in how operators share the word out, so show those too
        trees = [tree_of(each, tokens) for each in islice(forest.derivations(), 2)]

    def page() -> Iterator[Block]:
        yield Paragraph(say("The grammar is ambiguous, and no shorter word shows it."))
        yield from view.trees_page(word, forest.count, trees)

    data = {"word": word, "checked_up_to": search.checked_up_to, **view.trees_json(forest.count, trees)}
    show_page(form, page, lambda: data)
