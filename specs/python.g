/* Python 3.11, with the names of the language reference.

   It needs GLR in three places, where only a later token tells: a target starts like an expression, `match` may be a
   name, and the parenthesis after `with` may open an expression. Everywhere else the table is deterministic. */
%method glr
%token NAME NUMBER IMAGINARY STRING BYTES FSTRING NEWLINE INDENT DEDENT
%drop NEWLINE INDENT DEDENT
%collapse
%%
file_input : statement*  -> file ;
statement  : stmt_list NEWLINE | compound_stmt ;
stmt_list  : simple_stmt+ % ';' ';'? ;
suite      : stmt_list NEWLINE                 -> block
           | NEWLINE INDENT statement+ DEDENT  -> block
           ;

identifier : NAME | "match" | "case" | "_" ;

/* Simple statements */

simple_stmt : expression_stmt | assignment_stmt | augmented_assignment_stmt | annotated_assignment_stmt
            | assert_stmt | pass_stmt | del_stmt | return_stmt | raise_stmt | break_stmt | continue_stmt
            | import_stmt | global_stmt | nonlocal_stmt
            ;

expression_stmt           : value ;
assignment_stmt           : (target_list '=')+ value ;
augmented_assignment_stmt : augtarget augop value ;
annotated_assignment_stmt : augtarget ':' expression ('=' value)? ;
value                     : expression_list | yield_expression ;
augop : "+=" | "-=" | "*=" | "@=" | "/=" | "//=" | "%=" | "**=" | ">>=" | "<<=" | "&=" | "^=" | "|=" ;

assert_stmt   : "assert" expression (',' expression)? ;
pass_stmt     : "pass" ;
del_stmt      : "del" del_target_list ;
return_stmt   : "return" expression_list? ;
raise_stmt    : "raise" (expression ("from" expression)?)? ;
break_stmt    : "break" ;
continue_stmt : "continue" ;
global_stmt   : "global" identifier+ % ',' ;
nonlocal_stmt : "nonlocal" identifier+ % ',' ;

import_stmt     : "import" imported_module+ % ','
                | "from" relative_module "import" imported_name+ % ','
                | "from" relative_module "import" '(' imported_name+ % ',' ','? ')'
                | "from" relative_module "import" '*'
                ;
imported_module : module ("as" identifier)? ;
imported_name   : identifier ("as" identifier)? ;
module          : identifier+ % '.' ;
relative_module : module | ('.' | "...")+ module? ;

/* Targets */

target_list : target+ % ',' ','? ;
target      : plain_target | '*' plain_target ;
plain_target
    : identifier | attributeref | subscription
    | '(' plain_target? ')'
    | '(' target ',' target_list? ')'
    | '[' target_list? ']'
    ;
augtarget       : identifier | attributeref | subscription | '(' augtarget ')' ;
del_target_list : del_target+ % ',' ','? ;
del_target      : identifier | attributeref | subscription | '(' del_target_list? ')' | '[' del_target_list? ']' ;

/* Compound statements */

compound_stmt : if_stmt | while_stmt | for_stmt | try_stmt | with_stmt | match_stmt | funcdef | classdef ;

if_stmt     : "if" assignment_expression ':' suite elif_clause* else_clause? ;
elif_clause : "elif" assignment_expression ':' suite ;
else_clause : "else" ':' suite ;
while_stmt  : "while" assignment_expression ':' suite else_clause? ;
for_stmt    : "async"? "for" target_list "in" expression_list ':' suite else_clause? ;

try_stmt
    : "try" ':' suite (except_clause+ | except_star_clause+) else_clause? finally_clause?
    | "try" ':' suite finally_clause
    ;
except_clause      : "except" (expression ("as" identifier)?)? ':' suite ;
except_star_clause : "except" '*' expression ("as" identifier)? ':' suite ;
finally_clause     : "finally" ':' suite ;

/* `with (a, b):` has two items, and not one tuple. */
with_stmt          : "async"? "with" with_stmt_contents ':' suite ;
with_stmt_contents : '(' with_item+ % ',' ','? ')'  %dprec 2
                   | with_item+ % ','               %dprec 1
                   ;
with_item          : expression ("as" target)? ;

funcdef   : decorators? "async"? "def" identifier '(' parameter_list(parameter, star_parameter)? ')' ("->" expression)? ':' suite ;
classdef  : decorators? "class" identifier ('(' argument_list? ')')? ':' suite ;
decorators : decorator+ ;
decorator : '@' assignment_expression NEWLINE ;

/* Parameters come in this order: required, with a default, starred. P is one parameter, and S the one after a star. */

parameter_list(P, S)
    : P+ % ',' ',' '/' (',' required_parameters(P, S)?)?
    | P+ % ',' ',' defparameter(P)+ % ',' ',' '/' (',' default_parameters(P, S)?)?
    | defparameter(P)+ % ',' ',' '/' (',' default_parameters(P, S)?)?
    | required_parameters(P, S)
    ;
required_parameters(P, S) : P+ % ',' (',' default_parameters(P, S)?)? | default_parameters(P, S) ;
default_parameters(P, S)  : defparameter(P)+ % ',' (',' star_parameters(P, S)?)? | star_parameters(P, S) ;
star_parameters(P, S)
    : '*' S (',' keyword_parameter(P))* (',' mapping_parameter(P)?)?
    | '*' (',' keyword_parameter(P))+ (',' mapping_parameter(P)?)?
    | mapping_parameter(P)
    ;
keyword_parameter(P) : P | defparameter(P) ;
mapping_parameter(P) : "**" P ','? ;
defparameter(P)      : P '=' expression ;
parameter            : identifier (':' expression)? ;
star_parameter       : identifier (':' starred_expression)? ;

/* Patterns */

match_stmt   : "match" subject_expr ':' NEWLINE INDENT case_block+ DEDENT ;
subject_expr : assignment_expression | starred_item ',' starred_list? ;
case_block   : "case" patterns guard? ':' suite ;
guard        : "if" assignment_expression ;

patterns       : pattern | open_sequence_pattern ;
pattern        : or_pattern | as_pattern ;
as_pattern     : or_pattern "as" capture_pattern ;
or_pattern     : closed_pattern+ % '|' ;
closed_pattern : literal_pattern | capture_pattern | wildcard_pattern | value_pattern
               | group_pattern | sequence_pattern | mapping_pattern | class_pattern
               ;

literal_pattern  : '-'? NUMBER (('+' | '-') IMAGINARY)? | '-'? IMAGINARY | strings | "None" | "True" | "False" ;
capture_pattern  : NAME | "match" | "case" ;
wildcard_pattern : "_" ;
value_pattern    : name_or_attr '.' identifier ;
name_or_attr     : identifier | value_pattern ;
group_pattern    : '(' pattern ')' ;

sequence_pattern       : '[' maybe_sequence_pattern? ']' | '(' open_sequence_pattern? ')' ;
open_sequence_pattern  : maybe_star_pattern ',' maybe_sequence_pattern? ;
maybe_sequence_pattern : maybe_star_pattern+ % ',' ','? ;
maybe_star_pattern     : pattern | star_pattern ;
star_pattern           : '*' (capture_pattern | wildcard_pattern) ;

mapping_pattern     : '{' items_pattern? '}' ;
items_pattern       : key_value_pattern+ % ',' (',' double_star_pattern?)? | double_star_pattern ;
key_value_pattern   : (literal_pattern | value_pattern) ':' pattern ;
double_star_pattern : "**" capture_pattern ','? ;

class_pattern     : name_or_attr '(' pattern_arguments? ')' ;
pattern_arguments : pattern+ % ',' (',' keyword_patterns?)? | keyword_patterns ;
keyword_patterns  : keyword_pattern+ % ',' ','? ;
keyword_pattern   : identifier '=' pattern ;

/* Expressions, from the loosest to the tightest */

expression_list       : starred_expression+ % ',' ','? ;
starred_expression    : expression | '*' or_expr ;
starred_list          : starred_item+ % ',' ','? ;
starred_item          : assignment_expression | '*' or_expr ;
yield_expression      : "yield" expression_list? | "yield" "from" expression ;
assignment_expression : expression | identifier ":=" expression ;

expression             : conditional_expression | lambda_expr ;
lambda_expr            : "lambda" parameter_list(identifier, identifier)? ':' expression ;
conditional_expression : or_test | or_test "if" or_test "else" expression ;

or_test       : and_test | or_test "or" and_test ;
and_test      : not_test | and_test "and" not_test ;
not_test      : comparison | "not" not_test ;
comparison    : or_expr | or_expr (comp_operator or_expr)+ ;
comp_operator : '<' | '>' | "==" | ">=" | "<=" | "!=" | "is" "not"? | "not"? "in" ;

or_expr    : xor_expr | or_expr '|' xor_expr ;
xor_expr   : and_expr | xor_expr '^' and_expr ;
and_expr   : shift_expr | and_expr '&' shift_expr ;
shift_expr : a_expr | shift_expr ("<<" | ">>") a_expr ;
a_expr     : m_expr | a_expr ('+' | '-') m_expr ;
m_expr     : u_expr | m_expr ('*' | '@' | '/' | "//" | '%') u_expr ;
u_expr     : power | ('-' | '+' | '~') u_expr ;
power      : await_expr | await_expr "**" u_expr ;
await_expr : primary | "await" primary ;

primary      : atom | attributeref | subscription | call ;
attributeref : primary '.' identifier ;
subscription : primary '[' slice_item+ % ',' ','? ']' ;
slice_item   : assignment_expression | starred_argument | proper_slice ;
proper_slice : expression? ':' expression? (':' expression?)? ;

/* No positional argument follows a keyword, and no `*` follows a `**`. */
call                 : primary '(' argument_list? ')' | primary generator_expression ;
argument_list        : positional_item+ % ',' (',' starred_and_keywords?)? | starred_and_keywords ;
starred_and_keywords : keyword_item (',' (keyword_item | starred_argument))* (',' keywords_arguments?)? | keywords_arguments ;
keywords_arguments   : mapping_argument (',' (keyword_item | mapping_argument))* ','? ;
positional_item      : assignment_expression | starred_argument ;
keyword_item         : identifier '=' expression ;
starred_argument     : '*' expression ;
mapping_argument     : "**" expression ;

atom      : identifier | literal | enclosure ;
literal   : strings | NUMBER | IMAGINARY | "None" | "True" | "False" | "..." ;
strings   : (STRING | FSTRING)+ | BYTES+ ;
enclosure : parenth_form | list_display | set_display | dict_display | generator_expression | yield_atom ;

parenth_form         : '(' assignment_expression? ')' | '(' starred_item ',' starred_list? ')' ;
list_display         : '[' (starred_list | comprehension)? ']' ;
set_display          : '{' (starred_list | comprehension) '}' ;
dict_display         : '{' (dict_item_list | dict_comprehension)? '}' ;
generator_expression : '(' comprehension ')' ;
yield_atom           : '(' yield_expression ')' ;

dict_item_list     : dict_item+ % ',' ','? ;
dict_item          : expression ':' expression | "**" or_expr ;
dict_comprehension : expression ':' expression comp_for+ ;
comprehension      : assignment_expression comp_for+ ;
comp_for           : "async"? "for" target_list "in" or_test comp_if* ;
comp_if            : "if" or_test ;
