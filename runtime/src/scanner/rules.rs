//! What a generated lexer gives a scanner.

use core::marker::PhantomData;

use logos::{Lexer, Logos};

use super::scan::Scan;
use crate::error::BoxError;
use crate::input::lexeme::UNSETTLED;
use crate::input::source::Source;
use crate::span::Span;
use crate::tables::{Lexicon, Spec, TokenKind};

/// A match that needs nothing of a scanner. It is two words, which come back in registers.
#[derive(Clone, Copy)]
pub struct Ordinary {
    /// The token in the low half, and the number of its action in the high one.
    token: u64,
    /// 0 if there is no such match.
    pub(crate) length: usize,
}

impl Ordinary {
    pub(crate) const NONE: Self = Self { token: 0, length: 0 };

    /// [`TokenKind::NONE`] for a skip.
    #[inline(always)]
    pub(crate) fn kind(self) -> TokenKind {
        TokenKind(self.token as u32)
    }

    #[inline(always)]
    pub(crate) fn action(self) -> u32 {
        (self.token >> 32) as u32
    }
}

/// A generated lexer that needs a scanner. `E` is the grammar's error type. The tables alone say what it does; the
/// other methods find the common tokens sooner.
pub trait ScannerRules<'input, E> {
    /// `str` or `[u8]`.
    type Source: Source + ?Sized;
    /// `%lexer-state`.
    type State: Clone + Default;

    /// Whether any rule has code. The input is then read once, and no sooner than the parser needs it.
    const RUNS_CODE: bool = false;

    /// The parser's tables. As constants, they tell sooner what it can take.
    const SPEC: Option<&'static Spec> = None;

    /// The tables.
    fn lexicon(&self) -> &'static Lexicon;

    /// What a first byte settles by itself: 0 nothing, 1 it is skipped, or else the token that it is.
    #[inline(always)]
    fn shortcuts(&self, _mode: u32) -> &'static [u8; 256] {
        &[UNSETTLED; 256]
    }

    /// The longest match, if that is of an ordinary rule and quick to tell. `rest` is not the whole input.
    #[inline(always)]
    fn ordinary(&self, _mode: u32, _rest: &[u8]) -> Ordinary {
        Ordinary::NONE
    }

    /// The keyword with this text, among those that the automaton leaves out.
    fn keyword(&self, mode: u32, text: &[u8]) -> Option<TokenKind> {
        let keywords = &self.lexicon().dfa.keywords;
        keywords.token(keywords.prefix(mode, text)?)
    }

    /// Runs the `%scan` code with that number.
    ///
    /// # Errors
    /// If the code fails.
    fn run(&mut self, _code: u32, _scan: &mut Scan<'_, 'input, Self::Source, Self::State>) -> Result<(), E> {
        Ok(())
    }

    /// Runs the action of the skip with that number of code.
    ///
    /// # Errors
    /// If the action fails.
    fn on_skip(&mut self, _code: u32, _text: &'input Self::Source, _span: Span) -> Result<(), E> {
        Ok(())
    }
}

/// The logos enum of one mode's ordinary rules. It reads bytes, whatever the parser takes.
pub trait OrdinaryLexeme: for<'input> Logos<'input, Source = [u8], Extras = (), Error = ()> {
    /// Whether the tokens that start with this byte are matched by the tables, and not by logos.
    #[inline(always)]
    fn needs_tables(_first_byte: u8) -> bool {
        false
    }

    /// The token that was matched, or [`TokenKind::NONE`] for skipped text.
    fn kind(&self) -> TokenKind;

    /// Which of the token's actions makes its value.
    #[inline(always)]
    fn action(&self) -> u32 {
        0
    }

    /// The keyword with this text, among those that the automaton leaves out.
    #[inline(always)]
    fn keyword(_text: &[u8]) -> Option<TokenKind> {
        None
    }

    /// As [`kind`](Self::kind), unless the matched text is such a keyword.
    #[inline(always)]
    fn kind_of(&self, _text: &[u8]) -> TokenKind {
        self.kind()
    }

    /// The longest match at the start of `bytes` and its length, if that is quick to tell.
    #[inline(always)]
    fn scout(_bytes: &[u8]) -> Option<(Self, usize)> {
        None
    }

    /// [`ScannerRules::ordinary`] for this mode.
    #[inline(always)]
    fn first_match(rest: &[u8]) -> Ordinary {
        #[inline(always)]
        fn ordinary(lexeme: impl OrdinaryLexeme, text: &[u8]) -> Ordinary {
            Ordinary { token: u64::from(lexeme.kind_of(text).0) | u64::from(lexeme.action()) << 32, length: text.len() }
        }
        #[cold]
        #[inline(never)]
        fn ask_logos<L: OrdinaryLexeme>(rest: &[u8]) -> Ordinary {
            let mut lexer = Lexer::<L>::new(rest);
            let found = if L::needs_tables(rest[0]) { None } else { lexer.next() };
            found.and_then(Result::ok).map_or(Ordinary::NONE, |lexeme| ordinary(lexeme, lexer.slice()))
        }
        let Some((lexeme, length)) = Self::scout(rest) else { return ask_logos::<Self>(rest) };
        ordinary(lexeme, &rest[..length])
    }
}

/// A scanner's rules as its tables alone give them. No code runs.
pub struct TableRules<S: ?Sized>(&'static Lexicon, PhantomData<S>);

impl<S: ?Sized> TableRules<S> {
    /// `S` is `[u8]` for the tables of `%input bytes`, and otherwise `str`.
    pub fn new(lexicon: &'static Lexicon) -> Self {
        Self(lexicon, PhantomData)
    }
}

impl<S: Source + ?Sized> ScannerRules<'_, BoxError> for TableRules<S> {
    type Source = S;
    type State = ();

    fn lexicon(&self) -> &'static Lexicon {
        self.0
    }
}
