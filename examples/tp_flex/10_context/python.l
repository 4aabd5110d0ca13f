%language python
%%
^#.*\n          ;
[ \t]+$         ;
[a-z]+/" "*\(   print(f"[{yytext}]", end="")
[a-z]+          ECHO
