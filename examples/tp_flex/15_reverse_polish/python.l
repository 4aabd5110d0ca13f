%language python
%{
from operator import add, mul, sub, truediv
OPERATORS = {"+": add, "-": sub, "*": mul, "/": truediv}
stack, failed = [], False
%}
%%
-?[0-9]+(\.[0-9]+)?   stack.append(float(yytext))
[-+*/]                {
    if len(stack) < 2 or (yytext == "/" and stack[-1] == 0):
        failed = True
    else:
        stack[-2:] = [OPERATORS[yytext](*stack[-2:])]
}
\n                    {
    print("error" if failed or len(stack) != 1 else f"{stack[0]:g}")
    stack, failed = [], False
}
[ \t]+                ;
.                     failed = True
