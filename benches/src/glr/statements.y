/* The same as statements.grm. */
%glr-parser
%expect 1
%expect-rr 1
%union { Slice text; uint64_t sum; }
%token <text> NUMBER NAME
%type <sum> program statement type declarator sum product operand

%%

input : program { result = $1; } ;

program
    : %empty                 { $$ = 1; }
    | program statement ';'  { $$ = mix($1, $2); }
    ;

statement
    : type declarator          %dprec 2  { $$ = mix(mix(2, $1), $2); }
    | type declarator '=' sum  %dprec 2  { $$ = mix(mix(mix(3, $1), $2), $4); }
    | sum                      %dprec 1  { $$ = mix(4, $1); }
    | sum '=' sum              %dprec 1  { $$ = mix(mix(5, $1), $3); }
    ;

type : NAME { $$ = mix(6, text_sum($1)); } ;

declarator
    : NAME                { $$ = mix(7, text_sum($1)); }
    | '*' declarator      { $$ = mix(8, $2); }
    | '(' declarator ')'  { $$ = $2; }
    ;

sum : sum '+' product { $$ = mix(mix($1, 9), $3); } | product ;
product : product '*' operand { $$ = mix(mix($1, 10), $3); } | operand ;

operand
    : NUMBER            { $$ = mix(11, text_sum($1)); }
    | NAME              { $$ = mix(12, text_sum($1)); }
    | NAME '(' sum ')'  { $$ = mix(text_sum($1), $3); }
    | '(' sum ')'       { $$ = $2; }
    ;
