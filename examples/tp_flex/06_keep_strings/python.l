%language python
%x COMMENTAIRE
%%
\"([^"\\\n]|\\(.|\n))*\"   ECHO;
'([^'\\\n]|\\.)+'          ECHO;
"/*"                       BEGIN COMMENTAIRE;
<COMMENTAIRE>"*/"          BEGIN INITIAL;
<COMMENTAIRE>.|\n          ;
