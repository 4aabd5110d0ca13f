%option main
%{
char *previous;

void remember(const char *word)
{
    free(previous);
    previous = word ? strdup(word) : NULL;
}
%}
%%
[ \t\n]*[A-Za-z]+   {
    const char *word = yytext + strspn(yytext, " \t\n");
    if (!previous || strcmp(word, previous) != 0)
        ECHO;
    remember(word);
}
.|\n                { ECHO; remember(NULL); }
