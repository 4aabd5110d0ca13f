%option main
%{
int number;
%}
%%
.*\n?   printf("%3d|%s", ++number, yytext);
