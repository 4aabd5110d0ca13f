%language python
%s etat1
%x etat2
%%
<*>INITIAL   { ECHO; BEGIN INITIAL }
<*>etat1     { ECHO; BEGIN etat1 }
<*>etat2     { ECHO; BEGIN etat2 }
<etat1>0*    print(f"[0* takes {yytext}]", end="")
<etat2>1*    print(f"[1* takes {yytext}]", end="")
2*           print(f"[2* takes {yytext}]", end="")
