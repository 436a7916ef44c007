/* The same patterns as in workloads/json/token.rs. */
%%
[ \t\r\n]+  ;
[{}\[\]:,]  return yytext[0];
null        return NULL_WORD;
true        return TRUE_WORD;
false       return FALSE_WORD;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?              WITH_TEXT(NUMBER);
\"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*\"      WITH_TEXT(STRING);
.           return YYUNDEF;
