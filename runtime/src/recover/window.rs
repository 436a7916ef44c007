//! The tokens that recovery has read ahead.

use alloc::collections::VecDeque;

use crate::input::Input;
use crate::input::adapters::Held;

/// An input that can be read ahead.
pub(super) struct Window<'input, I: Input<'input>> {
    input: I,
    held: VecDeque<Held<'input, I::Token, I::Error>>,
}

impl<'input, I: Input<'input>> Window<'input, I> {
    pub fn new(input: I) -> Self {
        Self { input, held: VecDeque::new() }
    }

    pub fn token(&mut self, offset: usize) -> &mut Held<'input, I::Token, I::Error> {
        while self.held.len() <= offset {
            let kind = self.input.advance();
            self.held.push_back(Held::take_from(&mut self.input, kind));
        }
        &mut self.held[offset]
    }

    pub fn pop(&mut self) -> Held<'input, I::Token, I::Error> {
        self.held.pop_front().unwrap_or_else(|| {
            let kind = self.input.advance();
            Held::take_from(&mut self.input, kind)
        })
    }
}
