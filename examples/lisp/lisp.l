%language python
%%
[ \t\n]+|;.*      ;
[()']             return yytext
-?[0-9]+          { yylval = int(yytext); return NUMBER }
[^ \t\n()';]+     { yylval = yytext.lower(); return SYMBOL }
