//! Tries tokens on a parser's stack without changing it and without running actions.
//!
//! An LL(k) choice can be *pending*. In `label : NAME ':' | %empty`, a `NAME` is taken if either alternative could take
//! it, and the state is then the fork after `NAME`. The next token chooses, and `NAME` is gone over again before it.

use alloc::vec::Vec;

use crate::error::Expected;
use crate::glr::graph::{Graph, SPLIT, STEPS};
use crate::glr::level::Level;
use crate::tables::{Fork, GlrTables, Instruction, LlTables, LrAction, LrTables, Machine, Spec, TokenKind};
use crate::walk;

/// A stack made of the bottom of a real one and some cells of its own.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Probe {
    pub state: usize,
    /// How many cells of the real stack are still in use.
    pub shared: usize,
    pub own: Vec<u32>,
    /// While it is given one token: the earlier ones that an LL(k) choice has held back, the oldest last.
    pub backlog: Vec<TokenKind>,
}

/// What one step of an automaton did.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StepResult {
    Shifted,
    /// A shift of the end of the input, which is never used up.
    PassedEnd,
    Reduced(usize),
    /// A shift of the oldest token that an LL(k) choice has held back.
    Released,
    /// A prediction or a return.
    Other,
    Accepted,
    Rejected,
}

impl Probe {
    pub fn new(stack: &[u32], state: usize) -> Self {
        Self { state, shared: stack.len(), own: Vec::new(), backlog: Vec::new() }
    }

    /// As `clone_from`, which a derived `Clone` would not make reuse the allocation.
    pub fn reset_to(&mut self, other: &Self) {
        (self.state, self.shared) = (other.state, other.shared);
        self.own.clone_from(&other.own);
        self.backlog.clone_from(&other.backlog);
    }

    /// Takes a token, and tells whether it fitted. `None` if that needs more than `steps`, which are counted down.
    pub fn take(&mut self, spec: &Spec, stack: &[u32], token: TokenKind, steps: &mut usize) -> Option<bool> {
        loop {
            *steps = steps.checked_sub(if self.state == SPLIT { 1 + self.own.len() } else { 1 })?;
            match self.step(spec, stack, token) {
                StepResult::Shifted | StepResult::Accepted => return Some(true),
                StepResult::Rejected => return Some(false),
                StepResult::PassedEnd | StepResult::Reduced(_) | StepResult::Released | StepResult::Other => {}
            }
        }
    }

    fn pop(&mut self, stack: &[u32], count: usize) -> usize {
        let from_own = count.min(self.own.len());
        self.own.truncate(self.own.len() - from_own);
        self.shared -= count - from_own;
        self.own.last().map_or_else(|| stack[self.shared - 1], |&top| top) as usize
    }

    pub fn step(&mut self, spec: &Spec, stack: &[u32], token: TokenKind) -> StepResult {
        let step = match &spec.machine {
            Machine::Lr(tables) => self.step_lr(tables, stack, token),
            Machine::Ll(tables) => self.step_ll(spec, tables, stack, token),
            Machine::Glr(tables) if self.state == SPLIT || tables.is_conflict(self.state, token) => {
                return self.step_glr(tables, stack, token);
            }
            Machine::Glr(tables) => self.step_lr(&tables.lr, stack, token),
        };
        if step == StepResult::Shifted && token == TokenKind::END { StepResult::PassedEnd } else { step }
    }

    fn step_lr(&mut self, tables: &LrTables, stack: &[u32], token: TokenKind) -> StepResult {
        match tables.action(self.state, token) {
            LrAction::Shift(target) => {
                self.own.push(self.state as u32);
                self.state = target;
                StepResult::Shifted
            }
            LrAction::Reduce(LrTables::ACCEPT) => StepResult::Accepted,
            LrAction::Reduce(rule) if rule == tables.rules => StepResult::Rejected,
            LrAction::Reduce(rule) => {
                self.own.push(self.state as u32);
                let below = self.pop(stack, tables.lengths.get(rule));
                self.state = tables.gotos.get(tables.heads.get(rule), below);
                StepResult::Reduced(rule)
            }
        }
    }

    /// Gives up all stacks of a split but the first.
    pub fn leave_split(&mut self, stack: &[u32]) {
        let mut tops = Vec::new();
        let mut graph = Graph::open(&stack[..self.shared], &mut self.own, self.state, 0, &mut tops);
        (self.state, self.shared) = (graph.flatten(tops[0]), graph.lower.len());
    }

    /// Takes the token on all stacks in one step.
    #[inline(never)]
    fn step_glr(&mut self, tables: &GlrTables, stack: &[u32], token: TokenKind) -> StepResult {
        let mut level = Level::default();
        // An engine on the same tokens has to reach its limit first, as only that can say so.
        let mut graph = Graph::open(&stack[..self.shared], &mut self.own, self.state, 2 * STEPS, &mut level.tops);
        if level.take(tables, &mut graph, token, &mut ()).is_err() || level.tops.is_empty() {
            return StepResult::Rejected;
        }
        self.state = match level.only_stack(&graph) {
            Some(top) => graph.flatten(top),
            None => {
                graph.close(&level.tops);
                SPLIT
            }
        };
        self.shared = graph.lower.len();
        if token == TokenKind::END { StepResult::PassedEnd } else { StepResult::Shifted }
    }

    /// Whether an LL(k) choice holds back the last token that was taken.
    pub fn is_pending(&self, spec: &Spec) -> bool {
        matches!(&spec.machine, Machine::Ll(tables) if tables.fork(self.state).is_some())
    }

    /// Gives each pending choice the first alternative that fits so far, and tells the moves that follow from that.
    pub fn force_choices(&mut self, spec: &Spec, stack: &[u32], mut tell: impl FnMut(StepResult)) {
        let Machine::Ll(tables) = &spec.machine else { return };
        while let Some(fork) = tables.fork(self.state) {
            let Some(alternative) = self.first_that_fits(spec, stack, fork) else { return };
            self.state = alternative;
            self.backlog.extend(fork.tokens().rev());
            while let Some(&token) = self.backlog.last() {
                match self.step_ll(spec, tables, stack, token) {
                    StepResult::Rejected => return self.backlog.clear(),
                    StepResult::Other => {}
                    shown => tell(shown),
                }
            }
        }
    }

    /// The first of a fork's alternatives that takes its tokens on this stack. The trie alone cannot tell, as it does
    /// not know the caller.
    fn first_that_fits(&self, spec: &Spec, stack: &[u32], fork: Fork) -> Option<usize> {
        fork.alternatives().find(|&state| {
            let mut tokens = fork.tokens().rev();
            let last = tokens.next();
            let mut trial = Self { state, shared: self.shared, own: self.own.clone(), backlog: tokens.collect() };
            last.is_none_or(|last| trial.take(spec, stack, last, &mut { usize::MAX }) == Some(true))
        })
    }

    #[inline(never)]
    fn step_fork(&mut self, spec: &Spec, tables: &LlTables, stack: &[u32], token: TokenKind) -> StepResult {
        let Some(fork) = tables.fork(self.state) else { return StepResult::Rejected };
        self.state = fork.next(token);
        match tables.fork(self.state) {
            None => self.backlog.extend(fork.tokens().rev()),
            // If the tokens fit with the last of them, they do without it.
            Some(_) if self.backlog.pop().is_some() => {}
            Some(next) => {
                return self.first_that_fits(spec, stack, next).map_or(StepResult::Rejected, |_| StepResult::Shifted);
            }
        }
        StepResult::Other
    }

    fn step_ll(&mut self, spec: &Spec, tables: &LlTables, stack: &[u32], token: TokenKind) -> StepResult {
        let token = self.backlog.last().copied().unwrap_or(token);
        match tables.instruction(self.state) {
            Instruction::Match(wanted) if wanted == token => {
                self.state += 1;
                return self.backlog.pop().map_or(StepResult::Shifted, |_| StepResult::Released);
            }
            Instruction::Reduce(rule) => {
                self.state += 1;
                return StepResult::Reduced(rule);
            }
            Instruction::Call(next) => {
                self.own.push(self.state as u32 + 1);
                self.state = tables.predictions.get(next, token.index());
            }
            Instruction::Jump(next) => self.state = tables.predictions.get(next, token.index()),
            Instruction::Return => {
                self.state = self.own.pop().unwrap_or_else(|| {
                    self.shared -= 1;
                    stack[self.shared]
                }) as usize;
            }
            Instruction::Accept => return StepResult::Accepted,
            Instruction::Reject if self.state != 0 => return self.step_fork(spec, tables, stack, token),
            Instruction::Match(_) | Instruction::Reject => return StepResult::Rejected,
        }
        StepResult::Other
    }
}

/// Shared cells, state, the one own cell if any, backlog and token.
type Question = (usize, usize, Option<u32>, Vec<TokenKind>, TokenKind);

/// Answers whether a token fits.
///
/// A token can unwind the whole stack before it turns out to be wrong. Answers from deep down are
/// remembered, so that many errors on top of one deep stack still take linear time.
#[derive(Default)]
pub(crate) struct FitCache {
    /// For each band of [`Self::STRIDE`] cells, the answers to questions that share cells up to there, in order.
    known: Vec<Vec<(Question, bool)>>,
    /// Kept for its allocation, as one error asks hundreds of questions.
    scratch: Probe,
}

impl FitCache {
    /// Answers are remembered once in this many cells.
    const STRIDE: usize = 32;

    pub fn fits(&mut self, spec: &Spec, stack: &[u32], start: &Probe, token: TokenKind) -> bool {
        let probe = &mut self.scratch;
        probe.reset_to(start);
        let mut band = probe.shared / Self::STRIDE;
        let mut passed = Vec::new();
        let fits = loop {
            match probe.step(spec, stack, token) {
                StepResult::Shifted | StepResult::Accepted => break true,
                StepResult::Rejected => break false,
                StepResult::PassedEnd | StepResult::Reduced(_) | StepResult::Released | StepResult::Other => {}
            }
            if probe.shared / Self::STRIDE < band && probe.own.len() <= 1 {
                band = probe.shared / Self::STRIDE;
                let key = (probe.shared, probe.state, probe.own.first().copied(), probe.backlog.clone(), token);
                if self.known.len() <= band {
                    self.known.resize_with(band + 1, Vec::new);
                }
                match self.known[band].binary_search_by(|(known, _)| known.cmp(&key)) {
                    Ok(place) => break self.known[band][place].1,
                    Err(place) => passed.push((band, place, key)),
                }
            }
        };
        for (band, place, key) in passed {
            self.known[band].insert(place, (key, fits));
        }
        fits
    }

    /// As [`fits`](Self::fits), on the whole stack.
    #[inline(always)]
    pub fn fits_after(&mut self, spec: &Spec, stack: &[u32], state: usize, token: TokenKind) -> bool {
        walk::fits(spec, stack, state, token)
            .unwrap_or_else(|| self.fits(spec, stack, &Probe::new(stack, state), token))
    }

    /// To be called when the stack changes from that height up.
    #[inline(always)]
    pub fn forget_above(&mut self, height: usize) {
        if !self.known.is_empty() {
            self.remove_above(height);
        }
    }

    fn remove_above(&mut self, height: usize) {
        self.known.truncate(height / Self::STRIDE + 1);
        if let Some(top) = self.known.last_mut() {
            while top.last().is_some_and(|(key, _)| key.0 > height) {
                top.pop();
            }
        }
    }

    /// Exactly the tokens that can come next.
    pub fn expected(&mut self, spec: &'static Spec, stack: &[u32], state: usize) -> Expected {
        Expected::collect(spec, |token| self.fits(spec, stack, &Probe::new(stack, state), token))
    }
}
