/* The grammar of the lexers in this folder. */
%define api.token.prefix {T_}
%token IF "if" ELSE WHILE NAME "name" NUMBER STRING ARROW "->" OPEN CLOSE
%%
all : %empty | all one ;
one : IF | ELSE | WHILE | NAME | NUMBER | STRING | ARROW | OPEN | CLOSE | '+' | '-' | '(' | ')' | '\n' ;
