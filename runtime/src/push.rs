//! A parser that is given one token at a time.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::fmt;

use crate::engine::{Cursor, Engine, Exit, Start};
use crate::error::{BoxError, Error, Expected};
use crate::input::adapters::{Held, Queued};
use crate::input::tokens::Classify;
use crate::input::{IntoToken, Payload, unexpected};
use crate::probe::Probe;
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
    /// Where the parse is after the tokens that the engine has yet to see, while an LL(k) choice is pending.
    pending: Option<Probe>,
    /// The end of the last token.
    end: usize,
    is_over: bool,
}

/// An engine, with its type hidden so that users can name the parser's.
trait Fed<T, V, E> {
    fn add(&mut self, kind: TokenKind, span: Span, token: Option<T>);
    fn run(&mut self, cursor: &mut Cursor) -> Exit<E>;
    fn value(self: Box<Self>) -> V;
}

struct Typed<'input, P: Engine<'input>, F>(P, F, Queued<'input, P::Token, P::Error>);

impl<'input, P: Engine<'input>, V, F: FnOnce(P) -> V> Fed<P::Token, V, P::Error> for Typed<'input, P, F> {
    fn add(&mut self, kind: TokenKind, span: Span, token: Option<P::Token>) {
        self.2.waiting.push_back(Held::new(kind, span, token.map_or(Payload::Inserted, Payload::Token)));
    }

    fn run(&mut self, cursor: &mut Cursor) -> Exit<P::Error> {
        self.0.run(cursor, &mut self.2)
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
    let input = Queued { current: Held::inserted(TokenKind::NONE, Span::default()), waiting: VecDeque::new() };
    let engine = Box::new(Typed(engine, value, input));
    PushParser {
        engine,
        classify: C::classify,
        spec,
        cursor: Cursor::new(start),
        pending: None,
        end: 0,
        is_over: false,
    }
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
            TokenKind::END => self.check(TokenKind::END, Span::new(start..end)).map(drop),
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

    /// Where the parse would be after that token, if it fits.
    fn after(&self, kind: TokenKind) -> Option<Probe> {
        let stack = &self.cursor.stack.cells[..self.cursor.position.depth];
        let mut probe = self.pending.clone().unwrap_or_else(|| Probe::new(stack, self.cursor.position.state));
        (!self.is_over && probe.take(self.spec, stack, kind, &mut { usize::MAX })?).then_some(probe)
    }

    fn fits(&self, kind: TokenKind) -> bool {
        self.after(kind).is_some()
    }

    fn check(&self, kind: TokenKind, span: Span) -> Result<Probe, Error<E>> {
        match self.after(kind) {
            Some(probe) => Ok(probe),
            None if self.is_over => Err(Error::aborted(span.range())),
            None => Err(unexpected(
                &mut Held::<T, E>::inserted(kind, span),
                kind,
                Expected::collect(self.spec, |kind| self.fits(kind)),
            )),
        }
    }

    fn take(&mut self, kind: TokenKind, span: Span, token: Option<T>) -> Result<(), Error<E>> {
        self.pending = Some(self.check(kind, span)?).filter(|probe| probe.is_pending(self.spec));
        self.end = span.end;
        self.engine.add(kind, span, token);
        if self.pending.is_some() {
            return Ok(());
        }
        // If an action panics and that is caught, the stacks are not to be used again either.
        self.is_over = true;
        match self.engine.run(&mut self.cursor) {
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
