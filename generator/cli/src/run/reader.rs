//! Gives the tokens of a text one by one, under any lexer and for any parser.

use grmgen::grammar::{Encoding, TokenId};
use grmgen_runtime::v1::{BoxError, Error, Input, ModalText, TokenKind};
use grmgen_runtime::workbench::{Stepper, Vocabulary, syntax_error};

use super::context::Context;
use super::lexer::{Lexer, SpannedToken};
use super::text::Text;

/// What becomes of an indent that the parser cannot take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StrayIndent {
    /// A lexical error, as in a parse.
    Error,
    /// The token, as in `tokenize`.
    Token,
}

pub enum Reader<'a> {
    Plain(ModalText<'a, &'a Lexer<'a>, (), BoxError>),
    Text(Stepper<'a, str>),
    Bytes(Stepper<'a, [u8]>),
}

impl<'a> Reader<'a> {
    pub fn new(lexer: &'a Lexer<'a>, text: Text<'a>, stray_indent: StrayIndent) -> Self {
        let checks_indents = stray_indent == StrayIndent::Error;
        match lexer {
            Lexer::Scanner(lexicon, tables) if lexicon.encoding == Encoding::Bytes => {
                Self::Bytes(Stepper::new(tables, text.bytes, checks_indents))
            }
            Lexer::Scanner(_, tables) => Self::Text(Stepper::new(tables, text.legible, checks_indents)),
            Lexer::Patterns(..) | Lexer::Names(_) => Self::Plain(lexer.input(text.legible)),
        }
    }

    /// `fits` tells what the parser can take. The end of the input repeats for ever.
    pub fn next_by(&mut self, fits: &mut dyn FnMut(TokenId) -> bool) -> SpannedToken {
        let fits = &mut |kind: TokenKind| fits(TokenId(kind.0));
        let (kind, span) = match self {
            Self::Plain(input) => (input.advance(), input.span()),
            Self::Text(input) => (input.advance_by(fits), input.span()),
            Self::Bytes(input) => (input.advance_by(fits), input.span()),
        };
        SpannedToken { token: TokenId(kind.0), span }
    }

    /// The token for that context, which takes it.
    pub fn next_in(&mut self, context: &mut Context) -> SpannedToken {
        let next = self.next_by(&mut |token| context.fits(token));
        context.take(next.token);
        next
    }

    /// All that are left. The last is the end.
    pub fn rest_in(&mut self, context: &mut Context) -> Vec<SpannedToken> {
        let mut tokens = Vec::<SpannedToken>::new();
        while tokens.last().is_none_or(|last| last.token != TokenId::END) {
            tokens.push(self.next_in(context));
        }
        tokens
    }

    /// The error for the last token, which is `found`.
    pub fn error(&mut self, names: Vocabulary, found: TokenId, fits: impl Fn(TokenId) -> bool) -> Error {
        let (found, fits) = (TokenKind(found.0), |kind: TokenKind| fits(TokenId(kind.0)));
        match self {
            Self::Plain(input) => syntax_error(names, input, found, fits),
            Self::Text(input) => syntax_error(names, input, found, fits),
            Self::Bytes(input) => syntax_error(names, input, found, fits),
        }
    }
}
