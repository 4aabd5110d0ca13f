%language python
%token NUM
%%
sum  : sum '+' term  { $$ = $1 + $3 }
     | term
     ;
term : NUM
     | '(' sum ')'   { $$ = $2 }
     ;
