/* JSON (RFC 8259). */
DIGITS    [0-9]+
INTEGER   -?(0|[1-9][0-9]*)
ESCAPE    \\(["\\/bfnrt]|u[[:xdigit:]]{4})

%%
[ \t\r\n]+                                   ;
[][{}:,]                                     return yytext
true|false|null                              return yytext
{INTEGER}(\.{DIGITS})?([eE][-+]?{DIGITS})?   return NUMBER
\"([^"\\\x00-\x1f]|{ESCAPE})*\"              return STRING
