"""A transformed grammar, and the stages that led to it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from toolkit.grammar.model import Grammar
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import translated
from toolkit.text.wording import visible
from toolkit.views.blocks import Block, Heading, Listing, Paragraph
from toolkit.views.grammar_file import grammar_json, grammar_lines
from toolkit.workbench.transforms.recipes import Stage


def transform_file(spec: GrammarSpec, stages: list[Stage], remarks: list[str]) -> Iterator[str]:
    """Only the last stage is not a comment, so the whole is still a .g file."""
    for stage in stages[:-1]:
        yield from (f"// {line}" for line in [translated(stage.title), *grammar_lines(stage.grammar, spec)])
        yield ""
    if len(stages) > 1:
        yield f"// {visible(translated(stages[-1].title))}"
    yield from (f"// {visible(line)}" for line in remarks)
    yield from grammar_lines(stages[-1].grammar, spec)


def transform_page(spec: GrammarSpec, stages: list[Stage], remarks: list[str]) -> Iterator[Block]:
    for stage in stages:
        if len(stages) > 1:
            yield Heading(translated(stage.title))
        yield Listing(grammar_lines(stage.grammar, spec))
    yield from map(Paragraph, remarks)


def transform_json(spec: GrammarSpec, stages: list[Stage], is_ll1: bool) -> dict[str, Any]:
    def described(grammar: Grammar) -> dict[str, Any]:
        return {**grammar_json(grammar), "text": "\n".join(grammar_lines(grammar, spec)) + "\n"}

    data = {**described(stages[-1].grammar), "ll1": is_ll1}
    if len(stages) > 1:
        data["steps"] = [{"title": stage.title, **described(stage.grammar)} for stage in stages]
    return data
