%{
#define MOST_FILES 16
char *waiting[MOST_FILES];
int count, next, depth;

FILE *open_or_stop(const char *name)
{
    FILE *file = fopen(name, "r");
    if (!file) {
        perror(name);
        exit(1);
    }
    return file;
}
%}
%%
^"include ".+\n   {
    yytext[yyleng - 1] = '\0';
    yypush_buffer_state(yy_create_buffer(open_or_stop(yytext + 8), YY_BUF_SIZE));
    depth++;
}
^"append ".+\n    {
    yytext[yyleng - 1] = '\0';
    if (count < MOST_FILES)
        waiting[count++] = strdup(yytext + 7);
}
<<EOF>>           {
    if (depth == 0)
        yyterminate();
    fclose(yyin);
    yypop_buffer_state();
    depth--;
}
%%
int yywrap(void)
{
    if (depth > 0 || next == count)
        return 1;
    yyin = open_or_stop(waiting[next++]);
    return 0;
}

int main(void)
{
    return yylex();
}
