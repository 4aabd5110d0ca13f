%option noyywrap
%{
int lines, words, characters;
%}
%%
\n          { lines++; characters++; }
[^ \t\n]+   { words++; characters += yyleng; }
.           characters++;
%%
int main(void)
{
    yylex();
    printf("%d lines, %d words, %d characters\n", lines, words, characters);
    return 0;
}
