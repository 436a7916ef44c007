%start program
%%

program -> Program<'input>
    : %empty                   { A::no_statements() }
    | program disjunction ';'  { A::statement($1, $2) }
    ;

disjunction -> Expr<'input>
    : disjunction '||' conjunction  { A::binary($1, Operator::Or, $3) }
    | conjunction  { $1 }
    ;

conjunction -> Expr<'input>
    : conjunction '&&' equality  { A::binary($1, Operator::And, $3) }
    | equality  { $1 }
    ;

equality -> Expr<'input>
    : equality '==' comparison  { A::binary($1, Operator::Equal, $3) }
    | equality '!=' comparison  { A::binary($1, Operator::NotEqual, $3) }
    | comparison  { $1 }
    ;

comparison -> Expr<'input>
    : comparison '<' sum   { A::binary($1, Operator::Less, $3) }
    | comparison '<=' sum  { A::binary($1, Operator::LessEqual, $3) }
    | comparison '>' sum   { A::binary($1, Operator::Greater, $3) }
    | comparison '>=' sum  { A::binary($1, Operator::GreaterEqual, $3) }
    | sum  { $1 }
    ;

sum -> Expr<'input>
    : sum '+' product  { A::binary($1, Operator::Add, $3) }
    | sum '-' product  { A::binary($1, Operator::Subtract, $3) }
    | product  { $1 }
    ;

product -> Expr<'input>
    : product '*' operand  { A::binary($1, Operator::Multiply, $3) }
    | product '/' operand  { A::binary($1, Operator::Divide, $3) }
    | product '%' operand  { A::binary($1, Operator::Remainder, $3) }
    | operand  { $1 }
    ;

operand -> Expr<'input>
    : 'NUMBER'             { A::number($lexer.span_str($span)) }
    | 'IDENTIFIER'         { A::variable($lexer.span_str($span)) }
    | '-' operand          { A::negate($2) }
    | '(' disjunction ')'  { $2 }
    ;

%%

use super::ExprActions as A;
use crate::workloads::expr::{Actions, Operator};

type Expr<'input> = <A as Actions<'input>>::Expr;
type Program<'input> = <A as Actions<'input>>::Program;
