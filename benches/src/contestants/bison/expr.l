/* The same patterns as in workloads/expr/token.rs. */
%%
[ \t\r\n]+              ;
[-+*/%<>();]            return yytext[0];
"||"                    return OR_SIGN;
"&&"                    return AND_SIGN;
"=="                    return EQUAL_SIGN;
"!="                    return NOT_EQUAL_SIGN;
"<="                    return LESS_EQUAL_SIGN;
">="                    return GREATER_EQUAL_SIGN;
[0-9]+(\.[0-9]+)?       WITH_TEXT(NUMBER);
[A-Za-z_][A-Za-z0-9_]*  WITH_TEXT(IDENTIFIER);
.                       return YYUNDEF;
