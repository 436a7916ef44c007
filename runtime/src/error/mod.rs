//! The error of a parse.

mod expected;
mod found;
mod mend;
pub(crate) mod related;
mod summary;
mod text_edit;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub(crate) use expected::Expected;
pub(crate) use found::{Found, quoted};
use lalrpop_util::ParseError;
pub(crate) use mend::Mend;
pub use related::Related;
pub(crate) use summary::literal_text;
pub use text_edit::TextEdit;

use crate::excerpt;

/// What `?` in an action converts to, unless the grammar has an `%error-type`.
pub type BoxError = Box<dyn core::error::Error + Send + Sync>;

/// A fault in a parser's input. `E` is the grammar's `%error-type`.
///
/// It borrows nothing from the input. `Display` gives the message alone, and
/// [`render`](Self::render) adds the line and a caret.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = BoxError>(Box<Located<E>>);

#[derive(Clone, PartialEq, Eq)]
struct Located<E> {
    span: Range<usize>,
    cause: Cause<E>,
    mend: Option<Box<Mend>>,
    fix: Vec<TextEdit>,
    related: Box<[Related]>,
    is_incomplete: bool,
}

#[derive(Clone, PartialEq, Eq)]
enum Cause<E> {
    Syntax {
        found: Found,
        expected: Expected,
    },
    TooDeep,
    TooComplex,
    /// The rules that compete.
    Ambiguous(Box<[&'static str]>),
    Raised,
    Aborted,
    User(E),
}

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token stands where it cannot.
    UnexpectedToken,
    /// The input ends where it cannot.
    UnexpectedEnd,
    /// A piece of the input is no token of the grammar.
    InvalidToken,
    /// The input nests deeper than the parser's limit.
    TooDeep,
    /// An action or the user's lexer failed; see [`Error::user_error`].
    User,
    /// An action said `YYERROR`.
    Raised,
    /// An action said `YYABORT`.
    Aborted,
    /// A GLR parser can read a part of the input in several ways, and nothing chooses among them.
    Ambiguous,
    /// A GLR parser has reached its limit on work.
    TooComplex,
}

impl<E> Error<E> {
    #[cold]
    #[inline(never)]
    fn new(span: Range<usize>, cause: Cause<E>) -> Self {
        let is_incomplete = matches!(
            cause,
            Cause::Syntax { found: Found::End | Found::Unfinished(_) | Found::Stated { is_unfinished: true, .. }, .. }
        );
        Self(Box::new(Located { span, cause, mend: None, fix: Vec::new(), related: Box::default(), is_incomplete }))
    }

    pub(crate) fn syntax(span: Range<usize>, found: Found, expected: Expected) -> Self {
        Self::new(span, Cause::Syntax { found, expected })
    }

    pub(crate) fn too_deep(span: Range<usize>) -> Self {
        Self::new(span, Cause::TooDeep)
    }

    pub(crate) fn too_complex(span: Range<usize>) -> Self {
        Self::new(span, Cause::TooComplex)
    }

    pub(crate) fn ambiguous(span: Range<usize>, rules: Box<[&'static str]>) -> Self {
        Self::new(span, Cause::Ambiguous(rules))
    }

    /// Whether recovery has to stop at it.
    pub(crate) fn is_fatal(&self) -> bool {
        matches!(self.0.cause, Cause::TooDeep | Cause::TooComplex | Cause::Aborted)
    }

    pub(crate) fn raised(span: Range<usize>) -> Self {
        Self::new(span, Cause::Raised)
    }

    pub(crate) fn aborted(span: Range<usize>) -> Self {
        Self::new(span, Cause::Aborted)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn user(span: Range<usize>, error: E) -> Self {
        Self::new(span, Cause::User(error))
    }

    pub(crate) fn mended(mut self, mend: Option<Mend>) -> Self {
        self.0.mend = mend.map(Box::new);
        self
    }

    pub(crate) fn add_to_fix(&mut self, edit: TextEdit) {
        self.0.fix.reserve_exact(1);
        self.0.fix.push(edit);
    }

    /// Only a syntax error can be.
    pub(crate) fn set_incomplete(&mut self, is_incomplete: bool) {
        self.0.is_incomplete = is_incomplete && matches!(self.0.cause, Cause::Syntax { .. });
    }

    /// Where a token or the end stands that cannot, and what could.
    pub(crate) fn wrong_token(&self) -> Option<(usize, &Expected)> {
        match &self.0.cause {
            Cause::Syntax { found: Found::Token { .. } | Found::End, expected } => Some((self.0.span.start, expected)),
            _ => None,
        }
    }

    pub(crate) fn set_related(&mut self, related: Vec<Related>) {
        self.0.related = related.into();
    }

    /// The message of a syntax error whose repair is likely to be what was meant.
    fn headline(&self) -> Option<String> {
        let Cause::Syntax { found, .. } = &self.0.cause else { return None };
        self.0.mend.as_ref().filter(|_| !matches!(found, Found::Stated { .. }))?.headline(found)
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        match &self.0.cause {
            Cause::Syntax { found: Found::Token { .. }, .. } => ErrorKind::UnexpectedToken,
            Cause::Syntax { found: Found::End, .. } => ErrorKind::UnexpectedEnd,
            Cause::Syntax { .. } => ErrorKind::InvalidToken,
            Cause::TooDeep => ErrorKind::TooDeep,
            Cause::TooComplex => ErrorKind::TooComplex,
            Cause::Ambiguous(_) => ErrorKind::Ambiguous,
            Cause::Raised => ErrorKind::Raised,
            Cause::Aborted => ErrorKind::Aborted,
            Cause::User(_) => ErrorKind::User,
        }
    }

    /// The bytes at fault: the wrong token, or the token or rule whose action failed.
    /// An early end is the empty span after the last token.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// Exactly the tokens that could have come next, which the message may sum up: `` `+` ``, `number`,
    /// `end of input`. Empty unless this is a syntax error.
    pub fn expected(&self) -> Vec<&'static str> {
        match &self.0.cause {
            Cause::Syntax { expected, .. } => expected.names(),
            _ => Vec::new(),
        }
    }

    /// Other places that explain the error. If a construct was left open, the first is its opener.
    pub fn related(&self) -> &[Related] {
        &self.0.related
    }

    /// Whether this is a syntax error in an input that more text could make valid.
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// The repair that a recovering parse has made for this error, as edits to the text.
    ///
    /// The edits of one parse are in order and do not overlap, so apply them from the last to the first. If every
    /// syntax error has a fix, the text then has no syntax error.
    pub fn fix(&self) -> Option<&[TextEdit]> {
        Some(&self.0.fix[..]).filter(|edits| !edits.is_empty())
    }

    /// The error that an action or the user's lexer gave.
    pub fn user_error(&self) -> Option<&E> {
        match &self.0.cause {
            Cause::User(error) => Some(error),
            _ => None,
        }
    }

    /// Takes the error that an action or the user's lexer gave.
    pub fn into_user_error(self) -> Option<E> {
        match self.0.cause {
            Cause::User(error) => Some(error),
            _ => None,
        }
    }

    /// The message with its line, column and a caret, without a final newline.
    ///
    /// ```text
    /// error: expected `)` or `+`, found `]`
    ///  --> sum.txt:1:7
    ///   |
    /// 1 | (1 + 2]
    ///   |       ^
    ///   | - this `(` has no matching `)`
    /// ```
    pub fn render(&self, file_name: impl fmt::Display, source: &str) -> String
    where
        E: fmt::Display,
    {
        let expected = match &self.0.cause {
            Cause::Syntax { expected, .. } if self.headline().is_some() => Some(format!("expected {expected}")),
            _ => None,
        };
        let notes = expected.into_iter().chain(self.0.mend.as_ref().and_then(|mend| mend.footnote()));
        format!("error: {self}\n{}", excerpt::draw(&file_name, source, self.span(), self.related(), notes))
    }

    /// [`render`](Self::render) for a parser with `%input bytes`. A byte that is not UTF-8 is one column, shown as `�`.
    pub fn render_bytes(&self, file_name: impl fmt::Display, source: &[u8]) -> String
    where
        E: fmt::Display,
    {
        self.render(file_name, &excerpt::as_text(source))
    }

    fn describe(
        &self,
        f: &mut fmt::Formatter<'_>,
        user: impl FnOnce(&E, &mut fmt::Formatter<'_>) -> fmt::Result,
    ) -> fmt::Result {
        if let Some(headline) = self.headline() {
            return f.write_str(&headline);
        }
        match &self.0.cause {
            Cause::Syntax { found: Found::Refused(reason), .. } => write!(f, "invalid token: {reason}"),
            Cause::Syntax { found: Found::Stated { message, .. }, .. } => f.write_str(message),
            Cause::Syntax { found, expected } if expected.is_empty() => write!(f, "unexpected {found}"),
            Cause::Syntax { found, expected } => write!(f, "expected {expected}, found {found}"),
            Cause::TooDeep => f.write_str("the input is nested too deeply"),
            Cause::TooComplex => f.write_str("the input can be read in too many ways"),
            Cause::Ambiguous(rules) => match &rules[..] {
                [only] => write!(f, "this is ambiguous: `{only}` matches it in several ways"),
                _ => write!(f, "this is ambiguous: it matches `{}`", rules.join("` and `")),
            },
            Cause::Raised => f.write_str("this is not allowed here"),
            Cause::Aborted => f.write_str("parsing was given up here"),
            Cause::User(error) => user(error, f),
        }
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(f, fmt::Display::fmt)
    }
}

/// The message and the span, which is what `unwrap` should show.
impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(f, fmt::Debug::fmt)?;
        write!(f, " at bytes {:?}", self.0.span)
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}

/// A token becomes its text, or its display name if the text is not known. As in LALRPOP, literal
/// tokens in `expected` stand in double quotes. LALRPOP has no variant for too much nesting, `YYERROR`
/// or `YYABORT`; each becomes an unrecognized token with nothing expected.
impl<E> From<Error<E>> for ParseError<usize, String, E> {
    fn from(error: Error<E>) -> Self {
        let Range { start, end } = error.span();
        let expected = error
            .expected()
            .into_iter()
            .map(|name| literal_text(name).map_or(name.to_string(), |text| format!("{text:?}")))
            .collect();
        match error.0.cause {
            Cause::User(error) => Self::User { error },
            Cause::Syntax { found: Found::End, .. } => Self::UnrecognizedEof { location: start, expected },
            Cause::Syntax { found: Found::Token { name, text }, .. } => {
                let name = literal_text(name).unwrap_or(name);
                let token = text.map_or(name.to_string(), String::from);
                Self::UnrecognizedToken { token: (start, token, end), expected }
            }
            Cause::Syntax { .. } => Self::InvalidToken { location: start },
            Cause::TooDeep | Cause::TooComplex | Cause::Ambiguous(_) | Cause::Raised | Cause::Aborted => {
                Self::UnrecognizedToken { token: (start, String::new(), end), expected }
            }
        }
    }
}
