/* A calculator with variables. Each line is parsed on its own, so a mistake costs only that line. */
%language python
%{
variables = {"pi": 3.141592653589793}

def value_of(name):
    if name not in variables:
        yyerror(f"{name} has no value yet")
    return variables[name]
%}
%token NUMBER NAME
%left '+' '-'
%left '*' '/'
%precedence NEGATIVE
%right '^'
%%
line : NAME '=' expr              { variables[$NAME] = $expr }
     | expr                       { print($expr) }
     | %empty
     ;
expr : expr '+' expr              { $$ = $1 + $3 }
     | expr '-' expr              { $$ = $1 - $3 }
     | expr '*' expr              { $$ = $1 * $3 }
     | expr '/' expr              { $$ = $1 / $3 }
     | expr '^' expr              { $$ = $1 ** $3 }
     | '-' expr %prec NEGATIVE    { $$ = -$2 }
     | '(' expr ')'               { $$ = $2 }
     | NAME                       { $$ = value_of($1) }
     | NUMBER
     ;
%%
import sys

def main():
    source = yyin
    while True:
        if source.isatty():
            print("> ", end="", flush=True)
        line = source.readline()
        if not line:
            return
        yy_scan_string(line)
        try:
            yyparse()
        except (ArithmeticError, ValueError) as error:
            print("error:", error, file=sys.stderr)
