%option noyywrap noinput nounput
%{
#include <stdlib.h>
#include "c.tab.h"
%}
%%
[0-9]+(\.[0-9]+)?   { yylval.number = atof(yytext); return NUMBER; }
[a-z]               { yylval.letter = yytext[0] - 'a'; return NAME; }
[ \t]+              ;
.|\n                return yytext[0];
