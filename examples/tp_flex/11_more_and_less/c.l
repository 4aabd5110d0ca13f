%option main
%x STRING
%%
\"                    { yymore(); BEGIN STRING; }
<STRING>[^"\\]+|\\.   yymore();
<STRING>\"            { printf("string %s\n", yytext); BEGIN INITIAL; }
=-[a-z]               { yyless(2); printf("ambiguous %s\n", yytext); }
[a-z]+                printf("name %s\n", yytext);
.|\n                  ;
