//! Finds the cheapest edits that let parsing go on: CPCT+ (Diekmann and Tratt, "Don't Panic! Better,
//! Fewer, Syntax Errors for LR Parsers", 2020), with replacement as an edit of its own.
//!
//! Take `sum : sum '+' N | N` and the input `1 2 + 3`, which fails at `2`. The first round tries each
//! single edit there. Replacing `2` by `+` is stuck at the next token. Deleting `2` works, and so does
//! inserting `+`, so there is no second round. Both get to the end, and an insertion ranks before a
//! deletion: the input is read as `1 + 2 + 3`.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use super::spelling;
use super::window::Window;
use crate::input::Input;
use crate::input::rescan::{Change, Mark, Seen};
use crate::order::sort_few;
use crate::probe::Probe;
use crate::recognizer::Recognizer;
use crate::tables::{Spec, TokenKind};

/// A repair has worked once this many tokens in a row fit.
const PROOF: usize = 3;
/// An edit of tokens that did fit needs more than that, unless it mends a keyword's spelling.
const EARLIER_PROOF: usize = 8;
const SPELLING_PROOF: usize = 4;
/// Edits lie within this many tokens. Repairs that work are ranked by how far they get, and followed at least so far.
const HORIZON: usize = 128;
/// One that opens or closes a block too many may go wrong only at the end of the file.
const FAR_HORIZON: usize = 16_384;
/// Looking further ahead or back than it must, a search leaves this much of the budget.
pub(super) const RESERVE: usize = 250_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    Keep,
    Insert(TokenKind),
    Delete,
    Replace(TokenKind),
}

impl Edit {
    pub fn inserted(self) -> Option<TokenKind> {
        if let Self::Insert(kind) | Self::Replace(kind) = self { Some(kind) } else { None }
    }
}

/// An edit before the error.
pub(super) struct EarlierEdit {
    /// By how many tokens.
    pub back: usize,
    pub edit: Edit,
    /// The parser once it has come to the error again.
    pub probe: Probe,
    pub is_misspelling: bool,
}

pub(super) enum Plan {
    Ahead {
        edits: Vec<Edit>,
        /// Whether no other repair is as likely.
        is_sure: bool,
    },
    Earlier(EarlierEdit),
}

#[derive(Clone)]
struct Attempt {
    probe: Probe,
    /// How far it is in the input.
    mark: Mark,
    edits: Vec<Edit>,
    is_accepted: bool,
}

impl Attempt {
    fn new(probe: Probe, mark: Mark) -> Self {
        Self { probe, mark, edits: Vec::new(), is_accepted: false }
    }
}

struct Search<'a, 'input, I: Input<'input>> {
    recognizer: &'a mut Recognizer,
    window: &'a mut Window<'input, I>,
    budget: &'a mut usize,
}

/// Those whose values can be made come first.
pub(super) fn insertable(spec: &Spec) -> Vec<TokenKind> {
    let tokens = spec.real_tokens().filter(|&kind| kind != TokenKind::END);
    let mut ranked: Vec<_> = tokens.map(|kind| (spec.needs_text.get(kind.index()), kind)).collect();
    sort_few(&mut ranked);
    ranked.iter().map(|&(_, kind)| kind).collect()
}

/// `None` if the budget runs out first.
pub(super) fn find<'input, I: Input<'input>>(
    recognizer: &mut Recognizer,
    window: &mut Window<'input, I>,
    budget: &mut usize,
    earlier: Vec<EarlierEdit>,
) -> Option<Plan> {
    let (insertable, start) = (insertable(recognizer.spec), window.mark());
    let mut stuck = vec![Attempt::new(recognizer.probe(), start)];
    let mut search = Search { recognizer, window, budget };
    let (earlier, rivals) = search.prove_earlier(earlier, start)?;
    let mut seen = BTreeSet::new();
    // Each round makes one more edit, anywhere among the few tokens that the last round got through.
    while !stuck.is_empty() {
        let mut working = Vec::new();
        for attempt in core::mem::take(&mut stuck) {
            for edited in search.edit(&attempt, &insertable)? {
                if seen.insert((edited.probe.clone(), edited.mark)) {
                    search.prove(edited, &mut working, &mut stuck)?;
                }
            }
        }
        if !working.is_empty() || !earlier.is_empty() {
            return Some(search.best(working, earlier, rivals));
        }
    }
    None
}

impl<'input, I: Input<'input>> Search<'_, 'input, I> {
    /// Whether the token fits. `None` if the budget is used up.
    fn take(&mut self, probe: &mut Probe, kind: TokenKind) -> Option<bool> {
        probe.take(self.recognizer.spec, &self.recognizer.stack, kind, self.budget)
    }

    fn look(&mut self, mark: Mark, probe: &Probe) -> Option<Seen> {
        self.window.look(mark, self.recognizer, probe)
    }

    /// Passes one token of the input unchanged, if it fits.
    fn keep(&mut self, attempt: &mut Attempt) -> Option<bool> {
        let Seen { kind, after, .. } = self.look(attempt.mark, &attempt.probe)?;
        let fits = self.take(&mut attempt.probe, kind)?;
        if fits {
            attempt.mark = self.window.changed(after, Change::Taken(kind));
        }
        attempt.is_accepted = fits && kind == TokenKind::END;
        Some(fits)
    }

    fn edit(&mut self, attempt: &Attempt, insertable: &[TokenKind]) -> Option<Vec<Attempt>> {
        let next = self.look(attempt.mark, &attempt.probe)?;
        let can_remove =
            next.kind != TokenKind::END && !self.window.closes_a_block(next.kind) && attempt.mark.tokens < HORIZON;
        // A run of text that is no token goes as one.
        let is_no_token = |seen: Seen| seen.kind == TokenKind::INVALID && !seen.is_wrong_indent;
        let (mut run, mut past_run) = (1, self.window.changed(next.after, Change::Deleted(next.kind)));
        while is_no_token(next) && past_run.tokens < HORIZON {
            let Some(more) = self.look(past_run, &attempt.probe).filter(|&seen| is_no_token(seen)) else { break };
            (run, past_run) = (run + 1, more.after);
        }
        let with = |search: &mut Self, probe: Probe, edit: Edit| {
            let (removed, mark) = if matches!(edit, Edit::Insert(_)) { (0, attempt.mark) } else { (run, past_run) };
            let mark = edit.inserted().map_or(mark, |kind| search.window.changed(mark, Change::Inserted(kind)));
            let edits = attempt.edits.iter().copied().chain([edit]).chain((1..removed).map(|_| Edit::Delete)).collect();
            Attempt { probe, mark, edits, is_accepted: false }
        };

        let mut edited = Vec::from_iter(can_remove.then(|| with(self, attempt.probe.clone(), Edit::Delete)));
        let mut probe = attempt.probe.clone();
        for &kind in insertable {
            probe.reset_to(&attempt.probe);
            if self.take(&mut probe, kind)? {
                edited.push(with(self, probe.clone(), Edit::Insert(kind)));
                let can_replace = can_remove && kind != next.kind && !next.is_wrong_indent;
                edited.extend(can_replace.then(|| with(self, probe.clone(), Edit::Replace(kind))));
            }
        }
        // Copies cost time and memory too.
        *self.budget =
            self.budget.checked_sub(edited.len() * (2 + attempt.edits.len() + attempt.probe.own.len() / 8))?;
        Some(edited)
    }

    fn prove(&mut self, mut attempt: Attempt, working: &mut Vec<Attempt>, stuck: &mut Vec<Attempt>) -> Option<()> {
        let mut on_the_way = Vec::new();
        while on_the_way.len() < PROOF && !attempt.is_accepted {
            on_the_way.push(attempt.clone());
            if !self.keep(&mut attempt)? {
                stuck.append(&mut on_the_way);
                return Some(());
            }
            attempt.edits.push(Edit::Keep);
        }
        working.push(attempt);
        Some(())
    }

    /// Those that work, and where each has got to.
    fn prove_earlier(&mut self, all: Vec<EarlierEdit>, start: Mark) -> Option<(Vec<EarlierEdit>, Vec<Attempt>)> {
        let (mut working, mut attempts) = (Vec::new(), Vec::new());
        for edit in all {
            let mut attempt = Attempt::new(edit.probe.clone(), start);
            let mut needed = if edit.is_misspelling { SPELLING_PROOF } else { EARLIER_PROOF };
            while needed > 0 && self.keep(&mut attempt)? {
                needed = if attempt.is_accepted { 0 } else { needed - 1 };
            }
            if needed == 0 {
                working.push(edit);
                attempts.push(attempt);
            }
        }
        Some((working, attempts))
    }

    /// Among those that get furthest: a keyword for a word like it, then a repair at the error before an earlier one,
    /// then the fewest values that cannot be made, then insertion before deletion before replacement. The rest is
    /// nearness and token order. `rivals` are the attempts of `earlier`.
    fn best(&mut self, mut working: Vec<Attempt>, mut earlier: Vec<EarlierEdit>, rivals: Vec<Attempt>) -> Plan {
        let ahead = working.len();
        working.extend(rivals);
        let furthest = self.furthest(&working);
        let spec = self.recognizer.spec;
        let next = self.window.next(self.recognizer);
        let (word, is_invalid) = (next.text().unwrap_or_default(), next.kind == TokenKind::INVALID);
        let rank = |index: usize| {
            let earlier = index.checked_sub(ahead).map(|index| &earlier[index]);
            let edits = earlier.map_or(&working[index].edits[..], |earlier| core::slice::from_ref(&earlier.edit));
            let mends_word =
                matches!(edits[0], Edit::Replace(kind) if spelling::is_slip_for(word, spec.tokens[kind.index()]));
            let is_misspelling = earlier.map_or(mends_word, |earlier| earlier.is_misspelling);
            let unmade: usize =
                edits.iter().filter_map(|edit| edit.inserted()).map(|kind| spec.needs_text.get(kind.index())).sum();
            let weight = |edit: &Edit| match edit {
                Edit::Keep => 0,
                Edit::Insert(_) => {
                    if is_invalid {
                        3
                    } else {
                        1
                    }
                }
                Edit::Delete => 2,
                Edit::Replace(_) => 3,
            };
            (!is_misspelling, earlier.is_some(), unmade, edits.iter().map(weight).sum::<usize>())
        };
        let mut ranked: Vec<_> = furthest.into_iter().map(|index| (rank(index), index)).collect();
        ranked.sort_unstable();
        if let Some(index) = ranked[0].1.checked_sub(ahead) {
            return Plan::Earlier(earlier.swap_remove(index));
        }
        let mut edits = working[ranked[0].1].edits.clone();
        edits.truncate(edits.iter().rposition(|&edit| edit != Edit::Keep).map_or(0, |last| last + 1));
        Plan::Ahead { edits, is_sure: ranked.get(1).is_none_or(|second| second.0 != ranked[0].0) }
    }

    /// Runs all attempts side by side. Those that come to the same state go on as one, so this
    /// mostly ends after a few tokens.
    fn furthest(&mut self, working: &[Attempt]) -> Vec<usize> {
        let mut running = BTreeMap::<_, Vec<usize>>::new();
        let mut accepted = Vec::new();
        for (index, attempt) in working.iter().enumerate() {
            let group = if attempt.is_accepted {
                &mut accepted
            } else {
                running.entry((attempt.mark, attempt.probe.clone())).or_default()
            };
            group.push(index);
        }
        let mut last_stopped = (0, Vec::new());
        while running.len() > usize::from(accepted.is_empty())
            || running.keys().any(|(mark, _)| mark.progress <= last_stopped.0)
        {
            let Some(((mark, probe), group)) = running.pop_first() else { break };
            let mut attempt = Attempt::new(probe, mark);
            let horizon = if *self.budget > RESERVE { FAR_HORIZON } else { HORIZON };
            match if mark.tokens < horizon { self.keep(&mut attempt) } else { None } {
                Some(true) if attempt.is_accepted => accepted.extend(group),
                Some(true) => running.entry((attempt.mark, attempt.probe)).or_default().extend(group),
                Some(false) if mark.progress > last_stopped.0 => last_stopped = (mark.progress, group),
                Some(false) => last_stopped.1.extend(group),
                None => return accepted.into_iter().chain(group).chain(running.into_values().flatten()).collect(),
            }
        }
        accepted.extend(running.into_values().flatten());
        if accepted.is_empty() { last_stopped.1 } else { accepted }
    }
}
