//! What the recovering input does about a token that does not fit.

use alloc::vec::Vec;

use super::{Passed, RecoveringInput};
use crate::error::{Found, Mend};
use crate::input::{Input, unexpected};
use crate::recognizer::Recognizer;
use crate::recover::listener::Listener;
use crate::recover::repair::{self, EarlierEdit, Edit, Plan};
use crate::recover::spelling::{self, Misspelling};
use crate::recover::{earlier, panic};
use crate::span::Span;
use crate::tables::{Recovery, TokenKind};

impl<'input, I: Input<'input>, L: Listener> RecoveringInput<'input, I, L> {
    pub(super) fn report(&mut self, mend: Option<Mend>) {
        if self.window.excuses(&mut self.recognizer) {
            return;
        }
        let expected = self.recognizer.expected();
        let token = self.window.next(&mut self.recognizer);
        let kind = token.kind;
        self.errors.push(unexpected(token, kind, expected).mended(mend));
    }

    /// The edits up to the next token that is kept.
    pub(super) fn describe_plan(&self, is_sure: bool) -> Option<Mend> {
        let edits = self.plan.iter().take_while(|&&edit| edit != Edit::Keep);
        let name = |edit: &Edit| edit.inserted().map(|kind| self.recognizer.spec.tokens[kind.index()]);
        let removed = edits.clone().filter(|edit| !matches!(edit, Edit::Insert(_))).count();
        Some(Mend::Edit { inserted: edits.filter_map(name).collect(), removed, is_sure })
    }

    #[cold]
    pub(super) fn recover(&mut self) {
        let is_wrong_indent = self.window.is_wrong_indent();
        let can_repair = self.recognizer.spec.recovery == Recovery::Repair && !is_wrong_indent;
        let plan = if can_repair { self.find_repair() } else { None };
        self.history.settle(if let Some(Plan::Earlier(edit)) = &plan { edit.back } else { 0 }, &mut self.listener);
        match plan {
            _ if self.listener.has_failed() => {}
            Some(Plan::Earlier(edit)) => self.go_back(edit),
            Some(Plan::Ahead { edits, is_sure }) => {
                (self.plan, self.is_editing) = (edits.into(), true);
                self.report(self.describe_plan(is_sure));
            }
            None => {
                self.report(None);
                // If it is excused, it belongs to the error before it, whose repair is then not enough.
                self.patches.end_at(self.errors.len().saturating_sub(1), self.last_span.end);
                if is_wrong_indent { self.edit_next(Edit::Delete) } else { self.panic() }
            }
        }
    }

    fn find_repair(&mut self) -> Option<Plan> {
        let (count, mut earlier) = (self.history.len(), Vec::new());
        // No earlier edit makes a token of it.
        if count > 0 && self.window.next(&mut self.recognizer).kind != TokenKind::INVALID {
            let last = self.passed.range(self.passed.len() - count..);
            let tokens: Vec<_> = last.map(|it| (it.token.kind, it.token.text().unwrap_or_default())).collect();
            let start = self.history.probe_before(count, &self.recognizer);
            earlier = earlier::edits(&self.recognizer, start, &tokens, &mut self.budget);
        }
        repair::find(&mut self.recognizer, &mut self.window, &mut self.budget, earlier)
    }

    /// Takes the last tokens back, edits the first of them, and passes them again.
    fn go_back(&mut self, EarlierEdit { back, edit, is_misspelling, .. }: EarlierEdit) {
        let mut again = self.passed.split_off(self.passed.len() - back);
        let (Passed { token, after, .. }, names) = (&again[0], self.recognizer.spec.tokens);
        let (inserted, is_removed) = (edit.inserted().map(|it| names[it.index()]), !matches!(edit, Edit::Insert(_)));
        self.report(Some(match inserted.filter(|_| is_misspelling) {
            Some(keyword) => Mend::Keyword { written: token.text().unwrap_or_default().into(), keyword },
            None => {
                let token = Found::token(names[token.kind.index()], token.bytes());
                Mend::Earlier { token, back, inserted, is_removed }
            }
        }));
        self.history.take_back(back, &mut self.recognizer);
        self.last_span = Span::new(*after..*after);
        self.edit(edit, token.kind, token.span(), true);
        for Passed { token, .. } in again.drain(usize::from(is_removed)..) {
            self.history.feed(&mut self.recognizer, token.kind, Some(token.span()));
            self.pass(token);
        }
        self.settle();
    }

    fn panic(&mut self) {
        // Panic mode needs to be inside a rule. If it only skips, the engine comes to the same choices.
        let (Recognizer { spec, stack, .. }, mut probe) = (&self.recognizer, self.recognizer.probe());
        if probe.is_pending(spec) {
            probe.force_choices(spec, stack, |step| self.history.withheld.tell(step, &mut self.listener));
            self.recognizer.become_probe(probe);
        }
        self.has_values &= panic::resynchronise(&mut self.recognizer, &mut self.window, &mut self.listener);
    }

    /// A misspelt keyword is often a valid name, and only the token after it is wrong. Where a repair cannot go back to
    /// the name, this looks past it. Returns whether it was replaced.
    pub(super) fn mend_keyword(&mut self) -> bool {
        let spec = self.recognizer.spec;
        if spec.recovery != Recovery::Repair {
            return false;
        }
        let name = self.window.next(&mut self.recognizer);
        let (word, kind) = (name.text().unwrap_or_default(), name.kind);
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
        self.edit_next(Edit::Replace(keyword));
        true
    }
}
