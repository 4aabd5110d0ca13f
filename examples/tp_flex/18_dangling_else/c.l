%option noyywrap noinput nounput
%{
#include "c.tab.h"
%}
%%
if        return IF;
then      return THEN;
else      return ELSE;
[a-z]     { yylval = yytext[0]; return NAME; }
[ \t\n]+  ;
.         return yytext[0];
