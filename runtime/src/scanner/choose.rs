//! Chooses among the rules that match, where look-aheads and context can rule some out. Time stays linear in the text.
//!
//! Take `/a(?=a*b)/`, `/a/` and the text `aaa…ac`. At each `a`, the look-ahead reads to the `c` and fails. But the
//! first scan notes, for each block of the text that it enters, its state there and the best match from there on. The
//! second comes to the next block in the same state, and takes that result. This is Reps's memo (see
//! `input/longest_match.rs`), with two additions. It keeps successes too, since a token can win by text that it leaves
//! for the next. And it keeps the parser's answers that a result rests on, as the next scan may have another context.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

pub(crate) use crate::input::rescan::Fits;
use crate::input::source::Source;
use crate::tables::{Dfa, Follower, Lexicon, TokenKind};

/// Results are noted where a scan enters a new block of this many bytes.
const BLOCK: usize = 64;

#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    pub rule: usize,
    pub end: usize,
    /// Where the text ends that it competes with.
    reach: usize,
}

impl Candidate {
    /// The longer wins, then the earlier rule, and then the one that leaves less to its look-ahead.
    fn best(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        one.into_iter().chain(other).max_by_key(|it| (it.reach, usize::MAX - it.rule, it.end))
    }
}

/// What a scan found from some place on.
#[derive(Clone, Default)]
pub(crate) struct Outcome {
    pub best: Option<Candidate>,
    /// How far some rule could still have matched.
    pub far: usize,
    /// Whether more text could change the result.
    pub is_open: bool,
    /// The contextual tokens that matched on the way, and whether each fitted.
    pub answers: Vec<(TokenKind, bool)>,
}

impl Outcome {
    fn join(&mut self, other: &Self) {
        self.best = Candidate::best(self.best, other.best);
        self.far = self.far.max(other.far);
        self.is_open |= other.is_open;
        for answer in &other.answers {
            if !self.answers.contains(answer) {
                self.answers.push(*answer);
            }
        }
    }
}

pub(crate) struct Chooser<'input, S: ?Sized> {
    source: &'input S,
    /// By position and state.
    memo: BTreeMap<(usize, usize), Vec<Outcome>>,
    /// Scans that start before this could repeat work that is in the memo.
    noted_to: usize,
    /// How many bytes the scans have read.
    pub steps: usize,
}

impl<'input, S: Source + ?Sized> Chooser<'input, S> {
    pub fn new(source: &'input S) -> Self {
        Self { source, memo: BTreeMap::new(), noted_to: 0, steps: 0 }
    }

    /// Whether earlier scans have read far beyond this place, and noted what they found.
    #[inline(always)]
    pub fn has_read(&self, at: usize) -> bool {
        at < self.noted_to
    }

    /// The state and the end of the longest match, and of the longest in another state, if only their lengths count.
    /// The state is dead where there is no such match, or much was read in vain after it. So this needs no memo.
    #[inline(always)]
    pub fn longest_two(&mut self, lexicon: &Lexicon, mut state: usize, start: usize) -> [(usize, usize); 2] {
        const NONE: (usize, usize) = (Dfa::DEAD, 0);
        if self.has_read(start) {
            return [NONE; 2];
        }
        let (dfa, mut at, mut longest, mut second) = (lexicon.dfa, start, NONE, NONE);
        while let Some((class, length)) = dfa.class_in(self.source, at) {
            state = dfa.next(state, class);
            if state == Dfa::DEAD {
                break;
            }
            at += length;
            let traits = dfa.traits(state);
            if traits.loops() {
                at = dfa.pass_loop(state, traits, self.source.bytes(), at);
            }
            if traits.accepts() {
                if lexicon.counts_followers && dfa.matches(state).any(|rule| is_counted(lexicon, rule)) {
                    self.steps += at - start;
                    return [NONE; 2];
                }
                second = if longest.0 == state { second } else { longest };
                longest = (state, at);
            }
        }
        self.steps += at - start;
        let if_near = |found: (usize, usize)| if at - found.1 <= BLOCK { found } else { NONE };
        [if_near(longest), if_near(second)]
    }

    /// The best match at `start`, among those whose conditions hold.
    #[inline(never)]
    pub fn choose(&mut self, lexicon: &Lexicon, state: usize, start: usize, fits: &mut Fits) -> Outcome {
        while self.memo.first_key_value().is_some_and(|(&(at, _), _)| at < start) {
            self.memo.pop_first();
        }
        self.scan(lexicon, state, start, Some(fits))
    }

    /// The end of the longest match from one of the automaton's own starts, and whether more text could change it.
    pub fn match_from(&mut self, lexicon: &Lexicon, start: u32, at: usize) -> (Option<usize>, bool) {
        let state = lexicon.dfa.start(start);
        let outcome = self.scan(lexicon, state, at, None);
        (outcome.best.map(|best| best.end).or(lexicon.dfa.traits(state).accepts().then_some(at)), outcome.is_open)
    }

    /// Without `fits`, what matches is no rule of the lexer, and is not used up.
    fn scan(&mut self, lexicon: &Lexicon, mut state: usize, start: usize, mut fits: Option<&mut Fits>) -> Outcome {
        let (dfa, mut at) = (lexicon.dfa, start);
        // Each block that was entered, with what was found between the one before and it.
        let (mut blocks, mut outcome) = (Vec::new(), Outcome::default());
        loop {
            let Some((class, length)) = dfa.class_in(self.source, at) else {
                outcome.is_open |= state != Dfa::DEAD;
                break;
            };
            state = dfa.next(state, class);
            if state == Dfa::DEAD {
                break;
            }
            at += length;
            if dfa.traits(state).accepts() {
                self.weigh(lexicon, state, at, fits.as_deref_mut(), &mut outcome);
            }
            if at / BLOCK != (at - length) / BLOCK {
                let mut holds = |known: &&Outcome| {
                    known.answers.iter().all(|&(kind, answer)| fits.as_mut().is_some_and(|fits| fits(kind) == answer))
                };
                if let Some(known) = self.memo.get(&(at, state)).and_then(|known| known.iter().find(&mut holds)) {
                    outcome.join(known);
                    break;
                }
                blocks.push(((at, state), core::mem::take(&mut outcome)));
            }
        }
        self.steps += at - start;
        outcome.far = outcome.far.max(at);

        let best = blocks.iter().fold(outcome.best, |best, (_, found)| Candidate::best(best, found.best));
        let used_to = if fits.is_some() { best.map_or(start, |best| best.end) } else { start };
        let is_worth_noting = outcome.far - used_to > BLOCK;
        for (key, before) in blocks.into_iter().rev() {
            if is_worth_noting && key.0 > used_to {
                self.memo.entry(key).or_default().push(outcome.clone());
                self.noted_to = self.noted_to.max(key.0);
            }
            outcome.join(&before);
        }
        outcome
    }

    /// Adds the rules that match in this state.
    fn weigh(&mut self, lexicon: &Lexicon, state: usize, end: usize, fits: Option<&mut Fits>, outcome: &mut Outcome) {
        let Some(fits) = fits else { return outcome.best = Some(Candidate { rule: 0, end, reach: end }) };
        for rule in lexicon.dfa.matches(state) {
            // A rule that cannot win is not worth a question to the parser.
            if !is_counted(lexicon, rule) && outcome.best.is_some_and(|best| (best.reach, rule) > (end, best.rule)) {
                continue;
            }
            let Some(reach) = self.reach(lexicon, lexicon.rules[rule].follower, end, &mut outcome.is_open) else {
                continue;
            };
            let kind = lexicon.dfa.effect(rule).0;
            if lexicon.is_contextual(kind) {
                let known = outcome.answers.iter().find(|&&(asked, _)| asked == kind).copied();
                let answer = known.unwrap_or_else(|| (kind, fits(kind)));
                outcome.answers.extend(known.is_none().then_some(answer));
                if !answer.1 {
                    continue;
                }
            }
            outcome.best = Candidate::best(outcome.best, Some(Candidate { rule, end, reach }));
        }
    }

    /// How far a match that ends here competes, if the right text follows it.
    pub fn reach(&mut self, lexicon: &Lexicon, follower: Follower, end: usize, is_open: &mut bool) -> Option<usize> {
        let rest = &self.source.bytes()[end..];
        let (reach, could_change) = match follower {
            Follower::Anything => (Some(end), false),
            Follower::Required(start) => self.match_from(lexicon, start, end),
            Follower::Forbidden(start) => {
                let (found, could_change) = self.match_from(lexicon, start, end);
                (found.is_none().then_some(end), could_change && found.is_none())
            }
            Follower::LineEnd => {
                (matches!(rest, [] | [b'\n', ..] | [b'\r', b'\n', ..]).then_some(end), matches!(rest, [] | [b'\r']))
            }
            Follower::InputEnd => (rest.is_empty().then_some(end), rest.is_empty()),
        };
        *is_open |= could_change;
        reach
    }
}

#[inline(always)]
fn is_counted(lexicon: &Lexicon, rule: usize) -> bool {
    matches!(lexicon.rules[rule].follower, Follower::Required(_))
}
