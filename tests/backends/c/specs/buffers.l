%option stack
%s INNER
%{
static int depth, wraps;
%}
%%
"("     { if (depth < 3) { YY_BUFFER_STATE outer = YY_CURRENT_BUFFER, inner = yy_scan_string("a(b\na");
                           yy_switch_to_buffer(outer); yypush_buffer_state(inner); yy_push_state(INNER); depth++; } }
<INNER>b  printf("[%d in %d]", YY_START, yy_top_state());
^a      printf("[first %d]", YY_AT_BOL());
x       yy_set_bol(1);
<<EOF>> { printf("[end]"); if (!depth) yyterminate(); depth--; yypop_buffer_state(); yy_pop_state(); }
%%
int yywrap(void) { wraps++; return 1; }

int main(void)
{
    char text[] = "ab\0a\0";
    YY_BUFFER_STATE buffer;
    FILE *file = tmpfile();
    yylex();
    yy_delete_buffer(YY_CURRENT_BUFFER);
    printf("%d", yy_scan_buffer(text, 4) == NULL);
    buffer = yy_scan_buffer(text, sizeof text);
    yylex();
    yylex();
    yy_delete_buffer(buffer);
    yy_scan_bytes("a\0b", 3);
    yylex();
    yylex_destroy();
    fputs("ab\na", file);
    rewind(file);
    yyin = file;
    yylex();
    rewind(file);
    yylex();
    rewind(file);
    yyrestart(file);
    yylex();
    printf("%d wraps", wraps);
    return yylex_destroy();
}
