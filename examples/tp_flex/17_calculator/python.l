%language python
%%
[0-9]+(\.[0-9]+)?   { yylval = float(yytext); return NUMBER }
[a-z]               return NAME
[ \t]+              ;
.|\n                return yytext
