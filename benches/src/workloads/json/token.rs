//! The JSON lexer. `contestants/grmgen/json_*.grm` repeat its patterns.

use logos::Logos;

macro_rules! lexer {
    ($name:ident $(<$input:lifetime>)?) => {
        #[derive(Clone, Copy, Debug, PartialEq, Logos)]
        #[logos(skip r"[ \t\r\n]+")]
        pub enum $name $(<$input>)? {
            #[token("{")]
            OpenBrace,
            #[token("}")]
            CloseBrace,
            #[token("[")]
            OpenBracket,
            #[token("]")]
            CloseBracket,
            #[token(":")]
            Colon,
            #[token(",")]
            Comma,
            #[token("null")]
            Null,
            #[token("true")]
            True,
            #[token("false")]
            False,
            #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
            Number $((&$input str))?,
            #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
            String $((&$input str))?,
        }
    };
}

// One lexer in two shapes, so that each parser gets the one it is faster with: a bare token for
// a parser that can ask the lexer for the text, and one that carries its text for LALRPOP.
lexer!(Token);
lexer!(TextToken<'input>);
