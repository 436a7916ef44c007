//! Types that the test grammars use. Some have the names of generated items, on purpose.

use std::cell::{Cell, OnceCell, RefCell};

use grmgen_runtime::logos::{self, Logos};
use grmgen_runtime::v1::{Input, TokenKind};

/// A lexer whose error has no `Display`.
#[derive(Clone, Debug, Logos, PartialEq)]
#[logos(crate = logos, skip " +", error = Overflow)]
#[allow(missing_docs)]
pub enum Token<'input> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| Overflow::Byte))]
    Number(u8),
    #[regex("[a-z]+")]
    Name(&'input str),
    #[token("+")]
    Add,
    #[token(";")]
    Semicolon,
    #[token("~")]
    NotInTheGrammar,
}

/// What [`Token`] fails with.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Overflow {
    /// Nothing matched.
    #[default]
    No,
    /// A number is over 255.
    Byte,
}

/// An `%error-type`.
#[derive(Debug, PartialEq)]
pub enum Error {
    /// From a token's action.
    Digits,
    /// From a rule's action.
    Odd(u32),
}

impl From<std::num::ParseIntError> for Error {
    fn from(_: std::num::ParseIntError) -> Self {
        Self::Digits
    }
}

/// Not the standard one.
#[derive(Debug, PartialEq)]
pub struct Result(pub String);

/// What the actions of the `yacc_` grammars do, in Rust and in C alike.
pub fn note(log: &RefCell<Vec<String>>, action: u32) {
    log.borrow_mut().push(format!("r{action}"));
}

/// A value that is neither `Clone` nor `Debug`.
pub struct Opaque(pub usize);

/// Owns strings that outlive the input.
#[derive(Default)]
pub struct Arena {
    slots: [OnceCell<String>; 8],
    used: Cell<usize>,
}

impl Arena {
    /// Keeps a copy of `text`.
    pub fn keep(&self, text: &str) -> &str {
        self.slots[self.used.replace(self.used.get() + 1)].get_or_init(|| text.to_owned())
    }
}

/// The number of an input's tokens, and of the bytes that its lexer's tables read for them.
pub fn count_steps<'input>(mut input: impl Input<'input>) -> (usize, usize) {
    let tokens = std::iter::repeat_with(|| input.advance()).take_while(|&kind| kind != TokenKind::END).count();
    (tokens, input.table_steps())
}
