%option main
%{
#define DEPTH 100
double stack[DEPTH];
int size, failed;
%}
%%
-?[0-9]+(\.[0-9]+)?   { if (size < DEPTH) stack[size++] = atof(yytext); else failed = 1; }
[-+*/]                {
    if (size < 2 || (*yytext == '/' && stack[size - 1] == 0))
        failed = 1;
    else {
        double right = stack[--size], *left = &stack[size - 1];
        switch (*yytext) {
        case '+': *left += right; break;
        case '-': *left -= right; break;
        case '*': *left *= right; break;
        case '/': *left /= right; break;
        }
    }
}
\n                    {
    if (failed || size != 1)
        puts("error");
    else
        printf("%g\n", stack[0]);
    size = failed = 0;
}
[ \t]+                ;
.                     failed = 1;
