//! Finds single edits among the tokens before an error (Burke and Fisher, "A Practical Method for LR and LL Syntactic
//! Error Diagnosis and Recovery", 1987).
//!
//! In Lua's `f = (a, b) return a end` the error shows at the comma, and no edit from there on makes sense of the `end`.
//! Two tokens earlier, `function` can be inserted. Most edits there make a later token wrong, or lead to a stack that
//! another edit or the input itself has led to. The few that are left compete with the repairs at the error.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::repair::{self, EarlierEdit, Edit};
use super::spelling;
use crate::error::literal_text;
use crate::input::rescan::Mark;
use crate::probe::Probe;
use crate::recognizer::Recognizer;
use crate::tables::TokenKind;

/// Enough for the last token or two, however low the budget is.
const FREE_STEPS: usize = 1_000;

struct Search<'a> {
    recognizer: &'a Recognizer,
    tokens: &'a [(TokenKind, &'a str)],
    steps: usize,
    /// The stacks that were reached, each with the number of the next token.
    seen: BTreeSet<(Probe, Mark)>,
    found: Vec<EarlierEdit>,
}

/// The edits after which the rest of `tokens` fit, the nearest to the error first. `start` is before all of them.
pub(super) fn edits(
    recognizer: &Recognizer,
    start: Probe,
    tokens: &[(TokenKind, &str)],
    budget: &mut usize,
) -> Vec<EarlierEdit> {
    let steps = budget.saturating_sub(repair::RESERVE) + FREE_STEPS;
    let mut search = Search { recognizer, tokens, steps, seen: BTreeSet::new(), found: Vec::new() };
    search.run(start);
    *budget -= (steps - search.steps).saturating_sub(FREE_STEPS);
    search.found
}

impl Search<'_> {
    /// `None` if the steps run out.
    fn run(&mut self, mut probe: Probe) -> Option<()> {
        let (spec, mut before) = (self.recognizer.spec, Vec::new());
        for (at, &(kind, _)) in self.tokens.iter().enumerate() {
            before.push(probe.clone());
            self.take(&mut probe, kind)?;
            self.is_new(&probe, at + 1);
        }
        let insertable = repair::insertable(spec);
        while let Some(start) = before.pop() {
            let (at, mut fitting) = (before.len(), Vec::new());
            let (old, word) = self.tokens[at];
            for &kind in &insertable {
                probe.reset_to(&start);
                fitting.extend(self.take(&mut probe, kind)?.then(|| (kind, probe.clone())));
            }
            let is_name = literal_text(spec.tokens[old.index()]).is_none();
            for (kind, probe) in &fitting {
                if is_name && spelling::is_slip_for(word, spec.tokens[kind.index()]) {
                    self.follow(probe.clone(), at, Edit::Replace(*kind), true)?;
                }
            }
            for (kind, probe) in &fitting {
                self.follow(probe.clone(), at, Edit::Insert(*kind), false)?;
            }
            self.follow(start, at, Edit::Delete, false)?;
            for (kind, probe) in fitting {
                self.follow(probe, at, Edit::Replace(kind), false)?;
            }
        }
        Some(())
    }

    fn take(&mut self, probe: &mut Probe, kind: TokenKind) -> Option<bool> {
        // Copies cost time too.
        self.steps = self.steps.checked_sub(probe.own.len() / 8)?;
        probe.take(self.recognizer.spec, &self.recognizer.stack, kind, &mut self.steps)
    }

    fn is_new(&mut self, probe: &Probe, tokens: usize) -> bool {
        self.seen.insert((probe.clone(), Mark { tokens, ..Mark::default() }))
    }

    /// Goes on to the error from an edit at that token, which `probe` has made.
    fn follow(&mut self, mut probe: Probe, at: usize, edit: Edit, is_misspelling: bool) -> Option<()> {
        let first = at + usize::from(!matches!(edit, Edit::Insert(_)));
        let mut is_new = first < self.tokens.len() || self.is_new(&probe, first);
        for next in first..self.tokens.len() {
            if !(is_new || is_misspelling) || !self.take(&mut probe, self.tokens[next].0)? {
                return Some(());
            }
            is_new = self.is_new(&probe, next + 1);
        }
        let back = self.tokens.len() - at;
        self.found.extend((is_new || is_misspelling).then_some(EarlierEdit { back, edit, probe, is_misspelling }));
        Some(())
    }
}
