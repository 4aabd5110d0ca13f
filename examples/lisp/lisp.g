/* The reader: a number is an int, a symbol a str, and a list a list. */
%language python
%token NUMBER SYMBOL
%%
program : form* ;
form    : NUMBER
        | SYMBOL
        | '(' form* ')'   { $$ = $2 }
        | '\'' form       { $$ = ["quote", $2] }
        ;
