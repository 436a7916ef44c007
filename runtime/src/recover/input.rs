//! Stands between an input and an engine, and lets only tokens through that fit.
//!
//! So recovery is a matter of editing the token stream, the same for every kind of parser, and no
//! action ever has to be undone.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::listener::Withheld;
use super::repair::{self, Edit, Plan};
use super::spelling::{self, Misspelling};
use super::window::Window;
use super::{Listener, panic};
use crate::engine::Start;
use crate::error::{Error, Mend};
use crate::glr::graph::SPLIT;
use crate::input::adapters::Held;
use crate::input::rescan::Change;
use crate::input::{Fault, Input, Payload, unexpected};
use crate::recognizer::Recognizer;
use crate::span::Span;
use crate::tables::{Recovery, Spec, TokenKind};

pub(crate) struct RecoveringInput<'input, I: Input<'input>, L> {
    window: Window<'input, I>,
    recognizer: Recognizer,
    pub listener: L,
    withheld: Withheld,
    pub errors: Vec<Error<I::Error>>,
    /// Whether the tokens let through so far can all be given values.
    pub has_values: bool,
    current: Held<'input, I::Token, I::Error>,
    /// What is left of the repair under way.
    plan: VecDeque<Edit>,
    is_editing: bool,
    /// The steps that repair may still take.
    budget: usize,
    max_depth: usize,
    is_over: bool,
}

impl<'input, I: Input<'input>, L: Listener> RecoveringInput<'input, I, L> {
    /// The budget starts full. Each token that fits earns some back, so that the time stays linear.
    const FULL_BUDGET: usize = 500_000;
    const EARNED_BY_A_TOKEN: usize = 100;

    pub fn new(spec: &'static Spec, start: Start, input: I, listener: L) -> Self {
        Self {
            window: Window::new(input),
            recognizer: Recognizer::new(spec, start.state),
            listener,
            withheld: Withheld::default(),
            errors: Vec::new(),
            has_values: true,
            current: Held::inserted(TokenKind::NONE, Span::default()),
            plan: VecDeque::new(),
            is_editing: false,
            budget: Self::FULL_BUDGET,
            max_depth: start.max_depth.unwrap_or(usize::MAX),
            is_over: false,
        }
    }

    /// Goes through what is left of the input. Returns false if that nests too deeply.
    pub fn finish(&mut self) -> bool {
        while !self.is_over && !self.listener.has_failed() {
            self.next();
            if self.recognizer.stack.len() > self.max_depth && self.recognizer.state != SPLIT {
                self.errors.push(Error::too_deep(self.current.span().range()));
                return false;
            }
        }
        true
    }

    /// Makes the next token of the mended input the current one.
    fn next(&mut self) {
        loop {
            match self.plan.front().copied() {
                None | Some(Edit::Keep) => {
                    self.plan.pop_front();
                    self.is_editing = false;
                    if self.plan.is_empty() && self.mend_keyword() {
                        return;
                    }
                    if self.accept(None) {
                        self.budget = Self::FULL_BUDGET.min(self.budget + Self::EARNED_BY_A_TOKEN);
                        return;
                    }
                    self.recover();
                }
                Some(edit) => {
                    // A later part of a repair is an error of its own, if the input is wrong there too.
                    let next = self.window.next(&mut self.recognizer).kind;
                    if !self.is_editing && !self.recognizer.fits(next) {
                        self.report(self.describe_plan(true));
                    }
                    self.is_editing = true;
                    self.plan.pop_front();
                    let place = match edit {
                        Edit::Insert(_) => Span::new(self.current.span().end..self.current.span().end),
                        _ => self.window.next(&mut self.recognizer).span(),
                    };
                    if !matches!(edit, Edit::Insert(_)) {
                        self.skip();
                    }
                    if let Edit::Insert(kind) | Edit::Replace(kind) = edit {
                        if self.accept(Some(Held::inserted(kind, place))) {
                            return;
                        }
                        // `%scan` code has not done what it did in the search.
                        self.plan.clear();
                    }
                }
            }
        }
    }

    /// Passes on the next token of the input, or one that is not in it, if it fits.
    fn accept(&mut self, inserted: Option<Held<'input, I::Token, I::Error>>) -> bool {
        let kind = inserted.as_ref().map_or_else(|| self.window.next(&mut self.recognizer).kind, |token| token.kind);
        if !self.recognizer.feed_and_tell(kind, |step| self.withheld.tell(step, &mut self.listener)) {
            return false;
        }
        self.is_over = kind == TokenKind::END;
        let is_pending = self.recognizer.probe().is_pending(self.recognizer.spec);
        match inserted {
            Some(token) => {
                self.has_values &= self.recognizer.spec.needs_text.get(kind.index()) == 0;
                self.withheld.add(kind, None, is_pending, &mut self.listener);
                self.window.note(Change::Inserted(kind));
                self.current = token;
            }
            None => {
                self.current = self.window.pop(&mut self.recognizer);
                self.withheld.add(kind, Some(self.current.span()), is_pending, &mut self.listener);
            }
        }
        true
    }

    fn skip(&mut self) {
        let skipped = self.window.pop(&mut self.recognizer);
        self.window.note(Change::Deleted(skipped.kind));
        self.listener.skip(skipped.kind, skipped.span());
    }

    fn report(&mut self, mend: Option<Mend>) {
        if self.window.excuses(&mut self.recognizer) {
            return;
        }
        let expected = self.recognizer.expected();
        let token = self.window.next(&mut self.recognizer);
        let kind = token.kind;
        self.errors.push(unexpected(token, kind, expected).mended(mend));
    }

    /// The edits up to the next token that is kept.
    fn describe_plan(&self, is_sure: bool) -> Option<Mend> {
        let edits = self.plan.iter().take_while(|&&edit| edit != Edit::Keep);
        let name = |edit: &Edit| edit.inserted().map(|kind| self.recognizer.spec.tokens[kind.index()]);
        let removed = edits.clone().filter(|edit| !matches!(edit, Edit::Insert(_))).count();
        Some(Mend::Edit { inserted: edits.filter_map(name).collect(), removed, is_sure })
    }

    fn recover(&mut self) {
        if self.window.is_wrong_indent() {
            self.report(None);
            return self.skip();
        }
        let can_repair = self.recognizer.spec.recovery == Recovery::Repair;
        if let Some(Plan { edits, is_sure }) =
            can_repair.then(|| repair::find(&mut self.recognizer, &mut self.window, &mut self.budget)).flatten()
        {
            (self.plan, self.is_editing) = (edits.into(), true);
            self.report(self.describe_plan(is_sure));
        } else {
            self.report(None);
            // Panic mode needs to be inside a rule. If it only skips, the engine comes to the same choices.
            let (Recognizer { spec, stack, .. }, mut probe) = (&self.recognizer, self.recognizer.probe());
            if probe.is_pending(spec) {
                probe.force_choices(spec, stack, |step| self.withheld.tell(step, &mut self.listener));
                self.recognizer.become_probe(probe);
            }
            self.has_values &= panic::resynchronise(&mut self.recognizer, &mut self.window, &mut self.listener);
        }
    }

    /// A misspelt keyword is often a valid name, and only the token after it is wrong. Text can be
    /// read ahead unnoticed, so there the name can still be replaced. Returns whether it was.
    fn mend_keyword(&mut self) -> bool {
        let spec = self.recognizer.spec;
        if !I::IS_TEXT || spec.recovery != Recovery::Repair {
            return false;
        }
        let name = self.window.next(&mut self.recognizer);
        let (word, kind, span) = (name.text().unwrap_or_default(), name.kind, name.span());
        let Some(Misspelling { keyword, expected, after_name: (mark, probe) }) =
            spelling::keyword_before_error(&mut self.recognizer, &mut self.window, word, kind)
        else {
            return false;
        };
        // Layout has to hear of the error, but has no excuse for it.
        self.window.excuses(&mut self.recognizer);
        let mend = Mend::Keyword { written: word.into(), keyword: spec.tokens[keyword.index()] };
        let error = self.window.with_second((mark, &probe), &mut self.recognizer, |next| {
            let kind = next.kind;
            unexpected(next, kind, expected)
        });
        self.errors.push(error.mended(Some(mend)));
        self.skip();
        self.accept(Some(Held::inserted(keyword, span)))
    }
}

impl<'input, I: Input<'input>, L: Listener> Input<'input> for RecoveringInput<'input, I, L> {
    type Token = I::Token;
    type Error = I::Error;

    fn advance(&mut self) -> TokenKind {
        if self.has_values && !self.is_over {
            self.next();
        }
        if self.has_values { self.current.kind } else { TokenKind::NONE }
    }

    fn span(&self) -> Span {
        self.current.span()
    }

    fn take(&mut self) -> Payload<'input, I::Token> {
        self.current.take()
    }

    fn fault(&mut self) -> Fault<I::Error> {
        self.current.fault()
    }
}
