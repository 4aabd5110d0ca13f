%option main nodefault
%%
[^x]+   ECHO;
