%language python
%{
variables = {}
line = 1

def yyerror(message):
    print(f"line {line}: error")
%}
%token NUMBER NAME
%left '+' '-'
%left '*' '/'
%precedence NEGATIVE
%right '^'
%%
lines : %empty
      | lines line               { line += 1 }
      ;
line  : '\n'
      | expr '\n'                { print(f"{$1:g}") }
      | NAME '=' expr '\n'       { variables[$1] = $3 }
      | error '\n'               { yyerrok }
      ;
expr  : expr '+' expr            { $$ = $1 + $3 }
      | expr '-' expr            { $$ = $1 - $3 }
      | expr '*' expr            { $$ = $1 * $3 }
      | expr '/' expr            {
            if $3 == 0:
                yyerror("division by zero")
                YYERROR
            $$ = $1 / $3
        }
      | expr '^' expr            { $$ = $1 ** $3 }
      | '-' expr %prec NEGATIVE  { $$ = -$2 }
      | '(' expr ')'             { $$ = $2 }
      | NAME                     { $$ = variables.get($1, 0) }
      | NUMBER
      ;
