%top{
#include <stdio.h>
}
%{
#define KEYWORD(name) do { count(#name); return T_ ## name; } while (0)
static int caller, home = CODE;
static struct word words[] = { { "while", T_WHILE }, { "else", T_ELSE } };
%}
%option stack noyywrap
%s CODE
%x TEXT NOTE
%%
if KEYWORD( IF );
[a-z]+ { BEGIN home; return lookup( yytext ); }
^#.*$ { home = INITIAL; }
<*>"/*" { caller = YY_START; BEGIN( NOTE ); }
<NOTE>{
    "*/" BEGIN( caller );
    .|\n ;
    <<EOF>> { yyerror( "open comment" ); yyterminate(); }
}
\" yy_push_state( TEXT );
<TEXT>\" { yy_pop_state(); return T_STRING; }
<TEXT>\\. |
<TEXT>[^"\\\n]+ yymore();
<TEXT>\n { unput( '\n' ); yy_pop_state(); }
<INITIAL,CODE>[{}] return *yytext == '{' ? T_OPEN : T_CLOSE;
[-+()] return yytext[0];
%%
int lookup( const char *text ) {
    for ( int i = 0; i < 2; i++ ) if ( !strcmp( text, words[i].text ) ) return words[i].token;
    switch ( YY_START ) { case CODE: break; default: abort(); }
    return T_NAME;
}
