%option main
%s etat1
%x etat2
%%
<*>INITIAL   { ECHO; BEGIN INITIAL; }
<*>etat1     { ECHO; BEGIN etat1; }
<*>etat2     { ECHO; BEGIN etat2; }
<etat1>0*    printf("[0* takes %s]", yytext);
<etat2>1*    printf("[1* takes %s]", yytext);
2*           printf("[2* takes %s]", yytext);
