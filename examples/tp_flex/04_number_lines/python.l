%language python
%{
number = 0
%}
%%
.*\n?   { number += 1; print(f"{number:3}|{yytext}", end="") }
