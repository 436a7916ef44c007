/* The tokens of inventory.y. */

%{
#include <stdlib.h>
#include <string.h>
#include "inventory.tab.h"
%}

%option noyywrap
%x COMMENT

DIGIT   [0-9]

%%

[ \t\r\n]+          ;
"/*"                BEGIN(COMMENT);
<COMMENT>"*/"       BEGIN(INITIAL);
<COMMENT>.|\n       ;

{DIGIT}+            { yylval.number = atol(yytext); return NUMBER; }
[a-z]+              { yylval.name = strdup(yytext); return NAME; }
.                   return yytext[0];
