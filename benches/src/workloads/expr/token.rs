//! The expression lexer. `contestants/grmgen/expr_*.grm` repeat its patterns.

use logos::Logos;

macro_rules! lexer {
    ($name:ident $(<$input:lifetime>)?) => {
        #[derive(Clone, Copy, Debug, PartialEq, Logos)]
        #[logos(skip r"[ \t\r\n]+")]
        pub enum $name $(<$input>)? {
            #[token("||")]
            Or,
            #[token("&&")]
            And,
            #[token("==")]
            Equal,
            #[token("!=")]
            NotEqual,
            #[token("<")]
            Less,
            #[token("<=")]
            LessEqual,
            #[token(">")]
            Greater,
            #[token(">=")]
            GreaterEqual,
            #[token("+")]
            Plus,
            #[token("-")]
            Minus,
            #[token("*")]
            Star,
            #[token("/")]
            Slash,
            #[token("%")]
            Percent,
            #[token("(")]
            OpenParen,
            #[token(")")]
            CloseParen,
            #[token(";")]
            Semicolon,
            #[regex(r"[0-9]+(\.[0-9]+)?")]
            Number $((&$input str))?,
            #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
            Identifier $((&$input str))?,
        }
    };
}

// One lexer in two shapes, so that each parser gets the one it is faster with: a bare token for
// a parser that can ask the lexer for the text, and one that carries its text for LALRPOP.
lexer!(Token);
lexer!(TextToken<'input>);
