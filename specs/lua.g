/* Lua 5.4: the rules of the reference manual, section 9, in its order. Its {x} is x* here, and its [x] is x?. */
%method glr
%token Name Numeral LiteralString

/* The operators, from the loosest to the tightest (section 3.4.8). */
%left "or"
%left "and"
%left '<' '>' "<=" ">=" "~=" "=="
%left '|'
%left '~'
%left '&'
%left "<<" ">>"
%right ".."
%left '+' '-'
%left '*' '/' "//" '%'
%precedence UNARY
%right '^'
%inline binop

/* A parenthesis that can open the arguments of a call does so, and starts no statement (section 3.3.1).
   With prefixexp pasted in, that is a choice between reading and ending, which precedence can make. */
%inline prefixexp
%precedence NO_CALL
%precedence '('

/* Only for speed: the parser need not split at each comma of a parlist, to see whether ... comes next. */
%inline namelist
%%
chunk            : block ;

block            : stat* retstat? ;

stat             : ';'
                 | varlist '=' explist
                 | functioncall  %prec NO_CALL
                 | label
                 | "break"
                 | "goto" Name
                 | "do" block "end"
                 | "while" exp "do" block "end"
                 | "repeat" block "until" exp
                 | "if" exp "then" block ("elseif" exp "then" block)* ("else" block)? "end"
                 | "for" Name '=' exp ',' exp (',' exp)? "do" block "end"
                 | "for" namelist "in" explist "do" block "end"
                 | "function" funcname funcbody
                 | "local" "function" Name funcbody
                 | "local" attnamelist ('=' explist)?
                 ;

attnamelist      : Name attrib (',' Name attrib)* ;

attrib           : ('<' Name '>')? ;

retstat          : "return" explist? ';'? ;

label            : "::" Name "::" ;

funcname         : Name ('.' Name)* (':' Name)? ;

varlist          : var (',' var)* ;

var              : Name | prefixexp '[' exp ']' | prefixexp '.' Name ;

namelist         : Name (',' Name)* ;

explist          : exp (',' exp)* ;

exp              : "nil" | "false" | "true" | Numeral | LiteralString | "..." | functiondef
                 | prefixexp  %prec NO_CALL
                 | tableconstructor
                 | exp binop exp
                 | unop exp  %prec UNARY
                 ;

prefixexp        : var | functioncall | '(' exp ')' ;

functioncall     : prefixexp args | prefixexp ':' Name args ;

args             : '(' explist? ')' | tableconstructor | LiteralString ;

functiondef      : "function" funcbody ;

funcbody         : '(' parlist? ')' block "end" ;

parlist          : namelist (',' "...")? | "..." ;

tableconstructor : '{' fieldlist? '}' ;

fieldlist        : field (fieldsep field)* fieldsep? ;

field            : '[' exp ']' '=' exp | Name '=' exp | exp ;

fieldsep         : ',' | ';' ;

binop            : '+' | '-' | '*' | '/' | "//" | '^' | '%'
                 | '&' | '~' | '|' | ">>" | "<<" | ".."
                 | '<' | "<=" | '>' | ">=" | "==" | "~="
                 | "and" | "or"
                 ;

unop             : '-' | "not" | '#' | '~' ;
