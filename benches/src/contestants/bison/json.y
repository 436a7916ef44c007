%expect 0
%union { Slice text; Value value; Elements elements; Members members; }
%token NULL_WORD TRUE_WORD FALSE_WORD
%token <text> NUMBER STRING
%type <value> value
%type <elements> elements
%type <members> members

%%

input : value { result = $1; } ;

value
    : NULL_WORD         { $$ = null(); }
    | TRUE_WORD         { $$ = boolean(1); }
    | FALSE_WORD        { $$ = boolean(0); }
    | NUMBER            { $$ = scalar(NUMBER_KIND, $1); }
    | STRING            { $$ = scalar(STRING_KIND, $1); }
    | '[' ']'           { $$ = array(no_elements()); }
    | '[' elements ']'  { $$ = array($2); }
    | '{' '}'           { $$ = object(no_members()); }
    | '{' members '}'   { $$ = object($2); }
    ;

elements
    : value               { $$ = element(no_elements(), $1); }
    | elements ',' value  { $$ = element($1, $3); }
    ;

members
    : STRING ':' value              { $$ = member(no_members(), $1, $3); }
    | members ',' STRING ':' value  { $$ = member($1, $3, $5); }
    ;
