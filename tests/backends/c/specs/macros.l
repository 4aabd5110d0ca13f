%top{
#define LIMIT 5
}
%p 2000
%e 1000
%option noyywrap nounput noinput never-interactive 8bit
%{
static int counts[16], column;
#define YY_DECL static const char *next(int *total)
#define YY_USER_INIT puts("start")
#define YY_USER_ACTION counts[yy_act]++; column += yyleng;
#define YY_BREAK ++*total; break;
#define YY_INPUT(buffer, result, most) { int c = getchar(); result = c == EOF ? YY_NULL : (buffer[0] = (char) c, 1); }
#define ECHO printf("%02x", (unsigned char) *yytext)
#define yyterminate() return NULL
%}
  static int calls;
%%
  int seen = 0;
  calls++;
a+       { if (++seen == LIMIT) return "five"; }
b        |
c|d      { return yytext; }
<<EOF>>  %{ puts("end"); yyterminate(); %}
 /* a comment between rules */
x        continue;
[ \n]    ;
.        ECHO;
%%
int main(void)
{
    const char *text;
    int total = 0, rule;
    while ((text = next(&total)))
        printf("(%s)", text);
    for (rule = 1; rule <= YY_NUM_RULES; rule++)
        printf(" %d", counts[rule]);
    printf(" %d %d %d", column, calls, total);
    return calls % 100;
}
