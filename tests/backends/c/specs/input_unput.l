%option main yylineno
%{
#ifdef __cplusplus
#define input yyinput
#endif
%}
%%
"#"     { int c; while ((c = input()) != '\n' && c > 0) putchar('*'); printf("[%s %d]", c ? yytext : "", yylineno); }
a+b     { int n = yyleng; unput(')'); while (n--) unput('y'); unput('\n'); }
c       { int c = input(); if (c) unput(c); printf("[%d %d]", c, yylineno); }
d{1,2}  { int n; for (n = 0; n < 50; n++) unput('z'); }
^y+     printf("<%d %d>", yyleng, yylineno);
z+      printf("%d", yyleng);
