"""A table that a scanner and a grammar share by importing it, so that neither's code shows the link."""

TYPES = set()


def declare(name):
    TYPES.symmetric_difference_update({name})


def is_type(name):
    return name in TYPES
