%language python
%{
lines = words = characters = 0
%}
%%
\n          { lines += 1; characters += 1 }
[^ \t\n]+   { words += 1; characters += yyleng }
.           characters += 1
%%
def main():
    yylex()
    print(f"{lines} lines, {words} words, {characters} characters")
