//! What `grmgen parse` and the tests need beyond generated code. They depend on this exact version, so any
//! release may change these.

use alloc::string::String;

use crate::engine::Start;
use crate::error::{BoxError, Error, Expected};
use crate::input::longest_match::{Match, Memo};
use crate::input::source::Source;
use crate::input::{Fault, Input, LexedText, unexpected};
use crate::openers;
use crate::recognizer::Recognizer;
pub use crate::recover::recover_with;
use crate::scanner::lexing::Scanner;
use crate::scanner::place::Place;
use crate::scanner::reread;
use crate::scanner::rules::ScannerRules;
pub use crate::scanner::rules::TableRules;
use crate::span::Span;
use crate::tables::{Dfa, Guide, Lexicon, Spec, TokenKind};
pub use crate::tree::builder::TreeBuilder;

/// The match at the start of `rest`, as a generated lexer's tables choose it.
pub fn longest_match(dfa: &Dfa, mode: u32, rest: &str, memo: &mut Memo) -> Option<Match> {
    (!rest.is_empty()).then(|| dfa.scan_with_keywords(mode, rest, memo).at(0))
}

/// The names of a grammar's tokens, and its guide for messages.
pub type Vocabulary = (&'static [&'static str], &'static [u8]);

/// The error for the current token of `input`, as a generated parser would word it.
pub fn syntax_error<'input, I: Input<'input>>(
    (names, guide): Vocabulary,
    input: &mut I,
    found: TokenKind,
    fits: impl FnMut(TokenKind) -> bool,
) -> Error<I::Error> {
    let mut error = unexpected(input, found, Expected::among(names, Guide::new(guide, names.len()), fits));
    if let Some(text) = input.lexed_text() {
        openers::mark(core::slice::from_mut(&mut error), None, text);
    }
    error
}

/// The bytes as text with the same offsets, as excerpts show them.
pub fn legible(bytes: &[u8]) -> String {
    crate::excerpt::as_text(bytes).into_owned()
}

/// A scanner whose caller says what the parser can take, so that the parser need not have tables.
pub struct Stepper<'input, S: Source + ?Sized> {
    scanner: Scanner<'input, TableRules<S>, BoxError>,
    place: Place<()>,
    span: Span,
}

impl<'input, S: Source + ?Sized> Stepper<'input, S> {
    /// With `checks_indents`, an indent that does not fit is a lexical error.
    pub fn new(lexicon: &'static Lexicon, source: &'input S, checks_indents: bool) -> Self {
        let mut scanner = Scanner::new(TableRules::new(lexicon), source);
        scanner.is_careful = checks_indents;
        Self { scanner, place: Place::default(), span: Span::default() }
    }

    /// Moves to the next token, for a parser that can take those that `fits` tells.
    pub fn advance_by(&mut self, fits: &mut dyn FnMut(TokenKind) -> bool) -> TokenKind {
        let token = self.scanner.next(&mut self.place, fits);
        self.scanner.taken(&mut self.place, token.kind);
        self.span = token.span;
        token.kind
    }
}

impl<'input, S: Source + ?Sized> Input<'input> for Stepper<'input, S> {
    type Token = ();
    type Error = BoxError;

    fn advance(&mut self) -> TokenKind {
        self.advance_by(&mut |_| true)
    }

    fn span(&self) -> Span {
        self.span
    }

    fn text(&self) -> Option<&'input str> {
        str::from_utf8(self.bytes()?).ok()
    }

    fn bytes(&self) -> Option<&'input [u8]> {
        Some(&self.scanner.source.bytes()[self.span.range()])
    }

    fn fault(&mut self) -> Fault<BoxError> {
        core::mem::replace(&mut self.scanner.fault, Fault::Unknown)
    }

    fn lexed_text(&self) -> Option<LexedText<'input>> {
        Some(reread::lexed_text(self.scanner.source, self.scanner.rules.lexicon()))
    }

    fn table_steps(&self) -> usize {
        self.scanner.chooser.steps
    }
}

/// Follows a parser's tables, and runs no actions.
pub struct Acceptor(Recognizer);

impl Acceptor {
    /// Before the first token.
    pub fn new(spec: &'static Spec, start: Start) -> Self {
        Self(Recognizer::new(spec, start.state))
    }

    /// Whether an error here would list that token as expected.
    pub fn can_take(&mut self, token: TokenKind) -> bool {
        self.0.fits(token)
    }

    /// Takes the token if it can, and tells whether it did.
    pub fn take(&mut self, token: TokenKind) -> bool {
        self.0.feed(token)
    }
}
