"""Seeded single-token mutations of the canAda programs, and how well recovery copes with them."""

import random

import toolkit
from tests.support import ROOT, SPECS

PROGRAMS = sorted((ROOT / "examples/canada/programs").glob("*.adb"))


def canada_parser(grammar):
    return toolkit.load_parser(SPECS / grammar, lexer=SPECS / "canada.l")


def mutations(seed=0):
    """A token is deleted, or replaced by a random one, or gets one before it. Gives the text and the line."""
    rng, lexer = random.Random(seed), toolkit.load_lexer(SPECS / "canada.l")
    programs = [(text, list(lexer.tokens(text))) for text in (path.read_text() for path in PROGRAMS)]
    samples = sorted({token.kind: token.text for _, tokens in programs for token in tokens}.values())
    while True:
        text, tokens = rng.choice(programs)
        token, other = rng.choice(tokens), rng.choice(samples)
        middle = rng.choice(["", other, f"{other} {token.text}"])
        yield f"{text[: token.span.start]} {middle} {text[token.span.end :]}", token.line


def errors(parser, text):
    try:
        parser.parse(text)
    except toolkit.InputError as error:
        return error.diagnostics
    return []


def recovery_rates(parser, count):
    """Among `count` invalid mutants: the share with exactly one error, and with its first within a line of the slip."""
    single = near = seen = 0
    for text, line in mutations():
        if found := errors(parser, text):
            single += len(found) == 1
            near += abs(found[0].line - line) <= 1
            if (seen := seen + 1) == count:
                return single / count, near / count
