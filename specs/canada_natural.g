/* canAda as one would think it: left recursion, common prefixes, and one rule for expressions.
   The toolkit makes it LL(1) by itself. Labels, %drop and %collapse make its trees abstract. */
%token IDENT ENTIER CARACTERE

%left       "or"
%left       "and"
%precedence "not"
%nonassoc   '=' "/="
%nonassoc   '<' "<=" '>' ">="
%left       '+' '-'
%left       '*' '/' "rem"
%precedence NEGATIVE
%left       '.'

%drop
%collapse expr acces type
%%

fichier : "with" "Ada.Text_IO" ';' "use" "Ada.Text_IO" ';' "procedure" IDENT "is" body ;
body    : decl* "begin" instr+ "end" IDENT? ';' ;

decl    : "type" IDENT ';'                                          -> forward_type
        | "type" IDENT "is" "access" IDENT ';'                      -> access_type
        | "type" IDENT "is" "record" champs+ "end" "record" ';'     -> record_type
        | IDENT+ % ',' ':' type (":=" expr)? ';'                    -> variables
        | "procedure" IDENT params? "is" body                       -> procedure
        | "function" IDENT params? "return" type "is" body          -> function
        ;
champs  : IDENT+ % ',' ':' type ';' ;
type    : IDENT | "access" IDENT ;
params  : '(' param+ % ';' ')' ;
param   : IDENT+ % ',' ':' ("in" "out"?)? type ;

instr   : acces ":=" expr ';'                                       -> assignment
        | IDENT ('(' expr+ % ',' ')')? ';'                          -> procedure_call
        | "return" expr? ';'                                        -> return
        | "begin" instr+ "end" ';'                                  -> block
        | "if" expr "then" instr+ ("elsif" expr "then" instr+)*
          ("else" instr+)? "end" "if" ';'                           -> if
        | "for" IDENT "in" "reverse"? expr ".." expr
          "loop" instr+ "end" "loop" ';'                            -> for
        | "while" expr "loop" instr+ "end" "loop" ';'               -> while
        ;

acces   : IDENT
        | expr '.' IDENT                                            -> field
        ;
expr    : expr "or" "else"? expr                                    -> binary
        | expr "and" "then"? expr                                   -> binary
        | "not" expr                                                -> unary
        | expr ('=' | "/=" | '<' | "<=" | '>' | ">=") expr          -> binary
        | expr ('+' | '-' | '*' | '/' | "rem") expr                 -> binary
        | '-' expr %prec NEGATIVE                                   -> unary
        | IDENT '(' expr+ % ',' ')'                                 -> call
        | "character'val" '(' expr ')'                              -> character_val
        | "new" IDENT                                               -> new
        | '(' expr ')'
        | acces | ENTIER | CARACTERE | "true" | "false" | "null"
        ;
