%language python
%%
[[:upper:]]   print(yytext.lower(), end="")
