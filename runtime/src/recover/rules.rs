//! Recovery by `error` rules, as in yacc: pop until `error` can be shifted, shift it, and discard
//! tokens until parsing goes on.

use alloc::vec::Vec;

use super::remainder;
use super::watched::Watched;
use crate::engine::{Cursor, Engine, Exit, Position, SplitStatus, Start};
use crate::error::{Error, ErrorKind};
use crate::input::adapters::Held;
use crate::input::rescan::{Change, ParserStack};
use crate::input::{Input, unexpected};
use crate::probe::FitCache;
use crate::recognizer::Recognizer;
use crate::span::{Span, cover};
use crate::tables::TokenKind;

/// Returns whether the input was accepted in the end.
pub(crate) fn run<'input, P, I>(engine: &mut P, start: Start, input: I, errors: &mut Vec<Error<P::Error>>) -> bool
where
    P: Engine<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    let mut recovery = Recovery {
        input: Watched::new(engine.spec(), input),
        engine,
        cursor: Cursor::new(start),
        shifted_at: Vec::new(),
        is_reported: false,
        covered: cover([], 0),
    };
    loop {
        let exit = recovery.engine.run(&mut recovery.cursor, &mut recovery.input);
        errors.append(&mut recovery.input.wrong_indents);
        let is_accepted = matches!(exit, Exit::Accepted);
        if is_accepted || recovery.go_on(exit, errors).is_none() {
            errors.append(&mut recovery.input.wrong_indents);
            return is_accepted;
        }
    }
}

struct Recovery<'a, 'input, P, I: Input<'input>> {
    engine: &'a mut P,
    input: Watched<'input, I>,
    cursor: Cursor,
    /// Where `error` was shifted since the last token was used up.
    shifted_at: Vec<Position>,
    /// Whether the lookahead was reported already.
    is_reported: bool,
    /// What was popped and discarded, which is the span of `error`.
    covered: Span,
}

impl<'input, P, I> Recovery<'_, 'input, P, I>
where
    P: Engine<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    /// Leaves the cursor after an `error`, or gives `None` if there is no way on.
    fn go_on(&mut self, exit: Exit<P::Error>, errors: &mut Vec<Error<P::Error>>) -> Option<()> {
        let spec = self.engine.spec();
        // As in Bison, a GLR parser recovers on one of its stacks. All of them tell what was expected.
        let mut expected_by_all = None;
        if spec.machine.generalised().is_some() && matches!(exit, Exit::Rejected) {
            expected_by_all =
                Some(self.cursor.look_back(|stack, state| FitCache::default().expected(spec, stack, state)));
            self.cursor.split = SplitStatus::MustLeave;
            if let Exit::Failed(error) = self.engine.run(&mut self.cursor, &mut self.input) {
                errors.extend(expected_by_all.map(|all| unexpected(&mut self.input.inner, self.cursor.lookahead, all)));
                errors.extend(Some(error).filter(|error| error.kind() != ErrorKind::Ambiguous));
                return None;
            }
            self.cursor.fetched_at = self.cursor.position;
            self.cursor.overwritten.clear();
        }
        let progress = self.engine.control()?.start_recovering();
        self.input.forget_above(progress.lowest_depth);
        if progress.has_used_a_token {
            self.shifted_at.clear();
            self.is_reported = false;
        }
        self.covered = cover([], 0);
        match exit {
            Exit::Rejected if progress.is_right_after_error => self.discard_lookahead()?,
            Exit::Rejected => {
                let is_excused = self.cursor.look_back(|stack, state| self.input.excuses(stack, state));
                if !is_excused && !progress.is_quiet && !self.is_reported {
                    let cache = &mut self.input.fit_cache;
                    let expected = expected_by_all
                        .unwrap_or_else(|| self.cursor.look_back(|stack, state| cache.expected(spec, stack, state)));
                    errors.push(unexpected(&mut self.input.inner, self.cursor.lookahead, expected));
                    self.is_reported = true;
                }
            }
            Exit::Failed(error) if error.kind() == ErrorKind::User && !self.can_give_up() => {
                errors.push(error);
                let (Position { depth, state }, mut lookahead) = (self.cursor.position, self.cursor.lookahead);
                let mut recognizer = Recognizer::new(spec, state);
                recognizer.stack.extend(&self.cursor.stack.cells[..depth]);
                remainder::run_unused(self.engine, &mut self.input.unused, errors);
                // The action of a token has run if that has failed, or if it was part of a split.
                if self.cursor.failed_length.is_none() && recognizer.feed(lookahead) && lookahead != TokenKind::END {
                    lookahead = TokenKind::NONE;
                }
                remainder::check(self.engine, recognizer, lookahead, &mut self.input.inner, errors);
                return None;
            }
            Exit::Failed(error) => {
                let is_fatal = error.is_fatal() || self.cursor.split == SplitStatus::Broken;
                self.cover(Span::new(error.span()));
                errors.push(error);
                // The failed action has taken its operands.
                match self.cursor.failed_length.take() {
                    _ if is_fatal => return None,
                    Some(length) => (0..length).try_for_each(|_| self.pop_state())?,
                    None => self.discard_lookahead()?,
                }
            }
            Exit::Accepted | Exit::Starved => return None,
        }
        self.shift_error(errors)
    }

    /// Whether an `error` rule can take the place of what has just failed.
    fn can_give_up(&self) -> bool {
        let (Position { depth, state }, spec) = (self.cursor.position, self.engine.spec());
        let states = self.cursor.stack.cells[..depth].iter().map(|&state| state as usize).chain([state]);
        self.cursor.split != SplitStatus::Broken
            && states
                .rev()
                .skip(self.cursor.failed_length.unwrap_or(0))
                .any(|it| remainder::after_error(spec, it).is_some())
    }

    fn cover(&mut self, span: Span) {
        self.covered = cover([self.covered, span], self.covered.end.max(span.end));
    }

    fn pop_state(&mut self) -> Option<()> {
        let depth = self.cursor.position.depth.checked_sub(1)?;
        self.cursor.position = Position { depth, state: self.cursor.stack.cells[depth] as usize };
        self.input.forget_above(depth);
        Some(())
    }

    fn discard_lookahead(&mut self) -> Option<()> {
        if self.cursor.lookahead == TokenKind::NONE {
            let Position { depth, state } = self.cursor.position;
            let stack = ParserStack { cells: &self.cursor.stack.cells, depth, state, untouched: depth };
            self.cursor.lookahead = self.input.advance_on(stack);
        }
        if self.cursor.lookahead == TokenKind::END {
            return None;
        }
        self.cover(self.input.span());
        self.input.note(Change::Skipped(self.cursor.lookahead));
        self.engine.skip(core::mem::replace(&mut self.cursor.lookahead, TokenKind::NONE), self.input.span());
        self.shifted_at.clear();
        self.is_reported = false;
        Some(())
    }

    fn shift_error(&mut self, errors: &mut Vec<Error<P::Error>>) -> Option<()> {
        let target = loop {
            if let Some(target) = remainder::after_error(self.engine.spec(), self.cursor.position.state) {
                break target;
            }
            let popped = self.cursor.position.state;
            self.pop_state()?;
            if let Some(span) = self.engine.discard(popped) {
                self.cover(span);
            }
        };
        // With `yyerrok` or `YYERROR` in an `error` rule, yacc can come back here for ever.
        let Position { depth, state } = self.cursor.position;
        if self.shifted_at.iter().any(|earlier| earlier.state == state && earlier.depth <= depth) {
            self.discard_lookahead()?;
        }
        self.shifted_at.push(self.cursor.position);

        let here = self.input.span().range().start;
        let span = if self.covered.range().is_empty() { Span::new(here..here) } else { self.covered };
        // What follows is lexed for the place after `error`.
        if let Some(scanner) = self.input.inner.rescan() {
            if core::mem::replace(&mut self.cursor.lookahead, TokenKind::NONE) != TokenKind::NONE {
                scanner.put_back();
            }
            scanner.note(Change::Abandoned);
        }
        let shifted = match self.cursor.shift(target) {
            Some(()) => self.engine.shift(TokenKind::ERROR, &mut Held::<_, P::Error>::inserted(TokenKind::ERROR, span)),
            None => Err(Error::too_deep(span.range())),
        };
        shifted.map_err(|error| errors.push(error)).ok()
    }
}
