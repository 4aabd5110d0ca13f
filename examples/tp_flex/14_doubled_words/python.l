%language python
%{
previous = None
%}
%%
[ \t\n]*[A-Za-z]+   {
    word = yytext.lstrip()
    if word != previous:
        ECHO
    previous = word
}
.|\n                { ECHO; previous = None }
