%language python
%{
from collections import Counter
seen = Counter()
%}
%%
she|he|hers   { seen[yytext] += 1; REJECT }
.|\n          ;
%%
def main():
    yylex()
    print(f"she {seen['she']}, he {seen['he']}, hers {seen['hers']}")
