/* The words of a calculator: one expression on each line. */
%language python
DIGITS  [0-9]+

%%
{DIGITS}              { yylval = int(yytext); return NUM }
{DIGITS}?\.{DIGITS}   { yylval = float(yytext); return NUM }
[-+*/^()\n]           return yytext
[ \t]+                ;
