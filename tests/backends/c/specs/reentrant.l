%option reentrant bison-bridge bison-locations noyywrap yylineno stack prefix="demo" extra-type="struct tally *"
%x INSIDE
%{
typedef union { int number; } YYSTYPE;
typedef struct { int line, column; } YYLTYPE;
struct tally { int words; };
#define YY_USER_ACTION yylloc->line = yylineno; yylloc->column = yycolumn; yycolumn += yyleng;
%}
%%
<*>"("        yy_push_state(INSIDE, yyscanner);
<INSIDE>")"   yy_pop_state(yyscanner);
<*>[01]{1,4}  { yylval->number = atoi(yytext); return 300; }
[a-d]+        { yyextra->words++; yyless(1); }
<INSIDE>x     unput('1');
<*>.|\n       ;
%%
int main(void)
{
    struct tally first = {0}, second = {0};
    yyscan_t one, other;
    YYSTYPE value;
    YYLTYPE place;
    demolex_init_extra(&first, &one);
    demolex_init(&other);
    demoset_extra(&second, other);
    while (demolex(&value, &place, one)) {
        YY_BUFFER_STATE buffer = demo_scan_string("ab 11", other);
        demoset_lineno(1, other);
        demoset_column(0, other);
        printf("%d:%d %d %s ", place.line, place.column, value.number, demoget_text(one));
        printf("%d\n", demolex(&value, &place, other));
        demo_delete_buffer(buffer, other);
    }
    printf("%d %d %d\n", demoget_extra(one)->words, second.words, demoget_lineno(one));
    demolex_destroy(one);
    return yylex_destroy(other);
}
