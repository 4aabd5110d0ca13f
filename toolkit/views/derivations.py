"""The trees and derivations of a word, lists of words, and the outcome of a search among them."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from toolkit.grammar.derivations import forms
from toolkit.grammar.words import Search
from toolkit.runtime.trees.tree import Tree
from toolkit.text.catalogue import say
from toolkit.views.blocks import Block, Grid, Heading, Listing, Paragraph

_MOST_NODES = 200  # a derivation is quadratic in the size of its tree


def spelt(word: Sequence[str]) -> str:
    return " ".join(word) or "ε"


def _derivations(tree: Tree) -> dict[str, list[list[str]]] | None:
    if sum(1 for item in tree.walk() if isinstance(item, Tree)) > _MOST_NODES:
        return None
    return {"leftmost": list(forms(tree, leftmost=True)), "rightmost": list(forms(tree, leftmost=False))}


def trees_json(count: int | None, trees: list[Tree]) -> dict[str, Any]:
    return {
        "count": "infinite" if count is None else count,
        "trees": trees,
        "derivations": list(map(_derivations, trees)),
    }


def trees_page(word: Sequence[str], count: int | None, trees: list[Tree]) -> Iterator[Block]:
    shown = spelt(word if len(word) <= 40 else [*word[:40], "…"])
    if count is None:
        yield Paragraph(say("{word} has infinitely many trees: a nonterminal derives itself.", word=shown))
    elif count > 1:
        yield Paragraph(say("{word} has {count} trees.", word=shown, count=count))
    elif count == 1:
        yield Paragraph(say("{word} has 1 tree.", word=shown))
    else:
        yield Paragraph(say("{word} has no tree: it is not in the language.", word=shown))
    if count != len(trees):
        yield Paragraph(say("Only the smallest are shown; --limit, now {count}, sets how many.", count=len(trees)))
    for number, tree in enumerate(trees, 1):
        yield Heading(say("Tree") if count == 1 else say("Tree {number}", number=number))
        yield tree
        if both := _derivations(tree):
            start, *steps = zip(both["leftmost"], both["rightmost"], strict=True)
            rows = [[spelt(form) for form in start]]
            rows += [[f"⇒ {spelt(form)}" for form in step] for step in steps]
            yield Grid([say("leftmost derivation"), say("rightmost derivation")], rows)
        else:
            yield Paragraph(say("Its derivations are left out: they have more than {count} steps.", count=_MOST_NODES))


def words_page(words: list[list[str]]) -> Iterator[Block]:
    yield Listing(list(map(spelt, words)))


def limit_of(search: Search, longest: int) -> str:
    """Why a search went no further."""
    if search.checked_up_to < longest:
        return say("The search reached its limit there; --effort raises it.")
    return say("Longer words were not tried; --max-length sets how far to go.")


def unambiguous_page(search: Search, longest: int) -> Iterator[Block]:
    yield Paragraph(say("No word up to length {length} has two trees.", length=search.checked_up_to))
    yield Paragraph(limit_of(search, longest))


def comparison_json(search: Search, names: Sequence[str], renaming: Mapping[str, str]) -> dict[str, Any]:
    data = {
        "witness": search.words[0] if search.words else None,
        "only_in": names[search.side] if search.words else None,
        "checked_up_to": search.checked_up_to,
    }
    return {**data, "rename": renaming} if renaming else data


def comparison_page(
    search: Search, names: Sequence[str], longest: int, renaming: Mapping[str, str], is_exact: bool
) -> Iterator[Block]:
    if search.words:
        has, lacks = names[search.side], names[1 - search.side]
        words = say(
            "The languages differ. A shortest word that {has} generates, and {lacks} does not:", has=has, lacks=lacks
        )
        yield Paragraph(words)
        yield from words_page(search.words)
        if renaming:
            yield Paragraph(say("Only the names of terminals seem to differ. To match them, add:"))
            yield Listing([" ".join("--rename " + shlex.quote(f"{old}={new}") for old, new in renaming.items())])
    elif is_exact:
        yield Paragraph(say("The languages are the same."))
    else:
        yield Paragraph(say("The languages are the same up to length {length}.", length=search.checked_up_to))
        yield Paragraph(limit_of(search, longest))
    if is_exact:
        yield Paragraph(say("Both are regular, so this is exact: it holds for words of any length."))
