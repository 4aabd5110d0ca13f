/* What lab files do, and flex lets pass. */
%{ declarations
// line comments, with a quote's and a { in them
extern FILE *yyin;
extern char *yytext;
int text, state, size, length, buffer;
%} end
%START cursor limit
%sfoo other
DOLLAR $
FIRST a
UNUSED (
%% rules
{FIRST}{DOLLAR}?   { text++; BEGIN cursor; } // it's the first
<cursor>
b+    printf("[%d]", ++state);
c | d { this is ignored }
x     { printf("}"); /* } */ putchar('}'); // it's over
      }
  0x  printf("indented");
1
{
  puts("");
}
<<eof>> { printf("%d", yyleng); return 0; }
[é]+  size += yyleng;
\n    yylineno++;
[0#] |
. | \n ;
%% user code
int yywrap(void) { return 1; }
int main(void) { yylex(); printf("%d %d %d", text, size, yylineno); return 0; }
