/* Counts stock from lines such as `bolts = 3 * (4 + 8);`. A wrong line is skipped. */

%{
#include "stock.h"
%}

%parse-param { struct stock *stock }

%union {
    long number;
    char *name;
}

%token <number> NUMBER "number"
%token <name> NAME
%type <number> amount
%destructor { free($$); } <name>

%left '+' '-'
%left '*'

%%

lines
    : %empty
    | lines line
    ;

line
    : NAME '=' amount ';'   { stock_set(stock, $1, $3); }
    | error ';'             { yyerrok; }
    ;

amount
    : amount '+' amount     { $$ = $1 + $3; }
    | amount '-' amount     {
                                /* Stock cannot go below nothing. */
                                if ($3 > $1) YYERROR;
                                $$ = $1 - $3;
                            }
    | amount '*' amount     { $$ = $1 * $3; }
    | '(' amount ')'        { $$ = $2; }
    | NUMBER
    ;
