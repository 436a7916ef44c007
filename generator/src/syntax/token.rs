//! The tokens of a grammar file. Code, types and patterns depend on their context, so only their
//! first character is a token here, and the reader scans the rest.

use logos::{FilterResult, Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\x0b\x0c]+")]
#[logos(skip(r"(//|#line )[^\n]*", allow_greedy = true))]
pub enum Token {
    #[token("/*", block_comment)]
    UnclosedComment,
    // Every non-ASCII character is taken here and sorted out by the reader: Unicode classes would
    // make this derive take seconds in a user's build.
    #[regex(r"[a-zA-Z_.\x{80}-\x{10ffff}][a-zA-Z0-9_.\x{80}-\x{10ffff}-]*")]
    Identifier,
    #[regex(r"%[a-zA-Z][a-zA-Z0-9_-]*")]
    Directive,
    #[regex(r"[0-9]+|0[xX][0-9a-fA-F]+")]
    Number,
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    Character,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    String,
    #[token("%%")]
    Separator,
    #[token("%{")]
    PrologueStart,
    #[token("%?")]
    Predicate,
    #[token("{")]
    OpenBrace,
    #[token("(")]
    OpenParenthesis,
    #[token(")")]
    CloseParenthesis,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("/")]
    Slash,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token("|")]
    Bar,
    #[token("=")]
    Equals,
    #[token("->")]
    Arrow,
    #[token("=>")]
    FatArrow,
    #[token("?")]
    Question,
    #[token("*")]
    Star,
    #[token("+")]
    Plus,
    Invalid,
    End,
}

fn block_comment(lexer: &mut Lexer<Token>) -> FilterResult<(), ()> {
    let length = lexer.remainder().find("*/");
    lexer.bump(length.map_or(lexer.remainder().len(), |length| length + 2));
    if length.is_some() { FilterResult::Skip } else { FilterResult::Emit(()) }
}
