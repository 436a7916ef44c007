//! Tries tokens on a parser's stack without changing it and without running actions.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::error::Expected;
use crate::glr::graph::{Graph, SPLIT, STEPS};
use crate::glr::level::Level;
use crate::tables::{GlrTables, Instruction, LlTables, LrAction, LrTables, Machine, Spec, TokenKind};

/// A stack made of the bottom of a real one and some cells of its own.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Probe {
    pub state: usize,
    /// How many cells of the real stack are still in use.
    pub shared: usize,
    pub own: Vec<u32>,
}

/// What one step of an automaton did.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StepResult {
    Shifted,
    /// A shift of the end of the input, which is never used up.
    PassedEnd,
    Reduced(usize),
    /// A prediction or a return.
    Other,
    Accepted,
    Rejected,
}

impl Probe {
    pub fn new(stack: &[u32], state: usize) -> Self {
        Self { state, shared: stack.len(), own: Vec::new() }
    }

    /// As `clone_from`, which a derived `Clone` would not make reuse the allocation.
    pub fn reset_to(&mut self, other: &Self) {
        (self.state, self.shared) = (other.state, other.shared);
        self.own.clone_from(&other.own);
    }

    /// Takes a token, and tells whether it fitted. `None` if that needs more than `steps`, which are counted down.
    pub fn take(&mut self, spec: &Spec, stack: &[u32], token: TokenKind, steps: &mut usize) -> Option<bool> {
        loop {
            *steps = steps.checked_sub(if self.state == SPLIT { 1 + self.own.len() } else { 1 })?;
            match self.step(spec, stack, token) {
                StepResult::Shifted | StepResult::Accepted => return Some(true),
                StepResult::Rejected => return Some(false),
                StepResult::PassedEnd | StepResult::Reduced(_) | StepResult::Other => {}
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
            Machine::Ll(tables) => self.step_ll(tables, stack, token),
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

    fn step_ll(&mut self, tables: &LlTables, stack: &[u32], token: TokenKind) -> StepResult {
        match tables.instruction(self.state) {
            Instruction::Match(wanted) if wanted == token => {
                self.state += 1;
                return StepResult::Shifted;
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
            Instruction::Match(_) | Instruction::Reject => return StepResult::Rejected,
        }
        StepResult::Other
    }
}

/// Answers whether a token fits.
///
/// A token can unwind the whole stack before it turns out to be wrong. Answers from deep down are
/// remembered, so that many errors on top of one deep stack still take linear time.
#[derive(Default)]
pub(crate) struct FitCache {
    /// By shared cells, state, the one own cell if any, and token.
    known: BTreeMap<(usize, usize, Option<u32>, TokenKind), bool>,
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
                StepResult::PassedEnd | StepResult::Reduced(_) | StepResult::Other => {}
            }
            if probe.shared / Self::STRIDE < band && probe.own.len() <= 1 {
                band = probe.shared / Self::STRIDE;
                let key = (probe.shared, probe.state, probe.own.first().copied(), token);
                if let Some(&fits) = self.known.get(&key) {
                    break fits;
                }
                passed.push(key);
            }
        };
        self.known.extend(passed.into_iter().map(|key| (key, fits)));
        fits
    }

    /// To be called when the stack changes from that height up.
    pub fn forget_above(&mut self, height: usize) {
        while self.known.last_key_value().is_some_and(|(key, _)| key.0 > height) {
            self.known.pop_last();
        }
    }

    /// Exactly the tokens that can come next.
    pub fn expected(&mut self, spec: &'static Spec, stack: &[u32], state: usize) -> Expected {
        Expected::collect(spec, |token| self.fits(spec, stack, &Probe::new(stack, state), token))
    }
}
