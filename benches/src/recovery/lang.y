// The language of examples/lang for lrpar, with its repetitions and operators written out.
// Tokens are named by their spellings in token.rs.
%start statements
%right '?' ':'
%left '||'
%left '&&'
%nonassoc '==' '!=' '<' '<=' '>' '>='
%left '+' '-'
%left '*' '/' '%'
%nonassoc '!'
%nonassoc '['
%%

statements : %empty | statements statement ;

statement
    : 'fn' 'name' '(' ')' block
    | 'fn' 'name' '(' names ')' block
    | 'let' 'name' '=' expr ';'
    | 'name' '=' expr ';'
    | 'while' expr block
    | 'return' ';'
    | 'return' expr ';'
    | 'print' expr ';'
    | expr ';'
    | conditional
    ;

conditional : 'if' expr block | 'if' expr block 'else' block | 'if' expr block 'else' conditional ;

block : '{' statements '}' ;

expr
    : expr '?' expr ':' expr
    | expr '||' expr | expr '&&' expr
    | expr '==' expr | expr '!=' expr | expr '<' expr | expr '<=' expr | expr '>' expr | expr '>=' expr
    | expr '+' expr | expr '-' expr | expr '*' expr | expr '/' expr | expr '%' expr
    | '-' expr %prec '!'
    | '!' expr
    | expr '[' expr ']'
    | 'name' '(' ')' | 'name' '(' exprs ')'
    | '[' ']' | '[' exprs ']'
    | '"' pieces '"'
    | 'name' | '1' | 'true' | 'false'
    | '(' expr ')'
    ;

names : 'name' | names ',' 'name' ;

exprs : expr | exprs ',' expr ;

pieces : %empty | pieces 'text' | pieces '\n' | pieces '${' expr '}' ;
