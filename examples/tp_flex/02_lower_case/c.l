%option main
%{
#include <ctype.h>
%}
%%
[[:upper:]]   putchar(tolower(yytext[0]));
