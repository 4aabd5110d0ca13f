%option main lex-compat
PAIR ab
%%
c?{PAIR}+   printf("[%s %d]", yytext, yylineno);
[01]a?{2}   printf("<%s>", yytext);
