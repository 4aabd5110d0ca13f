/* No action is needed: labels, %drop and %collapse give the tree that the compiler wants. */
%token NAME NUMBER
%left '+' '-'
%left '*' '/'
%precedence NEGATIVE
%drop '(' ')' ';' '\n' '=' '+' '-' '*' '/'
%collapse expr
%%
program : assign? ((';' | '\n') assign?)* ;
assign  : NAME '=' expr ;
expr    : expr '+' expr             -> add
        | expr '-' expr             -> subtract
        | expr '*' expr             -> multiply
        | expr '/' expr             -> divide
        | '-' expr %prec NEGATIVE   -> negate
        | '(' expr ')'
        | NAME
        | NUMBER
        ;
