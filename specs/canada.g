/* canAda, a small subset of Ada. The grammar is LL(1) as it stands: one token always decides. */
%token IDENT ENTIER CARACTERE
%%

/* Programs and declarations */

fichier     : "with" "Ada.Text_IO" ';' "use" "Ada.Text_IO" ';' "procedure" IDENT "is" body ;
body        : decl* "begin" instr+ "end" IDENT? ';' ;

decl        : "type" IDENT ("is" definition)? ';'
            | IDENT+ % ',' ':' type (":=" expr)? ';'
            | "procedure" IDENT params? "is" body
            | "function" IDENT params? "return" type "is" body
            ;
definition  : "access" IDENT
            | "record" champs+ "end" "record"
            ;
champs      : IDENT+ % ',' ':' type ';' ;
type        : IDENT | "access" IDENT ;
params      : '(' param+ % ';' ')' ;
param       : IDENT+ % ',' ':' ("in" "out"?)? type ;

/* Instructions. An assignment and a call both start with a name, so the name is factored out, and
   after_name makes the choice. Only a name or a field can be assigned. */

instr       : IDENT after_name
            | atom field+ assignment
            | "return" expr? ';'
            | "begin" instr+ "end" ';'
            | "if" expr "then" instr+ ("elsif" expr "then" instr+)* ("else" instr+)? "end" "if" ';'
            | "for" IDENT "in" "reverse"? expr ".." expr "loop" instr+ "end" "loop" ';'
            | "while" expr "loop" instr+ "end" "loop" ';'
            ;
after_name  : ';'                                   /* P;                     */
            | field* assignment                     /* X := 1;    X.F := 1;   */
            | arguments (';' | field+ assignment)   /* P(1);      F(1).G := 2; */
            ;
assignment  : ":=" expr ';' ;

/* Expressions: one rule for each level of precedence, loosest first. A repetition stands for operators
   that associate to the left, an option for those that do not associate. */

expr        : conjunction ("or" "else"? conjunction)* ;
conjunction : negation ("and" "then"? negation)* ;
negation    : "not" negation | equality ;
equality    : comparison (('=' | "/=") ("not" negation | comparison))? ;
comparison  : sum (('<' | "<=" | '>' | ">=") sum)? ;
sum         : product (('+' | '-') product)* ;
product     : factor (('*' | '/' | "rem") factor)* ;
factor      : '-' factor
            | IDENT arguments? field*
            | atom field*
            ;
atom        : ENTIER | CARACTERE | "true" | "false" | "null"
            | '(' expr ')'
            | "new" IDENT
            | "character'val" '(' expr ')'
            ;
arguments   : '(' expr+ % ',' ')' ;
field       : '.' IDENT ;
