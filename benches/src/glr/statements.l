/* The same patterns as in statements.grm. */
%%
[ \n]+    ;
[+*=();]  return yytext[0];
[0-9]+    WITH_TEXT(NUMBER);
[a-z]+    WITH_TEXT(NAME);
.         return YYUNDEF;
