%%
[a-z]+ printf("%d", yyleng);
