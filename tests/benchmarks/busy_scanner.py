"""One scanner for the toolkit and for PLY, as people write it: a `^` rule, a dictionary of keywords, and a counter."""

import re

from ply import lex

WORDS = "begin else elsif end for function if in is loop procedure record return then type while"
KEYWORDS = {word: word.upper() for word in WORDS.split()}

SPEC = rf"""%language python
%{{
KEYWORDS = {KEYWORDS}
lines = 0
%}}
%%
^#.*              return DIRECTIVE
[a-zA-Z][a-zA-Z0-9_]*  return KEYWORDS.get(yytext, "NAME")
[0-9]+            return NUMBER
"--".*            ;
\n                lines += 1
[ \t]+            ;
.                 return yytext
"""


class Rules:
    tokens = ("DIRECTIVE", "NAME", "NUMBER", *KEYWORDS.values())
    literals = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"
    t_ignore = " \t"
    t_ignore_comment = r"--.*"
    t_DIRECTIVE = r"^\#.*"
    t_NUMBER = r"[0-9]+"

    def t_NAME(self, token):
        r"[a-zA-Z][a-zA-Z0-9_]*"
        token.type = KEYWORDS.get(token.value, "NAME")
        return token

    def t_newline(self, token):
        r"\n"
        token.lexer.lineno += 1

    def t_error(self, token):
        raise ValueError(token)


LEXER = lex.lex(module=Rules(), reflags=re.VERBOSE | re.MULTILINE)


def ply_tokens(text):
    LEXER.input(text)
    return iter(LEXER.token, None)


def with_directives(text):
    return text.replace("\nprocedure", "\n#pragma inline\nprocedure")
