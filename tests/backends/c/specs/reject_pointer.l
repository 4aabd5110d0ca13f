%option main pointer
%{
#ifndef __cplusplus
#define yyinput input
#endif
#define SHOW(tag) (printf("[%s %d %d:", tag, yylineno, yyleng), fwrite(yytext, 1, (size_t) yyleng, stdout), putchar(93))
%}
%%
a         |
ab        |
[ab]+     { SHOW("ab"); REJECT; }
ab*       { SHOW("star"); if (yyleng > 1) REJECT; }
c/[abd]   { SHOW("context"); REJECT; }
x         yymore();
0.        { int c = yyinput(); if (c) { unput(c); REJECT; } }
[^ \n]{3} { SHOW("three"); REJECT }
