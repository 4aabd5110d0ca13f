/* A first attempt at an LL(1) grammar for canAda. It has 29 conflicting cells: compare with canada.g. */
%token IDENT ENTIER CARACTERE
%%
fichier    : "with" "Ada.Text_IO" ';' "use" "Ada.Text_IO" ';'
             "procedure" IDENT "is" decl* "begin" instr+ "end" IDENT? ';' ;
decl       : "type" IDENT decl1
           | IDENT+ % ',' ':' type (":=" expr)? ';'
           | "procedure" IDENT params? "is" decl* "begin" instr+ "end" IDENT? ';'
           | "function" IDENT params? "return" type "is" decl* "begin" instr+ "end" IDENT? ';' ;
decl1      : ';' | "is" decl2 ;
decl2      : "access" IDENT ';' | "record" champs+ "end" "record" ';' ;
champs     : IDENT+ % ',' ':' type ';' ;
type       : IDENT ;
params     : '(' param+ % ';' ')' ;
param      : IDENT+ % ',' ':' mode? type ;
mode       : "in" mode1 ;
mode1      : "out" | %empty ;
expr       : ENTIER expr1 | CARACTERE expr1 | "true" expr1 | "false" expr1 | "null" expr1
           | '(' expr ')' expr1 | acces expr1 | "not" expr expr1 | '-' expr expr1
           | "new" IDENT expr1 | IDENT '(' expr+ % ',' ')' expr1
           | "character" '\'' "val" '(' expr ')' expr1 ;
expr1      : operateur expr expr1 | %empty ;
instr      : acces ":=" expr ';' | IDENT instr1 | "return" expr? ';' | "begin" instr+ "end" ';'
           | "if" expr "then" instr+ ("elsif" expr "then" instr+)* ("else" instr+)? "end" "if" ';'
           | "for" IDENT "in" "reverse"? expr ".." expr "loop" instr+ "end" "loop" ';'
           | "while" expr "loop" instr+ "end" "loop" ';' ;
instr1     : ';' | '(' expr+ % ',' ')' ';' ;
operateur  : '=' | '/' operateur1 | '<' operateur1 | '>' operateur1 | '+' | '-' | '*' | "rem" ;
operateur1 : '=' | %empty ;
acces      : ENTIER expr1 '.' IDENT acces1 | CARACTERE expr1 '.' IDENT acces1
           | "true" expr1 '.' IDENT acces1 | "false" expr1 '.' IDENT acces1
           | "null" expr1 '.' IDENT acces1 | '(' expr ')' expr1 '.' IDENT acces1
           | "not" expr expr1 '.' IDENT acces1 | '-' expr expr1 '.' IDENT acces1
           | "new" IDENT expr1 '.' IDENT acces1 | IDENT acces2
           | "character" '\'' "val" '(' expr ')' expr1 '.' IDENT acces1 ;
acces1     : expr1 '.' IDENT acces1 | %empty ;
acces2     : '(' expr+ % ',' ')' expr1 '.' IDENT acces1 | acces1 ;
