/* Lua 5.4: the lexical conventions of the reference manual, section 3.1. */
%language python

HEX          [[:xdigit:]]
DECIMAL      ([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?
HEXADECIMAL  0[xX]({HEX}+\.?{HEX}*|\.{HEX}+)([pP][-+]?[0-9]+)?
NUMERAL      {DECIMAL}|{HEXADECIMAL}

EOL          \n\r?|\r\n?
CODE_POINT   0*([0-7]{HEX}{7}|{HEX}{1,7})
ESCAPE       \\([abfnrtv\\"'0-9]|{EOL}|z[[:space:]]*|x{HEX}{2}|u\{{CODE_POINT}\})
ABOVE_255    \\(25[6-9]|2[6-9][0-9]|[3-9][0-9]{2})
IN_DOUBLE    ([^"\\\n\r]|{ESCAPE})*
IN_SINGLE    ([^'\\\n\r]|{ESCAPE})*

/* A pattern can match a long bracket of a given level, and that is faster than an action. Most are of level 0. */
LEVEL_0      "[["("]"?[^\]])*"]]"
OPENING      "["=*"["

/* The rest of a line, unless it starts with an opening long bracket. */
SHORT_COMMENT  "["=*|("["=*[^[=\n\r]|[^[\n\r])[^\n\r]*

%%
[[:space:]]+                                ;
"--"{SHORT_COMMENT}?                        ;
"--"{LEVEL_0}                               ;

    /* Only the first line is skipped if it starts with #. */
^#.*                                        ;
[[:space:]]*\n/#                            yy_set_bol(False)

and|break|do|else|elseif|end|false|for      |
function|goto|if|in|local|nil|not|or        |
repeat|return|then|true|until|while         |
[-+*/%^#&~|<>=(){}[\];:,.]                  |
"<<"|">>"|"//"|[=~<>]=|"::"|".."|"..."      return yytext

[[:alpha:]_][[:alnum:]_]*                   return Name

{NUMERAL}                                   return Numeral
{NUMERAL}[[:alnum:]_.]+                     yyerror("this number is malformed")

\"{IN_DOUBLE}{ABOVE_255}{IN_DOUBLE}\"       |
'{IN_SINGLE}{ABOVE_255}{IN_SINGLE}'         yyerror("a decimal escape of this string is above 255")
\"{IN_DOUBLE}\"|'{IN_SINGLE}'|{LEVEL_0}     return LiteralString

(\"{IN_DOUBLE}|'{IN_SINGLE})/{EOL}          yyerror("this string is not closed on its line")
\"([^"\\\n]|\\.)*\"|'([^'\\\n]|\\.)*'       yyerror("this string holds an invalid escape or a line end")

    /* A long string or comment of any level ends at the first closing bracket of that level. */
"--"?{OPENING} {
    closing, read = list(yytext.lstrip("-").replace("[", "]")), []
    while read[-len(closing):] != closing:
        read.append(input() or yyerror(f"this long bracket is never closed by {''.join(closing)}"))
    if not yytext.startswith("--"):
        yytext += "".join(read)
        return LiteralString
}
