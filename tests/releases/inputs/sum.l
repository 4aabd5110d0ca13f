%language python
%%
[0-9]+   { yylval = int(yytext); return NUM }
[+()]    return yytext
[ \n]+   ;
