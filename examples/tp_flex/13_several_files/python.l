%language python
%{
waiting = []
depth = 0
%}
%%
^"include ".+\n   {
    yypush_buffer_state(yy_create_buffer(open(yytext[8:-1])))
    depth += 1
}
^"append ".+\n    waiting.append(yytext[7:-1])
<<EOF>>           {
    if depth == 0:
        yyterminate()
    yyin.close()
    yypop_buffer_state()
    depth -= 1
}
%%
def yywrap():
    if depth > 0 or not waiting:
        return True
    yyin = open(waiting.pop(0))
    return False
