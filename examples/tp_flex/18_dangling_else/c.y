%{
#include <stdio.h>
int yylex(void);
static void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}
%token IF NAME
/* A rule that ends with `then` ranks below `else`, so `else` is shifted. */
%precedence THEN
%precedence ELSE
%%
program   : %empty
          | program statement ';'                      { printf("\n"); }
          ;
statement : NAME                                       { printf("%c", $1); }
          | test THEN statement                        { printf("]"); }
          | test THEN statement ELSE { printf(" else "); } statement   { printf("]"); }
          ;
test      : IF NAME                                    { printf("[if %c then ", $2); }
          ;
%%
int main(void) { return yyparse(); }
