%option noyywrap
%{
int she, he, hers;
%}
%%
she    { she++; REJECT; }
he     { he++; REJECT; }
hers   { hers++; REJECT; }
.|\n   ;
%%
int main(void)
{
    yylex();
    printf("she %d, he %d, hers %d\n", she, he, hers);
    return 0;
}
