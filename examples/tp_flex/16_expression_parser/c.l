%option noyywrap yylineno
%{
enum { NUM = 258 };
long value;
%}
%%
[0-9]+   { value = atol(yytext); return NUM; }
[ \t]+   ;
.|\n     return yytext[0];
%%
static int token;
static long expression(void);

static void expect(int kind)
{
    if (token != kind) {
        fprintf(stderr, "line %d: syntax error\n", yylineno);
        exit(1);
    }
    token = yylex();
}

static long factor(void)
{
    long result = value;
    if (token == NUM) {
        expect(NUM);
        return result;
    }
    expect('(');
    result = expression();
    expect(')');
    return result;
}

static long term(void)
{
    long result = factor();
    while (token == '*') {
        expect('*');
        result *= factor();
    }
    return result;
}

static long expression(void)
{
    long result = term();
    while (token == '+' || token == '-') {
        int sign = token == '+' ? 1 : -1;
        expect(token);
        result += sign * term();
    }
    return result;
}

int main(void)
{
    token = yylex();
    while (token) {
        printf("%ld\n", expression());
        expect('\n');
    }
    return 0;
}
