"""A list of tokens, written as they come."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from toolkit.runtime.tokens import Token


def token_lines(tokens: Iterable[Token]) -> Iterator[str]:
    return (token.pretty() for token in tokens)


def token_json_lines(tokens: Iterable[Token]) -> Iterator[str]:
    """Nothing is given until all the tokens are known, so an error never leaves half a document."""
    yield "[" + ",\n ".join([token.to_json() for token in tokens]) + "]"
