%{
#include <math.h>
#include <stdio.h>
int yylex(void);
static double variables[26];
static int line = 1;
static void yyerror(const char *message) { (void) message; printf("line %d: error\n", line); }
%}
%union { double number; int letter; }
%token <number> NUMBER
%token <letter> NAME
%type <number> expr
%left '+' '-'
%left '*' '/'
%precedence NEGATIVE
%right '^'
%%
lines : %empty
      | lines line               { line++; }
      ;
line  : '\n'
      | expr '\n'                { printf("%g\n", $1); }
      | NAME '=' expr '\n'       { variables[$1] = $3; }
      | error '\n'               { yyerrok; }
      ;
expr  : expr '+' expr            { $$ = $1 + $3; }
      | expr '-' expr            { $$ = $1 - $3; }
      | expr '*' expr            { $$ = $1 * $3; }
      | expr '/' expr            { if ($3 == 0) { yyerror("division by zero"); YYERROR; } $$ = $1 / $3; }
      | expr '^' expr            { $$ = pow($1, $3); }
      | '-' expr %prec NEGATIVE  { $$ = -$2; }
      | '(' expr ')'             { $$ = $2; }
      | NAME                     { $$ = variables[$1]; }
      | NUMBER
      ;
%%
int main(void) { return yyparse(); }
