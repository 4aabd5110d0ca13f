%language python
%%
if        return IF
then      return THEN
else      return ELSE
[a-z]     return NAME
[ \t\n]+  ;
.         return yytext
