/* A calculator. It prints the value of each line as soon as the line ends. */
%language python
%token NUM
%%
lines  : line+ % '\n' ;
line   : expr                     { print($1) }
       | %empty
       ;
expr   : term (('+' | '-') term)* {
           for operator, value in $2:
               $$ = $$ + value if operator == "+" else $$ - value
         }
       ;
term   : factor (('*' | '/') factor)* {
           for operator, value in $2:
               if operator == "/" and value == 0:
                   yyerror("division by zero")
               $$ = $$ * value if operator == "*" else $$ / value
         }
       ;
factor : '-' factor               { $$ = -$2 }
       | atom ('^' factor)?       { if $2: $$ = $1 ** $2[1] }
       ;
atom   : NUM
       | '(' expr ')'             { $$ = $2 }
       ;
