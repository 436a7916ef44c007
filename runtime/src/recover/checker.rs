//! Follows the tables ahead of the actions, for as long as a text is valid, and logs what an engine would do.
//!
//! For `1 + 2`, the log has `1`, then `sum: NUM` and `+`, then `2`, then `sum: sum '+' NUM` and the end. It is handed out
//! in batches, but never its last [`REACH`] tokens, which a repair could still change. Nothing here can be undone: at
//! the first fault, recovery reads the text again and takes over after the last token that was handed out.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::input::REACH;
use crate::engine::ll::{LlActions, run_ll};
use crate::engine::lr::{LrActions, Shape, run_lr};
use crate::engine::{Actions, Cursor, Engine, Exit, Position, Start};
use crate::error::Error;
use crate::glr::graph::SPLIT;
use crate::input::adapters::Held;
use crate::input::{Input, Payload};
use crate::probe::Probe;
use crate::span::Span;
use crate::tables::{Machine, Spec, TokenKind};

/// The tokens of a full log, which stays in the first-level cache.
const BATCH: usize = 384;

struct LoggedToken<'input> {
    kind: TokenKind,
    /// How many of the log's rules are reduced before it.
    rules_before: usize,
    span: Span,
    payload: Payload<'input, ()>,
}

/// A payload of text, which holds no token of any type.
#[inline(always)]
fn retyped<'input, T, U>(payload: &Payload<'input, T>) -> Payload<'input, U> {
    match *payload {
        Payload::Text(text) => Payload::Text(text),
        Payload::TextFor(action, text) => Payload::TextFor(action, text),
        Payload::Bytes(action, bytes) => Payload::Bytes(action, bytes),
        Payload::Token(_) | Payload::Inserted => Payload::Inserted,
    }
}

/// A logged token, as the input of a shift.
struct Replayed<'a, 'input, T>(&'a LoggedToken<'input>, PhantomData<T>);

impl<'input, T> Input<'input> for Replayed<'_, 'input, T> {
    type Token = T;
    type Error = ();

    fn advance(&mut self) -> TokenKind {
        self.0.kind
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.0.span
    }

    #[inline(always)]
    fn take(&mut self) -> Payload<'input, T> {
        retyped(&self.0.payload)
    }
}

/// The steps that the engine `P` is to take.
struct Log<'input, P> {
    spec: &'static Spec,
    tokens: Vec<LoggedToken<'input>>,
    rules: Vec<u32>,
    engine: PhantomData<fn(P)>,
}

impl<'input, P: Engine<'input>> Actions<'input> for Log<'input, P> {
    type Token = P::Token;
    type Error = ();

    #[inline(always)]
    fn spec(&self) -> &'static Spec {
        P::SPEC.unwrap_or(self.spec)
    }

    #[inline(always)]
    fn shift<I: Input<'input>>(&mut self, kind: TokenKind, input: &mut I) -> Result<(), Error<()>> {
        let (rules_before, payload) = (self.rules.len(), retyped(&input.take()));
        self.tokens.push(LoggedToken { kind, rules_before, span: input.span(), payload });
        Ok(())
    }

    /// Rules can take the end of the input any number of times, and those do not count as tokens.
    #[inline(always)]
    fn pauses_after(&self, kind: TokenKind) -> bool {
        self.tokens.len() >= BATCH && kind != TokenKind::END
    }
}

impl<'input, P: Engine<'input>> LlActions<'input> for Log<'input, P> {
    #[inline(always)]
    fn reduce(&mut self, rule: usize) -> Result<(), Error<()>> {
        if P::CAN_REPLAY {
            self.rules.push(rule as u32);
        }
        Ok(())
    }
}

impl<'input, P: Engine<'input>> LrActions<'input> for Log<'input, P> {
    #[inline(always)]
    fn reduce(&mut self, rule: usize) -> Result<Shape, Error<()>> {
        let Some(shape) = Shape::of(self.spec(), rule) else { return Ok(Shape::Stop) };
        LlActions::reduce(self, rule)?;
        Ok(shape)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Checking,
    Accepted,
    /// It has met a syntax error, or the limit on depth.
    Faulty,
}

pub(super) struct Checker<'input, P> {
    log: Log<'input, P>,
    cursor: Cursor,
    status: Status,
    /// How many of the log's tokens no repair can change.
    settled: usize,
    /// How many of those were handed out.
    given: usize,
    /// The tokens of earlier batches.
    given_before: usize,
}

impl<'input, P: Engine<'input>> Checker<'input, P> {
    pub fn new(spec: &'static Spec, start: Start) -> Self {
        let log = Log { spec, tokens: Vec::new(), rules: Vec::new(), engine: PhantomData };
        Self { log, cursor: Cursor::new(start), status: Status::Checking, settled: 0, given: 0, given_before: 0 }
    }

    pub fn has_accepted(&self) -> bool {
        self.status == Status::Accepted
    }

    /// Hands out nothing more, and tells how many tokens it has.
    pub fn stop(&mut self) -> usize {
        (self.status, self.settled) = (Status::Faulty, self.given);
        self.given_before + self.given
    }

    /// The next token of the batch.
    #[inline(always)]
    pub fn next<T, E>(&mut self) -> Option<Held<'input, T, E>> {
        let token = self.log.tokens.get(self.given).filter(|_| self.given < self.settled)?;
        self.given += 1;
        Some(Held::new(token.kind, token.span, retyped(&token.payload)))
    }

    /// Has the engine take the steps of the batch.
    #[inline(never)]
    pub fn replay(&mut self, engine: &mut P) -> Result<(), Error<P::Error>> {
        let (rules, mut reduced) = (&self.log.rules[..], 0);
        for (index, token) in self.log.tokens[..self.settled].iter().enumerate() {
            while reduced < token.rules_before {
                engine.replay(rules[reduced] as usize).inspect_err(|_| self.given = index)?;
                reduced += 1;
            }
            engine.shift(token.kind, &mut Replayed(token, PhantomData)).inspect_err(|_| self.given = index + 1)?;
        }
        self.given = self.settled;
        Ok(())
    }

    /// Replaces a batch that was handed out with the next, and tells whether there is one.
    #[inline(never)]
    pub fn check_batch(&mut self, input: &mut impl Input<'input, Token = P::Token>) -> bool {
        if self.status != Status::Checking {
            return false;
        }
        self.drop_batch();
        self.status = loop {
            // The conditions keep the loop that the tables do not need from being compiled.
            let exit = match self.log.spec().machine {
                Machine::Ll(_) if const { !matches!(P::SPEC, Some(Spec { machine: Machine::Lr(_), .. })) } => {
                    run_ll(&mut self.log, &mut self.cursor, input)
                }
                _ if const { !matches!(P::SPEC, Some(Spec { machine: Machine::Ll(_), .. })) } => {
                    run_lr(&mut self.log, &mut self.cursor, input)
                }
                _ => unreachable!("an engine has one set of tables"),
            };
            match exit {
                Exit::Accepted => break Status::Accepted,
                Exit::Starved => break Status::Checking,
                Exit::Rejected if !P::CAN_REPLAY => {}
                Exit::Rejected | Exit::Failed(_) => break Status::Faulty,
            }
            let token = self.cursor.fetch(input).filter(|&token| take_by_probe(self.log.spec, &mut self.cursor, token));
            let Some(token) = token else { break Status::Faulty };
            _ = self.log.shift(token, input);
            if token == TokenKind::END {
                break Status::Accepted;
            } else if self.log.pauses_after(token) {
                break Status::Checking;
            }
        };
        self.settled = match self.status {
            Status::Checking => self.log.tokens.len() - REACH,
            Status::Accepted => self.log.tokens.len(),
            Status::Faulty => 0,
        };
        self.settled > 0
    }

    fn drop_batch(&mut self) {
        let Log { tokens, rules, .. } = &mut self.log;
        let reduced = tokens[..self.given].last().map_or(0, |last| last.rules_before);
        tokens.drain(..self.given);
        rules.drain(..reduced);
        tokens.iter_mut().for_each(|token| token.rules_before -= reduced);
        tokens.reserve(BATCH - tokens.len());
        rules.reserve(if P::CAN_REPLAY { BATCH } else { 0 });
        self.given_before += core::mem::take(&mut self.given);
    }
}

/// The plain loops stop at a GLR conflict and at an LL(k) fork as they do at an error. Takes the token if it fits.
fn take_by_probe(spec: &Spec, cursor: &mut Cursor, token: TokenKind) -> bool {
    let Position { depth, state } = cursor.position;
    let stack = &cursor.stack.cells[..depth];
    let mut probe = Probe::new(stack, state);
    cursor.lookahead = TokenKind::NONE;
    probe.take(spec, stack, token, &mut { usize::MAX }) == Some(true)
        && cursor.replace_top(probe.shared, &probe.own, probe.state, probe.state != SPLIT)
}
