%expect 0
%union { Slice text; Expr expr; Program program; }
%token OR_SIGN "||" AND_SIGN "&&" EQUAL_SIGN "==" NOT_EQUAL_SIGN "!=" LESS_EQUAL_SIGN "<=" GREATER_EQUAL_SIGN ">="
%token <text> NUMBER IDENTIFIER
%type <program> program
%type <expr> disjunction conjunction equality comparison sum product operand

%%

input : program { result = $1; } ;

program
    : %empty                   { $$ = no_statements(); }
    | program disjunction ';'  { $$ = statement($1, $2); }
    ;

disjunction
    : disjunction "||" conjunction  { $$ = binary($1, Or, $3); }
    | conjunction
    ;

conjunction
    : conjunction "&&" equality  { $$ = binary($1, And, $3); }
    | equality
    ;

equality
    : equality "==" comparison  { $$ = binary($1, Equal, $3); }
    | equality "!=" comparison  { $$ = binary($1, NotEqual, $3); }
    | comparison
    ;

comparison
    : comparison '<' sum   { $$ = binary($1, Less, $3); }
    | comparison "<=" sum  { $$ = binary($1, LessEqual, $3); }
    | comparison '>' sum   { $$ = binary($1, Greater, $3); }
    | comparison ">=" sum  { $$ = binary($1, GreaterEqual, $3); }
    | sum
    ;

sum
    : sum '+' product  { $$ = binary($1, Add, $3); }
    | sum '-' product  { $$ = binary($1, Subtract, $3); }
    | product
    ;

product
    : product '*' operand  { $$ = binary($1, Multiply, $3); }
    | product '/' operand  { $$ = binary($1, Divide, $3); }
    | product '%' operand  { $$ = binary($1, Remainder, $3); }
    | operand
    ;

operand
    : NUMBER               { $$ = leaf(NUMBER_KIND, $1); }
    | IDENTIFIER           { $$ = leaf(VARIABLE_KIND, $1); }
    | '-' operand          { $$ = negate($2); }
    | '(' disjunction ')'  { $$ = $2; }
    ;
