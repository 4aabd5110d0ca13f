/* TOML 1.0. The scanner is contextual: 1979-05-27, 3.14 and true are keys where a key may come, and values elsewhere. */
%option contextual

BLANK       [ \t]
EOL         \r?\n
PRINTABLE   [^\x00-\x08\x0a-\x1f\x7f]
COMMENT     #{PRINTABLE}*

HEX         [[:xdigit:]]
SCALAR      [0-9a-cefA-CEF]{HEX}{3}|[dD][0-7]{HEX}{2}
ESCAPE      \\([btnfr"\\]|(u|U0000){SCALAR}|U00(0[1-9a-fA-F]|10){HEX}{4})
UNESCAPED   [^"\\\x00-\x08\x0a-\x1f\x7f]
BASIC       {UNESCAPED}|{ESCAPE}
LITERAL     [^'\x00-\x08\x0a-\x1f\x7f]
ML_BASIC    {BASIC}|(\\{BLANK}*)?{EOL}
ML_LITERAL  {LITERAL}|{EOL}

OPEN_STRING \"{BASIC}*|'{LITERAL}*
CONTROL     [\x00-\x08\x0b\x0c\x0e-\x1f\x7f]
BAD_ESCAPE  \\([^btnfr"\\uU]|(u{HEX}{0,3}|U{HEX}{0,7})[^[:xdigit:]]|(u|U0000)[dD][89a-fA-F])

DIGITS      [0-9](_?[0-9])*
DECIMAL     [-+]?(0|[1-9](_?[0-9])*)
PREFIXED    0x{HEX}(_?{HEX})*|0o[0-7](_?[0-7])*|0b[01](_?[01])*
FRACTION    \.{DIGITS}
EXPONENT    [eE][-+]?{DIGITS}
SPECIAL     [-+]?(inf|nan)

DATE        [0-9]{4}-[0-9]{2}-[0-9]{2}
CLOCK       ([01][0-9]|2[0-3]):[0-5][0-9]
TIME        {CLOCK}:[0-5][0-9](\.[0-9]+)?
OFFSET      [zZ]|[-+]{CLOCK}

%%
{BLANK}+|{COMMENT}                            ;
{EOL}({BLANK}|{COMMENT}|{EOL})*               return NEWLINE
"[["                                          return "[["
"]]"                                          return "]]"
[][{}=.,]                                     return yytext

\"{UNESCAPED}*\"|'{LITERAL}*'                 return PLAIN_STRING
\"{BASIC}*\"                                  return ESCAPED_STRING
\"{3}(\"{0,2}{ML_BASIC})*\"{3,5}              return ML_BASIC_STRING
'{3}('{0,2}{ML_LITERAL})*'{3,5}               return ML_LITERAL_STRING

true|false                                    return yytext
{DECIMAL}|{PREFIXED}                          return INTEGER
{DECIMAL}{FRACTION}?{EXPONENT}?|{SPECIAL}     return FLOAT
{DATE}[tT ]{TIME}{OFFSET}?                    return DATE_TIME
{DATE}                                        return LOCAL_DATE
{TIME}                                        return LOCAL_TIME

[A-Za-z0-9_-]+                                return UNQUOTED_KEY

{OPEN_STRING}/{EOL}                           yyerror("this string is not closed on its line")
{OPEN_STRING}{CONTROL}.*                      yyerror("this string holds a control character")
\"{BASIC}*{BAD_ESCAPE}.*                      yyerror("this string holds an invalid escape")
