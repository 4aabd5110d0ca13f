%option main
%%
A   putchar('a');
