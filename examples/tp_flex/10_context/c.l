%option main
%%
^#.*\n          ;
[ \t]+$         ;
[a-z]+/" "*\(   printf("[%s]", yytext);
[a-z]+          ECHO;
