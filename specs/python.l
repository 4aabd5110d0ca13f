/* Python 3.11. An f-string is one token. NEWLINE, INDENT and DEDENT come from the option. */
%language python
%option indent

NAME            [\p{XID_Start}_]\p{XID_Continue}*
EOL             \r?\n

DIGITS          [0-9](_?[0-9])*
HEX             [[:xdigit:]]
INTEGER         [1-9](_?[0-9])*|0(_?0)*|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX](_?{HEX})+
POINT_FLOAT     {DIGITS}?\.{DIGITS}|{DIGITS}\.
FLOAT           {POINT_FLOAT}|({DIGITS}|{POINT_FLOAT})[eE][-+]?{DIGITS}
IMAGINARY       ({FLOAT}|{DIGITS})[jJ]

/* What stands between quotes, apart from quotes and line ends: in a raw string, in a string, in raw bytes, in bytes. */
RAW             [^\\'"\n\0]|\\[^\0]|\\\r\n
CODE_POINT      x{HEX}{2}|u{HEX}{4}|U00(0{HEX}|10){HEX}{4}|N\{[-[:alnum:] ]+\}
TEXT            [^\\'"\n\0]|\\[^xuUN\0]|\\\r\n|\\{CODE_POINT}
RAW_BYTE        [\x01-\x7f]{-}[\\'"\n]|\\[\x01-\x7f]|\\\r\n
BYTE            [\x01-\x7f]{-}[\\'"\n]|\\[\x01-\x7f]{-}[x]|\\\r\n|\\x{HEX}{2}

/* Each of these, between the four kinds of quotes. */
QUOTED_RAW      '({RAW}|\")*'|\"({RAW}|')*\"|'''('{0,2}({RAW}|[\n"]))*'''|\"{3}(\"{0,2}({RAW}|[\n']))*\"{3}
QUOTED_TEXT     '({TEXT}|\")*'|\"({TEXT}|')*\"|'''('{0,2}({TEXT}|[\n"]))*'''|\"{3}(\"{0,2}({TEXT}|[\n']))*\"{3}
QUOTED_RAW_BYTES  '({RAW_BYTE}|\")*'|\"({RAW_BYTE}|')*\"|'''('{0,2}({RAW_BYTE}|[\n"]))*'''|\"{3}(\"{0,2}({RAW_BYTE}|[\n']))*\"{3}
QUOTED_BYTES    '({BYTE}|\")*'|\"({BYTE}|')*\"|'''('{0,2}({BYTE}|[\n"]))*'''|\"{3}(\"{0,2}({BYTE}|[\n']))*\"{3}
PREFIX          (?i:[rubf]|[bf]r|r[bf])

%%
[ \t\f]+                                            ;
{EOL}" "*                                           ;
#[^\r\n\0]*                                         ;
\\{EOL}/.|\n                                        ;  /* a continuation needs a next line */

False|None|True|and|as|assert|async|await|break     |
class|continue|def|del|elif|else|except|finally     |
for|from|global|if|import|in|is|lambda|nonlocal     |
not|or|pass|raise|return|try|while|with|yield       return yytext
match|case|_                                        return yytext  /* soft: the grammar takes them as names too */
{NAME}                                              return NAME

{INTEGER}|{FLOAT}                                   return NUMBER
{IMAGINARY}                                         return IMAGINARY
({INTEGER}|{FLOAT}|{IMAGINARY})(as|from)|0or        yyerror("a blank must follow this number")

[uU]?{QUOTED_TEXT}|[rR]{QUOTED_RAW}                 return STRING
[bB]{QUOTED_BYTES}|(?i:br|rb){QUOTED_RAW_BYTES}     return BYTES
(?i:f|fr|rf){QUOTED_RAW}                            return FSTRING
{PREFIX}?{QUOTED_RAW}                               yyerror("this literal has a faulty escape, or bytes that are not ASCII")
{PREFIX}?('|\"|'''|\"\"\")                          yyerror("this string is never closed")

[][(){},:;.~]|"..."|"->"|":="|"!="                  return yytext
([-+*/%@&|^<>=]|"**"|"//"|"<<"|">>")=?              return yytext
.                                                   yyerror("no token starts with this character")
