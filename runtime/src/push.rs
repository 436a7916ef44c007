//! A parser that is given one token at a time.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use crate::engine::{Cursor, Engine, Exit, Start};
use crate::error::{BoxError, Error, Expected};
use crate::input::adapters::{Held, Once};
use crate::input::tokens::Classify;
use crate::input::{IntoToken, Payload, unexpected};
use crate::probe::{FitCache, Probe};
use crate::span::Span;
use crate::tables::{Spec, TokenKind};

/// A parse under way, which a parser's `push` method starts. It takes tokens of type `T` and makes a `V`.
///
/// Actions run as soon as they can. A token that does not fit is refused and changes nothing, so
/// another may be tried. After any other error the parse is over.
pub struct PushParser<'a, T, V, E = BoxError> {
    engine: Box<dyn Fed<T, V, E> + 'a>,
    classify: fn(&T) -> TokenKind,
    spec: &'static Spec,
    cursor: Cursor,
    /// The end of the last token.
    end: usize,
    is_over: bool,
}

/// An engine, with its type hidden so that users can name the parser's.
trait Fed<T, V, E> {
    fn feed(&mut self, cursor: &mut Cursor, kind: TokenKind, span: Span, token: Option<T>) -> Exit<E>;
    fn value(self: Box<Self>) -> V;
}

struct Typed<'input, P, F>(P, F, core::marker::PhantomData<&'input ()>);

impl<'input, P: Engine<'input>, V, F: FnOnce(P) -> V> Fed<P::Token, V, P::Error> for Typed<'input, P, F> {
    fn feed(&mut self, cursor: &mut Cursor, kind: TokenKind, span: Span, token: Option<P::Token>) -> Exit<P::Error> {
        let held = Held::new(kind, span, token.map_or(Payload::Inserted, Payload::Token));
        self.0.run(cursor, &mut Once(held))
    }

    fn value(self: Box<Self>) -> V {
        (self.1)(self.0)
    }
}

/// Starts a parse. `value` takes the result from the engine.
pub fn push<'a, 'input: 'a, C, P, V>(
    engine: P,
    start: Start,
    value: impl FnOnce(P) -> V + 'a,
) -> PushParser<'a, P::Token, V, P::Error>
where
    C: Classify<P::Token>,
    P: Engine<'input> + 'a,
{
    let spec = engine.spec();
    let engine = Box::new(Typed(engine, value, core::marker::PhantomData));
    PushParser { engine, classify: C::classify, spec, cursor: Cursor::new(start), end: 0, is_over: false }
}

impl<T, V, E> PushParser<'_, T, V, E> {
    /// Takes the next `(start, token, end)`, alone or in a `Result`.
    ///
    /// # Errors
    /// If the token cannot come next, or an action fails.
    pub fn feed(&mut self, token: impl IntoToken<T, E>) -> Result<(), Error<E>> {
        let (start, token, end) = token.into_token().map_err(|error| Error::user(self.end..self.end, error))?;
        match (self.classify)(&token) {
            // The end of the input is for `finish` to give.
            TokenKind::END => self.check(TokenKind::END, Span::new(start..end)),
            kind => self.take(kind, Span::new(start..end), Some(token)),
        }
    }

    /// Whether the tokens so far are a whole input. If not, it is unfinished rather than wrong.
    pub fn can_finish(&self) -> bool {
        self.fits(TokenKind::END)
    }

    /// Exactly the tokens that can come next, as in [`Error::expected`].
    pub fn expected(&self) -> Vec<&'static str> {
        Expected::collect(self.spec, |kind| self.fits(kind)).names()
    }

    /// Ends the input, and gives its value.
    ///
    /// # Errors
    /// If the input is unfinished, which [`Error::is_incomplete`] tells, or an action fails.
    pub fn finish(mut self) -> Result<V, Error<E>> {
        self.take(TokenKind::END, Span::new(self.end..self.end), None)?;
        Ok(self.engine.value())
    }

    fn fits(&self, kind: TokenKind) -> bool {
        let stack = &self.cursor.stack.cells[..self.cursor.position.depth];
        !self.is_over
            && FitCache::default().fits(self.spec, stack, &Probe::new(stack, self.cursor.position.state), kind)
    }

    fn check(&self, kind: TokenKind, span: Span) -> Result<(), Error<E>> {
        match self.fits(kind) {
            true => Ok(()),
            false if self.is_over => Err(Error::aborted(span.range())),
            false => Err(unexpected(
                &mut Held::<T, E>::inserted(kind, span),
                kind,
                Expected::collect(self.spec, |kind| self.fits(kind)),
            )),
        }
    }

    fn take(&mut self, kind: TokenKind, span: Span, token: Option<T>) -> Result<(), Error<E>> {
        self.check(kind, span)?;
        self.end = span.end;
        // If an action panics and that is caught, the stacks are not to be used again either.
        self.is_over = true;
        match self.engine.feed(&mut self.cursor, kind, span, token) {
            Exit::Accepted | Exit::Starved => self.is_over = false,
            Exit::Failed(error) => return Err(error),
            Exit::Rejected => return Err(Error::aborted(span.range())),
        }
        Ok(())
    }
}

impl<T, V, E> fmt::Debug for PushParser<'_, T, V, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushParser").field("expected", &self.expected()).finish_non_exhaustive()
    }
}
