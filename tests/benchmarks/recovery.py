"""Prints how well recovery copes with one slip: python -m tests.benchmarks.recovery"""

from tests.support.mutations import canada_parser, recovery_rates

for grammar in ("canada.g", "canada_natural.g"):
    single, near = recovery_rates(canada_parser(grammar), 3000)
    print(f"{grammar:<18} exactly one error: {single:.1%}   within one line: {near:.1%}")
