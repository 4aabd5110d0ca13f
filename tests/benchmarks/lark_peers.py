"""Lark in its fastest documented style: LALR, the basic lexer, no positions, and a transformer that runs inline."""

import json

import lark_cython
import lark_rust
from lark import Lark, Transformer

PLUGINS = {"Lark": {}, "lark-cython": lark_cython.plugins, "lark-rust": lark_rust.plugins}
JSON = r"""
?value: STRING -> string | NUMBER -> number | "true" -> true | "false" -> false | "null" -> null
      | "{" (member ("," member)*)? "}" -> object | "[" (value ("," value)*)? "]" -> array
member: STRING ":" value
STRING: /"[^"\\\x00-\x1f]*(?:\\(?:["\\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\x00-\x1f]*)*"/
NUMBER: /-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?/
%ignore /[ \t\r\n]+/
"""


class Values(Transformer):
    def string(self, items):
        text = items[0].value
        return json.loads(text) if "\\" in text else text[1:-1]

    def number(self, items):
        text = items[0].value
        return float(text) if "." in text or "e" in text or "E" in text else int(text)

    def member(self, items):
        text = items[0].value
        return json.loads(text) if "\\" in text else text[1:-1], items[1]

    def true(self, items):
        return True

    def false(self, items):
        return False

    def null(self, items):
        return None

    array, object = list, dict


def lark(grammar, peer, **options):
    return Lark(grammar, parser="lalr", lexer="basic", maybe_placeholders=False, _plugins=PLUGINS[peer], **options)


def json_parser(peer):
    return lark(JSON, peer, start="value", transformer=Values())
