%option main
DIGIT    [0-9]
LETTER   [A-Za-z_]
%%
if|then|else                  printf("keyword %s\n", yytext);
{LETTER}({LETTER}|{DIGIT})*   printf("identifier %s\n", yytext);
{DIGIT}+                      printf("integer %s\n", yytext);
{DIGIT}+\.{DIGIT}+            printf("real %s\n", yytext);
"<"|"<="|"="                  printf("operator %s\n", yytext);
[ \t\n]+                      ;
.                             printf("unknown %s\n", yytext);
