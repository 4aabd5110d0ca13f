%option main
%x COMMENTAIRE
%%
"/*"                BEGIN COMMENTAIRE;
<COMMENTAIRE>"*/"   BEGIN INITIAL;
<COMMENTAIRE>.|\n   ;
