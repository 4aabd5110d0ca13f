/* JSON (RFC 8259). The actions build the same values as Python's json module. */
%language python
%{
import re

ESCAPES = {"b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t"}

def unescape(string):
    def character(escape):
        code = escape[1]
        return chr(int(code[1:], 16)) if len(code) > 1 else ESCAPES.get(code, code)

    text = re.sub(r"\\(u....|.)", character, string[1:-1])
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")  # joins surrogate pairs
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
