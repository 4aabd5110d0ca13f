%language python
%token IF NAME
/* A rule that ends with `then` ranks below `else`, so `else` is shifted. */
%precedence THEN
%precedence ELSE
%%
program   : %empty
          | program statement ';'                   { print($2) }
          ;
statement : NAME
          | IF NAME THEN statement                  { $$ = f"[if {$2} then {$4}]" }
          | IF NAME THEN statement ELSE statement   { $$ = f"[if {$2} then {$4} else {$6}]" }
          ;
