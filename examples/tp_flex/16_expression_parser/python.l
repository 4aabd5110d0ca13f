%language python
%%
[0-9]+   { yylval = int(yytext); return NUM }
[ \t]+   ;
.|\n     return yytext
%%
token = None

def expect(kind):
    global token
    if token != kind:
        yyerror("syntax error")
    token = yylex()

def factor():
    result = yylval
    if token == NUM:
        expect(NUM)
        return result
    expect("(")
    result = expression()
    expect(")")
    return result

def term():
    result = factor()
    while token == "*":
        expect("*")
        result *= factor()
    return result

def expression():
    result = term()
    while token in ("+", "-"):
        sign = 1 if token == "+" else -1
        expect(token)
        result += sign * term()
    return result

def main():
    global token
    token = yylex()
    while token:
        print(expression())
        expect("\n")
