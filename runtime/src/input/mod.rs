//! Where parsers get their tokens.

pub mod adapters;
pub(crate) mod ahead;
pub(crate) mod lexed_text;
pub mod lexeme;
pub(crate) mod logged;
pub mod logos_tokens;
pub mod longest_match;
pub mod modes;
pub mod rescan;
pub mod runs;
pub mod source;
pub mod text;
pub mod tokens;

use alloc::string::String;
use alloc::vec::Vec;

pub use self::lexed_text::LexedText;
use self::rescan::{ParserStack, Rescan};
use crate::error::{Error, Expected, Found};
use crate::span::Span;
use crate::tables::TokenKind;

/// A stream of tokens, with a current one.
pub trait Input<'input> {
    /// The grammar's token enum.
    type Token;
    /// The grammar's error type.
    type Error;

    /// Whether it is text under a generated lexer. Lexing it has no side effects, so it may be read early, or twice.
    const IS_TEXT: bool = false;

    /// Whether [`advance_on`](Self::advance_on) may look at the stack.
    const NEEDS_STACK: bool = !Self::IS_TEXT;

    /// Goes back before the first token. Only text can.
    fn rewind(&mut self) {}

    /// Moves to the next token. The end of the input repeats for ever.
    fn advance(&mut self) -> TokenKind;

    /// [`advance`](Self::advance), by a parser that shows its stack. One input gets only one of the two calls.
    #[inline(always)]
    fn advance_on(&mut self, _stack: ParserStack) -> TokenKind {
        self.advance()
    }

    /// The kind of the token so many after the current one. Only the input that an LL(k) parser gets can tell.
    #[inline(always)]
    fn peek(&mut self, _distance: usize) -> TokenKind {
        TokenKind::NONE
    }

    /// Itself, if its tokens depend on what the parser has taken. Recovery then lexes for each attempt.
    #[inline(always)]
    fn rescan(&mut self) -> Option<&mut dyn Rescan> {
        None
    }

    /// NEWLINE, INDENT and DEDENT, under `%layout`.
    #[inline(always)]
    fn layout_tokens(&self) -> Option<[TokenKind; 3]> {
        None
    }

    /// Where the current token is. The end of the input is at the end of the last token.
    fn span(&self) -> Span;

    /// The current token's text, if the source is at hand.
    fn text(&self) -> Option<&'input str> {
        None
    }

    /// The same as bytes, which need not be UTF-8.
    fn bytes(&self) -> Option<&'input [u8]> {
        self.text().map(str::as_bytes)
    }

    /// Takes what the current token's value is made from.
    fn take(&mut self) -> Payload<'input, Self::Token> {
        Payload::Inserted
    }

    /// Where an engine that stops leaves the tokens that it has read ahead, if their actions are still to run.
    #[inline(always)]
    fn unused(&mut self) -> Option<&mut Vec<Unused<'input, Self::Token>>> {
        None
    }

    /// Takes the reason why the current token is [`TokenKind::INVALID`].
    fn fault(&mut self) -> Fault<Self::Error> {
        Fault::Unknown
    }

    /// The whole text, if its lexer has tables.
    fn lexed_text(&self) -> Option<LexedText<'input>> {
        None
    }

    /// How many bytes the lexer has read by its tables. It grows linearly with the text.
    fn table_steps(&self) -> usize {
        0
    }
}

/// What a token's value is made from.
pub enum Payload<'input, T> {
    /// Its text, for the token's action.
    Text(&'input str),
    /// A token that carries its value.
    Token(T),
    /// Nothing, as the token is not in the input.
    Inserted,
    /// Its text, for the token's action with this number. The first, which is 0, gets [`Text`](Self::Text).
    TextFor(u32, &'input str),
    /// Its bytes, for the token's action with this number.
    Bytes(u32, &'input [u8]),
}

/// A token that an engine has read, and whose action may not have run.
pub type Unused<'input, T> = (TokenKind, Span, Payload<'input, T>);

/// Why a piece of the input is no token of the grammar.
pub enum Fault<E> {
    /// Nothing matches it.
    Unknown,
    /// The input ends inside a token.
    Unfinished,
    /// The lexer gave this error.
    Lexer(E),
    /// The lexer gave an error of another type, which reads like this.
    Message(String),
    /// The generated lexer knows what is wrong.
    Stated {
        /// The whole of the error's message.
        message: String,
        /// Whether more text could mend it.
        is_unfinished: bool,
    },
}

/// An item of a token stream: `(start, token, end)`, alone or in a `Result`.
pub trait IntoToken<T, E> {
    /// The token between its byte offsets, or the lexer's error.
    ///
    /// # Errors
    /// If the item is an error.
    fn into_token(self) -> Result<(usize, T, usize), E>;
}

impl<T, E> IntoToken<T, E> for (usize, T, usize) {
    #[inline]
    fn into_token(self) -> Result<(usize, T, usize), E> {
        Ok(self)
    }
}

impl<T, E> IntoToken<T, E> for Result<(usize, T, usize), E> {
    #[inline]
    fn into_token(self) -> Self {
        self
    }
}

/// The current token's text, unless that is the white space of layout, which says nothing beside its name.
fn shown_bytes<'input>(input: &impl Input<'input>, kind: TokenKind) -> Option<&'input [u8]> {
    input.bytes().filter(|_| !input.layout_tokens().is_some_and(|tokens| tokens.contains(&kind)))
}

/// The error for a current token that cannot come next.
pub(crate) fn unexpected<'input, I: Input<'input>>(
    input: &mut I,
    kind: TokenKind,
    expected: Expected,
) -> Error<I::Error> {
    let span = input.span().range();
    let text = shown_bytes(input, kind);
    let found = match kind {
        TokenKind::END => Found::End,
        TokenKind::INVALID => match input.fault() {
            Fault::Lexer(error) => return Error::user(span, error),
            Fault::Unknown => Found::invalid(text),
            Fault::Unfinished => Found::unfinished(text),
            Fault::Message(message) => Found::Refused(message.into()),
            Fault::Stated { message, is_unfinished } => Found::Stated { message: message.into(), is_unfinished },
        },
        _ => Found::token(expected.name(kind), text),
    };
    Error::syntax(span, found, expected)
}

pub(crate) type Lexed<T, E> = Result<(usize, T, usize), Error<E>>;

/// One item of a generated `tokenize` iterator. `make` turns a kind and its text into the token.
pub fn next_token<'input, I: Input<'input>>(
    input: &mut I,
    make: impl FnOnce(TokenKind, &'input str, Span) -> Result<I::Token, I::Error>,
) -> Option<Lexed<I::Token, I::Error>> {
    next_token_by(input, |kind, input| make(kind, input.text().unwrap_or_default(), input.span()))
}

/// The same, where `make` takes what it needs from the input.
pub(crate) fn next_token_by<'input, I: Input<'input>>(
    input: &mut I,
    make: impl FnOnce(TokenKind, &mut I) -> Result<I::Token, I::Error>,
) -> Option<Lexed<I::Token, I::Error>> {
    Some(match input.advance() {
        TokenKind::END => return None,
        TokenKind::INVALID => Err(unexpected(input, TokenKind::INVALID, Expected::default())),
        kind => {
            let span = input.span().range();
            match make(kind, input) {
                Ok(token) => Ok((span.start, token, span.end)),
                Err(error) => Err(Error::user(span, error)),
            }
        }
    })
}
