//! Follows an automaton without running actions. A wrong token leaves it as it was.

use alloc::vec::Vec;

use crate::error::Expected;
use crate::probe::{Move, Oracle, Probe};
use crate::tables::{Spec, TokenKind};

pub(crate) struct Recognizer {
    pub spec: &'static Spec,
    pub stack: Vec<u32>,
    pub state: usize,
    pub oracle: Oracle,
    /// The cells of the last probe, kept for their allocation.
    spare: Vec<u32>,
}

impl Recognizer {
    /// A token that is still undecided after this many steps may be unwinding a deep stack.
    const QUICK_STEPS: usize = 64;

    pub fn new(spec: &'static Spec, state: usize) -> Self {
        Self { spec, stack: Vec::new(), state, oracle: Oracle::default(), spare: Vec::new() }
    }

    /// Takes the token if it fits, and tells whether it did.
    pub fn feed(&mut self, token: TokenKind) -> bool {
        let mut probe = Probe { state: self.state, shared: self.stack.len(), own: core::mem::take(&mut self.spare) };
        for steps in 1.. {
            match probe.step(self.spec, &self.stack, token) {
                Move::Shifted | Move::Accepted => break,
                Move::Rejected => return false,
                _ if steps == Self::QUICK_STEPS && !self.oracle.fits(self.spec, &self.stack, probe.clone(), token) => {
                    return false;
                }
                Move::Reduced(_) | Move::Other => {}
            }
        }
        self.become_probe(probe);
        true
    }

    pub fn become_probe(&mut self, mut probe: Probe) {
        self.oracle.forget_above(probe.shared);
        self.stack.truncate(probe.shared);
        self.stack.append(&mut probe.own);
        (self.state, self.spare) = (probe.state, probe.own);
    }

    pub fn expected(&mut self) -> Expected {
        self.oracle.expected(self.spec, &self.stack, self.state)
    }
}
