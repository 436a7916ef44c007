//! Types for the grammars that are generic, match patterns over tokens, or import with a glob.

#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

use grmgen_runtime::logos::{self, Logos};

pub trait Builder<'input> {
    type Value;
    type Fault;

    fn number(&mut self, digits: &'input str) -> Result<Self::Value, Self::Fault>;
    fn name(&mut self, name: &'input str) -> Self::Value;
    fn add(&mut self, left: Self::Value, right: Self::Value) -> Self::Value;
}

#[derive(Clone, Debug, PartialEq)]
pub enum Keyword {
    If,
    Else,
    NotInTheGrammar,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Lexeme<'input> {
    Keyword(Keyword),
    Name(&'input str),
    Number { value: u32, digits: usize },
    Sign(char),
}

#[derive(Logos)]
#[logos(crate = logos, skip " +")]
enum Piece {
    #[regex("[a-z]+|[0-9]+|[-+*;]")]
    Any,
}

/// By hand, as the derive takes no variants with named fields.
impl<'input> Logos<'input> for Lexeme<'input> {
    type Extras = ();
    type Source = str;
    type Error = ();

    fn lex(lexer: &mut logos::Lexer<'input, Self>) -> Option<Result<Self, ()>> {
        let mut pieces = lexer.clone().morph::<Piece>();
        let token = pieces.next()?.map(|Piece::Any| match pieces.slice() {
            "if" => Self::Keyword(Keyword::If),
            "else" => Self::Keyword(Keyword::Else),
            "while" => Self::Keyword(Keyword::NotInTheGrammar),
            text => match (text.parse(), text.parse::<char>()) {
                (Ok(value), _) => Self::Number { value, digits: text.len() },
                (_, Ok(sign)) if !sign.is_alphabetic() => Self::Sign(sign),
                _ => Self::Name(text),
            },
        });
        *lexer = pieces.morph();
        Some(token)
    }
}

/// Items with the names of generated ones.
pub mod globbed {
    #[derive(Debug, PartialEq)]
    pub struct Token(pub char);

    pub fn tokenize(text: &str) -> Vec<Token> {
        text.chars().map(Token).collect()
    }
}
