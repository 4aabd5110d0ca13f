%language python
%x STRING
%%
\"                    { yymore(); BEGIN STRING }
<STRING>[^"\\]+|\\.   yymore()
<STRING>\"            { print("string", yytext); BEGIN INITIAL }
=-[a-z]               { yyless(2); print("ambiguous", yytext) }
[a-z]+                print("name", yytext)
.|\n                  ;
