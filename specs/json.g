/* JSON (RFC 8259). The actions build the same values as Python's json module. */
%language python
%{
import json  # only to unescape a string with a backslash
%}
%token STRING NUMBER
%%
value  : STRING                 { $$ = json.loads($1) if "\\" in $1 else $1[1:-1] }
       | NUMBER                 { $$ = float($1) if "." in $1 or "e" in $1 or "E" in $1 else int($1) }
       | '{' member* % ',' '}'  { $$ = dict($2) }
       | '[' value* % ',' ']'   { $$ = $2 }
       | "true"                 { $$ = True }
       | "false"                { $$ = False }
       | "null"                 { $$ = None }
       ;
member : STRING ':' value       { $$ = json.loads($1) if "\\" in $1 else $1[1:-1], $3 }
       ;
