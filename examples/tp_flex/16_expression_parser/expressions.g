%{
from math import prod
%}
%token NUM
%%
lines : (e '\n' { print($1) })* ;
e     : t ('+' t { $$ = $2 } | '-' t { $$ = -$2 })*   { $$ = $1 + sum($2) } ;
t     : f+ % '*'                                      { $$ = prod($1) } ;
f     : NUM | '(' e ')'                               { $$ = $2 } ;
%%
# It takes the place of the scanner's main(), which parses by hand.
def main():
    return yyparse()
