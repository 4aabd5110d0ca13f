/* The words of canAda, a small subset of Ada. Keywords and names ignore case. */
%option case-insensitive

/* After "with" and "use" comes the library's name. Anywhere else, Ada.Text_IO is a field of a record. */
%s LIBRARY

BLANK     [ \t\r\n]
COMMENT   --[^\n]*
GAP       ({BLANK}|{COMMENT}\n)*
NAME      [a-z][a-z0-9_]*

%%
{BLANK}+      ;
{COMMENT}     ;

with          { BEGIN LIBRARY; return "with"; }
use           { BEGIN LIBRARY; return "use"; }
<LIBRARY>ada{GAP}\.{GAP}text_io   { BEGIN INITIAL; return "Ada.Text_IO"; }

access        return "access";
and           return "and";
begin         return "begin";
else          return "else";
elsif         return "elsif";
end           return "end";
false         return "false";
for           return "for";
function      return "function";
if            return "if";
in            return "in";
is            return "is";
loop          return "loop";
new           return "new";
not           return "not";
null          return "null";
or            return "or";
out           return "out";
procedure     return "procedure";
record        return "record";
rem           return "rem";
return        return "return";
reverse       return "reverse";
then          return "then";
true          return "true";
type          return "type";
while         return "while";

 /* Neither "character" nor "val" is a keyword, but together they are one token. */
character{GAP}'{GAP}val   return "character'val";

 /* A keyword is as long as the name that it spells, and wins because its rule comes first. */
{NAME}        return IDENT;
[0-9]+        return ENTIER;
'[\x00-\x7f]{-}[\r\n]'   return CARACTERE;

":="|".."|"/="|"<="|">="  |
[-+*/=<>().,:;]           return yytext;
