/* The words of the calculator. Run it with:  toolkit run calculator.l calculator.g */
%language python
%%
[0-9]+            { yylval = int(yytext); return NUMBER }
[0-9]*\.[0-9]+    { yylval = float(yytext); return NUMBER }
[A-Za-z_][A-Za-z_0-9]*   return NAME
[-+*/^()=]        return yytext
[ \t\n]+          ;
