//! Stands between an input and an engine, and lets only tokens through that fit.
//!
//! So recovery is a matter of editing the token stream, the same for every kind of parser, and no
//! action ever has to be undone. The last few tokens of a text are held back, so that a repair can still change them.

mod faults;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::fix::Patches;
use super::history::History;
use super::listener::Listener;
use super::repair::Edit;
use super::window::Window;
use crate::engine::{Cursor, Start};
use crate::error::Error;
use crate::glr::graph::SPLIT;
use crate::input::adapters::Held;
use crate::input::ahead::take_unused;
use crate::input::rescan::Change;
use crate::input::{Input, LexedText, Unused};
use crate::recognizer::Recognizer;
use crate::span::Span;
use crate::tables::{Recovery, Spec, TokenKind};

/// The budget starts full. Each token that fits earns some back, so that the time stays linear.
const FULL_BUDGET: usize = 500_000;
const EARNED_BY_A_TOKEN: usize = 100;
/// A repair can lie this many tokens before its error.
pub(super) const REACH: usize = 32;

/// A token that fits.
pub(super) struct Passed<'input, I: Input<'input>> {
    pub token: Held<'input, I::Token, I::Error>,
    pub errors_before: usize,
    /// Whether it and all before it can be given values.
    pub has_values: bool,
    /// The end of the token before it.
    after: usize,
}

pub(crate) struct RecoveringInput<'input, I: Input<'input>, L> {
    window: Window<'input, I>,
    recognizer: Recognizer,
    pub listener: L,
    pub errors: Vec<Error<I::Error>>,
    pub(super) patches: Patches<'input>,
    /// The tokens that were not given out so far. The last ones are those of the history.
    passed: VecDeque<Passed<'input, I>>,
    history: History,
    /// How long the history may be.
    reach: usize,
    last_span: Span,
    has_values: bool,
    /// What is left of the repair under way.
    plan: VecDeque<Edit>,
    is_editing: bool,
    /// The steps that repair may still take.
    budget: usize,
    max_depth: usize,
    is_over: bool,
}

/// With no listener, a token that no repair can reach needs no history.
impl<'input, I: Input<'input>> RecoveringInput<'input, I, ()> {
    /// The input, for reading on alone. [`restart_after`](Self::restart_after) has to follow.
    pub(super) fn source(&mut self) -> &mut I {
        &mut self.window.input
    }

    /// Goes back in a text to just after so many tokens, which are known to fit and to be out of a repair's reach.
    pub(super) fn restart_after(&mut self, count: usize) {
        self.window.input.rewind();
        for _ in 0..count {
            let token = self.window.pop(&mut self.recognizer);
            self.is_over = self.is_over || self.recognizer.feed(token.kind) && token.kind == TokenKind::END;
            self.last_span = token.span();
        }
    }

    /// That of an engine which has shifted every token so far.
    pub(super) fn cursor(&self, start: Start) -> Cursor {
        let mut cursor = Cursor::new(start);
        cursor.replace_top(0, &self.recognizer.stack, self.recognizer.state, false);
        cursor
    }

    /// The next token of a stream, if no repair is under way and it fits.
    #[inline]
    pub(super) fn next_fitting(&mut self) -> Option<Held<'input, I::Token, I::Error>> {
        if I::IS_TEXT || self.is_over || !self.has_values || !self.plan.is_empty() || !self.passed.is_empty() {
            return None;
        }
        let token = self.window.pop(&mut self.recognizer);
        if !self.recognizer.feed(token.kind) {
            self.window.push_back(token);
            return None;
        }
        (self.is_editing, self.is_over, self.last_span) = (false, token.kind == TokenKind::END, token.span());
        self.budget = FULL_BUDGET.min(self.budget + EARNED_BY_A_TOKEN);
        Some(token)
    }
}

impl<'input, I: Input<'input>, L: Listener> RecoveringInput<'input, I, L> {
    pub fn new(spec: &'static Spec, start: Start, input: I, listener: L) -> Self {
        let text = input.lexed_text();
        // Text can be read ahead of the actions unnoticed. Tokens that depend on the parser would have to be lexed again.
        let can_go_back =
            I::IS_TEXT && spec.recovery == Recovery::Repair && !text.is_some_and(LexedText::needs_context);
        Self {
            window: Window::new(input),
            recognizer: Recognizer::new(spec, start.state),
            listener,
            errors: Vec::new(),
            patches: Patches::new(spec, start.state, text),
            passed: VecDeque::new(),
            history: History::default(),
            reach: if can_go_back { REACH } else { 0 },
            last_span: Span::default(),
            has_values: true,
            plan: VecDeque::new(),
            is_editing: false,
            budget: FULL_BUDGET,
            max_depth: start.max_depth.unwrap_or(usize::MAX),
            is_over: false,
        }
    }

    /// The next token that no repair can change any more. `None` after the end of the input.
    pub(super) fn next_settled(&mut self) -> Option<Passed<'input, I>> {
        while self.passed.len() <= self.history.len() && !self.is_over {
            self.step();
        }
        self.passed.pop_front()
    }

    /// Goes through what is left of the input, unless that nests too deeply, and gives the errors their fixes.
    pub fn finish(&mut self) {
        self.finish_with(&mut drop);
    }

    /// The same, where `visit` gets each token.
    pub(super) fn finish_with(&mut self, visit: &mut dyn FnMut(Unused<'input, I::Token>)) {
        while !self.is_over && !self.listener.has_failed() {
            self.step();
            if self.recognizer.stack.len() > self.max_depth && self.recognizer.state != SPLIT {
                self.errors.push(Error::too_deep(self.last_span.range()));
                break;
            }
            self.passed.drain(..self.passed.len() - self.history.len()).for_each(|it| visit(take_unused(it.token)));
        }
        self.settle();
        self.passed.drain(..).for_each(|passed| visit(take_unused(passed.token)));
        if !self.is_over {
            self.patches.end_at(self.errors.len(), self.last_span.end);
        }
        for (error, edit) in self.patches.spell() {
            if let Some(error) = self.errors.get_mut(error) {
                error.add_to_fix(edit);
            }
        }
    }

    fn settle(&mut self) {
        self.history.settle(0, &mut self.listener);
    }

    /// Passes a token, or makes an edit, or finds out what to do about an error.
    fn step(&mut self) {
        match self.plan.pop_front() {
            None | Some(Edit::Keep) => {
                self.is_editing = false;
                if I::IS_TEXT && self.reach == 0 && self.plan.is_empty() && self.mend_keyword() {
                    return;
                }
                let next = self.window.next(&mut self.recognizer);
                let (kind, span) = (next.kind, next.span());
                if !self.history.feed(&mut self.recognizer, kind, Some(span)) {
                    return self.recover();
                }
                let token = self.window.pop(&mut self.recognizer);
                self.pass(token);
                self.budget = FULL_BUDGET.min(self.budget + EARNED_BY_A_TOKEN);
            }
            Some(edit) => {
                // A later part of a repair is an error of its own, if the input is wrong there too.
                let next = self.window.next(&mut self.recognizer).kind;
                if !self.is_editing && !self.recognizer.fits(next) {
                    self.plan.push_front(edit);
                    self.report(self.describe_plan(true));
                    self.plan.pop_front();
                }
                self.is_editing = true;
                self.edit_next(edit);
            }
        }
    }

    /// Queues a token that the recognizer has taken.
    fn pass(&mut self, token: Held<'input, I::Token, I::Error>) {
        self.is_over = token.kind == TokenKind::END;
        let after = core::mem::replace(&mut self.last_span, token.span()).end;
        self.passed.push_back(Passed { token, errors_before: self.errors.len(), has_values: self.has_values, after });
        self.history.settle(if self.is_over { 0 } else { self.reach }, &mut self.listener);
    }

    fn edit_next(&mut self, edit: Edit) {
        let next = self.window.next(&mut self.recognizer);
        let (kind, span) = (next.kind, next.span());
        if !matches!(edit, Edit::Insert(_)) {
            self.window.pop(&mut self.recognizer);
            self.window.note(Change::Deleted(kind));
        }
        match edit.inserted() {
            _ if !self.edit(edit, kind, span, false) => self.plan.clear(),
            Some(inserted) => self.window.note(Change::Inserted(inserted)),
            None => {}
        }
    }

    /// Makes an edit at a token. Returns false if what it inserts does not fit, as `%scan` code has not done what it did
    /// in the search.
    fn edit(&mut self, edit: Edit, kind: TokenKind, span: Span, is_earlier: bool) -> bool {
        self.settle();
        let (end, error) = (self.last_span.end, self.errors.len().saturating_sub(1));
        self.patches.add(error, edit, end, span.range(), is_earlier);
        let place = if let Edit::Insert(_) = edit {
            Span::new(end..end)
        } else {
            self.listener.skip(kind, span);
            span
        };
        let Some(inserted) = edit.inserted() else { return true };
        if !self.history.feed(&mut self.recognizer, inserted, None) {
            return false;
        }
        self.has_values &= self.recognizer.spec.needs_text.get(inserted.index()) == 0;
        self.pass(Held::inserted(inserted, place));
        self.settle();
        true
    }
}
