%language python
%x COMMENTAIRE
%{
depth = first_line = 0
%}
%%
"/*"          { depth = 1; first_line = yylineno; BEGIN COMMENTAIRE }
\n            ECHO;
<COMMENTAIRE>{
    "/*"      depth += 1
    "*/"      {
        depth -= 1
        if depth == 0:
            BEGIN INITIAL
    }
    .|\n      ;
    <<EOF>>   { print(f"\nthe comment of line {first_line} is never closed"); yyterminate() }
}
