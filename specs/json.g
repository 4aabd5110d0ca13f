/* JSON (RFC 8259). The actions build the same values as Python's json module. */
%language python
%{
import re

ESCAPES = {"b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t"}
ESCAPE = re.compile(r"\\(u[dD][89abAB]..\\u[dD][c-fC-F]..|u....|.)")  # a surrogate pair is one character

def character(escape):
    code = escape[1]
    if len(code) == 1:
        return ESCAPES.get(code, code)
    return chr(int(code[1:], 16)) if len(code) == 5 else bytes.fromhex(code[1:5] + code[7:]).decode("utf-16-be")

def unescape(string):
    return ESCAPE.sub(character, string[1:-1])
%}
%token STRING NUMBER
%%
value  : STRING                 { $$ = unescape($1) if "\\" in $1 else $1[1:-1] }
       | NUMBER                 { $$ = float($1) if "." in $1 or "e" in $1 or "E" in $1 else int($1) }
       | '{' member* % ',' '}'  { $$ = dict($2) }
       | '[' value* % ',' ']'   { $$ = $2 }
       | "true"                 { $$ = True }
       | "false"                { $$ = False }
       | "null"                 { $$ = None }
       ;
member : STRING ':' value       { $$ = unescape($1) if "\\" in $1 else $1[1:-1], $3 }
       ;
