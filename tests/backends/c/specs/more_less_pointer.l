%option main yylineno pointer
%x AGAIN
%{
#define SHOW(tag) (printf("[%s %d %d:", tag, yylineno, yyleng), fwrite(yytext, 1, (size_t) yyleng, stdout), putchar(93))
%}
%%
a+        yymore();
b\n?b*    { SHOW("b"); yyless(yyleng - (yyleng > 1)); SHOW("less"); }
c[^c]{2}  { yyless(0); BEGIN AGAIN; }
<AGAIN>.  { SHOW("again"); BEGIN 0; }
d/\n*x    SHOW("context");
^[01]+    SHOW("first");
[01]$     SHOW("last");
x         { yytext[0] = 'X'; ECHO; }
