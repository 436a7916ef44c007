/* Patterns of each kind. */
%option case-insensitive nodefault
%p 3000
DIGIT [[:digit:]]
LETTER [a-z_\x80-\xff]
EXPONENT e[-+]?{DIGIT}{1,3}
BLANK " "|\t
%%
    /* A comment among the rules. */
{BLANK}* ;
\r?\n return '\n';
"if" return T_IF;
(?-i:else) return T_ELSE;
^(?x: w h i l e ) return T_WHILE;
{LETTER}({LETTER}|{DIGIT})* return T_NAME;
{DIGIT}+/".." return T_NUMBER;
{DIGIT}+(\.{DIGIT}*)?{EXPONENT}? %{ return T_NUMBER; %}
"->>" { yyless( 2 ); return T_ARROW; }
"->" return T_ARROW;
'([^']{-}[\n]|'')*' return T_STRING;
\042[^\042]*\042$ { yyless( yyleng - 1 ); return T_STRING; }
[]()[+-] return *yytext;
\032 return 0;
(?s:.) { yyerror( "stray character" ); }
