"""JSON in PLY's fastest style: string rules, literals and ignored blanks, so that its lexer calls no function."""

import json

from ply import lex, yacc


class Json:
    tokens = ("STRING", "NUMBER", "TRUE", "FALSE", "NULL")
    literals = "{}[]:,"
    t_ignore = " \t\r\n"
    t_STRING = r'"[^"\\\x00-\x1f]*(?:\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\x00-\x1f]*)*"'
    t_NUMBER = r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"
    t_TRUE, t_FALSE, t_NULL = "true", "false", "null"
    start = "value"

    def t_error(self, token):
        raise ValueError(token)

    def p_error(self, token):
        raise ValueError(token)

    def p_string(self, p):
        "value : STRING"
        text = p[1]
        p[0] = json.loads(text) if "\\" in text else text[1:-1]

    def p_number(self, p):
        "value : NUMBER"
        text = p[1]
        p[0] = float(text) if "." in text or "e" in text or "E" in text else int(text)

    def p_constant(self, p):
        """value : TRUE
        | FALSE
        | NULL"""
        p[0] = CONSTANTS[p[1]]

    def p_container(self, p):
        """value : '{' members '}'
        | '[' items ']'"""
        p[0] = p[2]

    def p_empty(self, p):
        """value : '{' '}'
        | '[' ']'"""
        p[0] = {} if p[1] == "{" else []

    def p_first_item(self, p):
        "items : value"
        p[0] = [p[1]]

    def p_next_item(self, p):
        "items : items ',' value"
        items = p[0] = p[1]
        items.append(p[3])

    def p_first_member(self, p):
        "members : STRING ':' value"
        key = p[1]
        p[0] = {json.loads(key) if "\\" in key else key[1:-1]: p[3]}

    def p_next_member(self, p):
        "members : members ',' STRING ':' value"
        members = p[0] = p[1]
        key = p[3]
        members[json.loads(key) if "\\" in key else key[1:-1]] = p[5]


CONSTANTS = {"true": True, "false": False, "null": None}
LEXER = lex.lex(module=Json())
PARSER = yacc.yacc(module=Json(), debug=False, write_tables=False)


def parse(text):
    return PARSER.parse(text, lexer=LEXER)


def tokens(text):
    LEXER.input(text)
    return iter(LEXER.token, None)
