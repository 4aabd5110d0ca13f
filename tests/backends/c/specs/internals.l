%top{
#undef YY_BUF_SIZE
#define YY_BUF_SIZE 1 << 6
}
%option noyywrap stack
%x INNER
%{
static int saved, yy_end = 7;

/* A buffer made by hand, whose scan starts at its second character. */
static YY_BUFFER_STATE by_hand(yyconst char *text)
{
    size_t size = strlen(text);
    YY_BUFFER_STATE made = (YY_BUFFER_STATE) memset(malloc(sizeof *made), 0x55, sizeof *made);
    made->yy_ch_buf = strcpy((char *) calloc(size + 2, 1), text);
    made->yy_buf_pos = made->yy_ch_buf + 1;
    made->yy_buf_size = made->yy_n_chars = (int) size;
    made->yy_input_file = NULL;
    made->yy_is_our_buffer = made->yy_at_bol = 1;
    made->yy_is_interactive = made->yy_fill_buffer = 0;
    made->yy_buffer_status = YY_BUFFER_NEW;
    return made;
}
#define YY_USER_ACTION if (*yytext != '0')
%}
%%
<*>"("    { yy_push_state(INNER); printf("<%d %d>", yy_start_stack_ptr, yy_start_stack[yy_start_stack_ptr - 1]); }
<*>")"    { if (yy_start_stack_ptr) yy_pop_state(); }
<*>a      { saved = yy_start; printf("<%d %d %d>", yy_start, yy_init, yy_end); }
<*>b      { if (saved) yy_start = saved; }
<*>^x     { printf("^"); }
<*>\n     { printf("<%d>", YY_CURRENT_BUFFER->yy_at_bol); }
<*>#      { yypush_buffer_state(by_hand("!x@@ d@")); }
<*>d      { printf("<%d %d>", (int) yy_buffer_stack_top, yy_buffer_stack[yy_buffer_stack_top] == YY_CURRENT_BUFFER); }
<*>@      {
              char *text = YY_CURRENT_BUFFER->yy_ch_buf;
              printf("<%d %d %d %d>", (int) (yy_bp - text), (int) (yy_cp - text), yy_hold_char,
                     (int) (yy_n_chars - (yy_c_buf_p - text)));
          }
<*>c      { yyunput('1', yytext_ptr); }
<*>0      { printf("skipped by YY_USER_ACTION"); }
<<EOF>>   { if (!yy_buffer_stack_top) yyterminate(); yypop_buffer_state(); }
%%
int main(void)
{
    (void) yyunput;
    printf("%d %d", yy_start, yy_init_globals());
    yylex();
    yylex_destroy();
    printf("%d %d", yy_start, yy_init);
    return 0;
}
