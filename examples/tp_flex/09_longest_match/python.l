%language python
DIGIT    [0-9]
LETTER   [A-Za-z_]
%%
if|then|else                  print("keyword", yytext)
{LETTER}({LETTER}|{DIGIT})*   print("identifier", yytext)
{DIGIT}+                      print("integer", yytext)
{DIGIT}+\.{DIGIT}+            print("real", yytext)
"<"|"<="|"="                  print("operator", yytext)
[ \t\n]+                      ;
.                             print("unknown", yytext)
