%%
[A-Za-z][A-Za-z0-9]*   return NAME;
[0-9]+                 return NUMBER;
[-+*/()=;\n]           return yytext;
[ \t]+                 ;
