//! Follows an automaton without running actions. A wrong token leaves it as it was.

use alloc::vec::Vec;

use crate::error::Expected;
use crate::probe::{FitCache, Probe, StepResult};
use crate::tables::{Spec, TokenKind};
use crate::walk::{self, InPlace};

pub(crate) struct Recognizer {
    pub spec: &'static Spec,
    pub stack: Vec<u32>,
    pub state: usize,
    pub fit_cache: FitCache,
    /// The cells of the last probe, kept for their allocation.
    spare: Vec<u32>,
    /// The moves of the last probe that a tree would show.
    pub moves: Vec<StepResult>,
}

impl Recognizer {
    /// A token that is still undecided after this many steps may be unwinding a deep stack.
    const QUICK_STEPS: usize = 64;

    pub fn new(spec: &'static Spec, state: usize) -> Self {
        Self { spec, stack: Vec::new(), state, fit_cache: FitCache::default(), spare: Vec::new(), moves: Vec::new() }
    }

    pub fn probe(&self) -> Probe {
        Probe::new(&self.stack, self.state)
    }

    pub fn fits(&mut self, token: TokenKind) -> bool {
        self.fit_cache.fits_after(self.spec, &self.stack, self.state, token)
    }

    /// Takes the token if it fits, and tells whether it did.
    pub fn feed(&mut self, token: TokenKind) -> bool {
        self.try_token(token).map(|probe| self.become_probe(probe)).is_some()
    }

    /// As [`feed`](Self::feed) and faster, but after a wrong token it is of no more use. `spec` is its own.
    #[inline(always)]
    pub fn follow(&mut self, spec: &Spec, token: TokenKind) -> bool {
        let (mut stack, mut state) = (InPlace { cells: &mut self.stack, untouched: usize::MAX }, self.state);
        let fits = walk::take(spec, &mut stack, &mut state, token);
        self.fit_cache.forget_above(stack.untouched);
        self.state = state;
        fits.unwrap_or_else(|| self.feed(token))
    }

    /// What it would become with the token, if that fits.
    #[inline]
    pub fn try_token(&mut self, token: TokenKind) -> Option<Probe> {
        let mut probe = Probe { own: core::mem::take(&mut self.spare), ..self.probe() };
        self.moves.clear();
        for steps in 1.. {
            match probe.step(self.spec, &self.stack, token) {
                StepResult::Shifted | StepResult::Accepted => break,
                StepResult::Rejected => return None,
                shown @ (StepResult::PassedEnd | StepResult::Reduced(_) | StepResult::Released) => {
                    self.moves.push(shown)
                }
                StepResult::Other => {}
            }
            if steps == Self::QUICK_STEPS && !self.fit_cache.fits(self.spec, &self.stack, &probe, token) {
                return None;
            }
        }
        Some(probe)
    }

    pub fn become_probe(&mut self, mut probe: Probe) {
        self.fit_cache.forget_above(probe.shared);
        self.stack.truncate(probe.shared);
        self.stack.append(&mut probe.own);
        (self.state, self.spare) = (probe.state, probe.own);
    }

    pub fn expected(&mut self) -> Expected {
        self.fit_cache.expected(self.spec, &self.stack, self.state)
    }
}
