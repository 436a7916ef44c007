//! The encoding of a top-down automaton.

use super::{Column, Matrix, TokenKind};

/// An LL(1) grammar as a program: its right-hand sides laid end to end.
///
/// The stack holds places in `program` to return to, so a prediction pushes one number at most.
/// An instruction is `operand * 4 + operation`:
///
/// | operation | operand |
/// |---|---|
/// | 0, match | a token |
/// | 1, call | a nonterminal |
/// | 2, jump: a call at the end of a right-hand side | a nonterminal |
/// | 3, other | 0 rejects, 1 returns, 2 accepts, `3 + r` runs the action of rule `r` |
///
/// In an LL(k) program, a `reject` at any place but 0 starts a fork: a choice by the tokens further ahead.
#[derive(Debug)]
pub struct LlTables {
    /// The instructions. Place 0 rejects and place 1 returns.
    pub program: Column,
    /// Nonterminals from here on have one choice, so no token is fetched for them.
    pub first_blind_nonterminal: usize,
    /// Places in `program` by nonterminal and token.
    pub predictions: Matrix,
}

pub(crate) enum Instruction {
    Match(TokenKind),
    Call(usize),
    Jump(usize),
    Reduce(usize),
    Return,
    Accept,
    Reject,
}

impl LlTables {
    /// The place of the empty right-hand side.
    pub(crate) const EMPTY: usize = 1;

    #[inline(always)]
    pub(crate) fn instruction(&self, place: usize) -> Instruction {
        let code = self.program.get(place);
        match (code % 4, code / 4) {
            (0, token) => Instruction::Match(TokenKind(token as u32)),
            (1, nonterminal) => Instruction::Call(nonterminal),
            (2, nonterminal) => Instruction::Jump(nonterminal),
            (_, 0) => Instruction::Reject,
            (_, 1) => Instruction::Return,
            (_, 2) => Instruction::Accept,
            (_, rule) => Instruction::Reduce(rule - 3),
        }
    }
}
