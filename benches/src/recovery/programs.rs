//! Random valid programs, shaped like those that people write: short statements and shallow nesting.

use fastrand::Rng;

use super::token::Token;

/// Weighted phrases, in which a capitalised word stands for another phrase. The first of each leads
/// to no further nesting.
fn phrases(word: &str) -> Option<&'static [(u32, &'static str)]> {
    Some(match word {
        "Item" => &[(2, "Statement"), (1, "fn name ( Parameters ) { Statements return Expr ; }")],
        "Parameters" => &[(3, "name"), (1, ""), (3, "name , name"), (1, "name , name , name")],
        "Statements" => &[(4, "Statement"), (3, "Statement Statement"), (2, "Statement Statement Statement")],
        "Statement" => &[
            (6, "let name = Expr ;"),
            (4, "name = Expr ;"),
            (2, "print Expr ;"),
            (2, "print String ;"),
            (2, "name ( Arguments ) ;"),
            (1, "if Condition { return ; }"),
            (3, "if Condition { Statements } Else"),
            (2, "while Condition { Statements }"),
        ],
        "Else" => &[(4, ""), (2, "else { Statements }"), (1, "else if Condition { Statements } Else")],
        "Condition" => &[(6, "Comparison"), (1, "Comparison && Comparison"), (1, "Comparison || ! name")],
        "Comparison" => &[(6, "name Relation Operand"), (2, "Sum Relation Operand"), (1, "name ( Arguments )")],
        "Relation" => &[(3, "=="), (1, "!="), (3, "<"), (1, "<="), (1, ">"), (1, ">=")],
        "Expr" => &[
            (10, "Operand"),
            (8, "Sum"),
            (2, "String"),
            (1, "[ Arguments ]"),
            (1, "true"),
            (1, "false"),
            (1, "Comparison ? Operand : Operand"),
        ],
        "Sum" => &[(3, "Operand Operator Operand"), (1, "Sum Operator Operand")],
        "Operator" => &[(5, "+"), (3, "-"), (2, "*"), (1, "/"), (1, "%")],
        "Operand" => {
            &[(14, "name"), (9, "1"), (3, "name ( Arguments )"), (2, "name [ Operand ]"), (1, "( Sum )"), (1, "- name")]
        }
        "Arguments" => &[(5, "Expr"), (1, ""), (3, "Operand , Expr"), (1, "Operand , Operand , Operand")],
        "String" => &[(3, "\" text \""), (2, "\" text ${ Operand } \""), (1, "\" ${ Sum } text \\n \"")],
        _ => return None,
    })
}

const DEEPEST: usize = 10;

pub fn program(rng: &mut Rng) -> Vec<Token> {
    let length = rng.u32(30..250) as usize;
    let mut tokens = Vec::new();
    while tokens.len() < length {
        expand("Item", 0, rng, &mut tokens);
    }
    tokens
}

fn expand(word: &str, depth: usize, rng: &mut Rng, tokens: &mut Vec<Token>) {
    let Some(choices) = phrases(word) else {
        return tokens
            .push(Token::all().find(|token| token.spelling() == word).expect("a word is a phrase or a token"));
    };
    let (_, phrase) =
        if depth < DEEPEST { crate::random::weighted(rng, choices, |choice| choice.0) } else { &choices[0] };
    for word in phrase.split_whitespace() {
        expand(word, depth + 1, rng, tokens);
    }
}
