//! Gives lrpar tokens that do not come from its own lexer.

use anyhow::{Context, Result};
use cfgrammar::{Span, TIdx};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRLexError};
use lrpar::{Lexeme as _, Lexer, NonStreamingLexer};

pub type TokenId = u16;
pub type Lexeme = DefaultLexeme<TokenId>;
type Types = DefaultLexerTypes<TokenId>;

/// A generated parser's `token_epp`.
pub type TokenNames = fn(TIdx<TokenId>) -> Option<&'static str>;

pub fn token_id(names: TokenNames, name: &str) -> Result<TokenId> {
    // Only the end of input, which comes last, has no name.
    let mut named = (0..).map_while(|id| Some((id, names(TIdx(id))?)));
    named.find(|&(_, each)| each == name).map(|(id, _)| id).with_context(|| format!("lrpar has no token {name}"))
}

/// The text of a token in an action.
pub fn text<'input>(input: &dyn NonStreamingLexer<'input, Types>, lexeme: Result<Lexeme, Lexeme>) -> &'input str {
    let (Ok(lexeme) | Err(lexeme)) = lexeme;
    input.span_str(lexeme.span())
}

pub struct Input<'input, F> {
    pub source: &'input str,
    /// Starts the tokens from the beginning.
    pub lexemes: F,
}

impl<'input, F, I> Lexer<Types> for Input<'input, F>
where
    F: Fn() -> I,
    I: Iterator<Item = Result<Lexeme, LRLexError>> + 'input,
{
    fn iter<'a>(&'a self) -> Box<dyn Iterator<Item = Result<Lexeme, LRLexError>> + 'a> {
        Box::new((self.lexemes)())
    }
}

/// Lines and columns serve only lrpar's messages, which are never printed.
impl<'input, F> NonStreamingLexer<'input, Types> for Input<'input, F>
where
    Self: Lexer<Types>,
{
    fn span_str(&self, span: Span) -> &'input str {
        &self.source[span.start()..span.end()]
    }

    fn span_lines_str(&self, _: Span) -> &'input str {
        self.source
    }

    fn line_col(&self, span: Span) -> ((usize, usize), (usize, usize)) {
        ((1, span.start() + 1), (1, span.end() + 1))
    }
}
