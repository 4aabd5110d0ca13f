%option main yylineno
%x COMMENTAIRE
%{
int depth, first_line;
%}
%%
"/*"          { depth = 1; first_line = yylineno; BEGIN COMMENTAIRE; }
\n            ECHO;
<COMMENTAIRE>{
    "/*"      depth++;
    "*/"      { if (--depth == 0) BEGIN INITIAL; }
    .|\n      ;
    <<EOF>>   { printf("\nthe comment of line %d is never closed\n", first_line); yyterminate(); }
}
