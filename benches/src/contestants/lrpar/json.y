%start value
%%

value -> Value<'input>
    : 'null'            { A::null() }
    | 'true'            { A::boolean(true) }
    | 'false'           { A::boolean(false) }
    | 'NUMBER'          { A::number($lexer.span_str($span)) }
    | 'STRING'          { A::string($lexer.span_str($span)) }
    | '[' ']'           { A::array(A::no_elements()) }
    | '[' elements ']'  { A::array($2) }
    | '{' '}'           { A::object(A::no_members()) }
    | '{' members '}'   { A::object($2) }
    ;

elements -> Elements<'input>
    : value               { A::element(A::no_elements(), $1) }
    | elements ',' value  { A::element($1, $3) }
    ;

members -> Members<'input>
    : 'STRING' ':' value              { A::member(A::no_members(), text($lexer, $1), $3) }
    | members ',' 'STRING' ':' value  { A::member($1, text($lexer, $3), $5) }
    ;

%%

use super::JsonActions as A;
use crate::lrpar_input::text;
use crate::workloads::json::Actions;

type Value<'input> = <A as Actions<'input>>::Value;
type Elements<'input> = <A as Actions<'input>>::Elements;
type Members<'input> = <A as Actions<'input>>::Members;
