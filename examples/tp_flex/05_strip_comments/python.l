%language python
%x COMMENTAIRE
%%
"/*"                BEGIN COMMENTAIRE;
<COMMENTAIRE>"*/"   BEGIN INITIAL;
<COMMENTAIRE>.|\n   ;
