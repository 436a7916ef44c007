//! The tokens that recovery has read ahead.
//!
//! Most inputs have one sequence of tokens, and a [`Mark`] is an offset into it. Under a scanner the tokens depend on
//! what the parser has taken, so only the next one is held, and each attempt has its own lexed.

use alloc::collections::VecDeque;

use crate::input::Input;
use crate::input::adapters::Held;
use crate::input::rescan::{Change, Mark, Seen};
use crate::probe::Probe;
use crate::recognizer::Recognizer;
use crate::tables::TokenKind;

type Token<'input, I> = Held<'input, <I as Input<'input>>::Token, <I as Input<'input>>::Error>;

/// An input that can be read ahead.
pub(super) struct Window<'input, I: Input<'input>> {
    pub input: I,
    held: VecDeque<Token<'input, I>>,
}

impl<'input, I: Input<'input>> Window<'input, I> {
    pub fn new(mut input: I) -> Self {
        if let Some(scanner) = input.rescan() {
            scanner.prepare();
        }
        Self { input, held: VecDeque::new() }
    }

    fn read(&mut self, recognizer: &mut Recognizer) -> Token<'input, I> {
        let kind = match self.input.rescan() {
            Some(scanner) => scanner.advance_for(&mut |kind| recognizer.fits(kind)),
            None => self.input.advance(),
        };
        Held::take_from(&mut self.input, kind)
    }

    fn at_offset(&mut self, offset: usize, recognizer: &mut Recognizer) -> &mut Token<'input, I> {
        while self.held.len() <= offset {
            let token = self.read(recognizer);
            self.held.push_back(token);
        }
        &mut self.held[offset]
    }

    pub fn next(&mut self, recognizer: &mut Recognizer) -> &mut Token<'input, I> {
        self.at_offset(0, recognizer)
    }

    pub fn pop(&mut self, recognizer: &mut Recognizer) -> Token<'input, I> {
        self.held.pop_front().unwrap_or_else(|| self.read(recognizer))
    }

    /// Makes a token that was popped the next one again.
    pub fn push_back(&mut self, token: Token<'input, I>) {
        self.held.push_front(token);
    }

    /// Has the next token lexed again, as the parser has changed.
    pub fn refresh(&mut self) {
        if let Some(scanner) = self.input.rescan()
            && self.held.pop_front().is_some()
        {
            scanner.put_back();
        }
    }

    /// Tells of a change before the next token.
    pub fn note(&mut self, change: Change) {
        self.refresh();
        if let Some(scanner) = self.input.rescan() {
            scanner.note(change);
        }
    }

    pub fn is_wrong_indent(&mut self) -> bool {
        self.input.rescan().is_some_and(|scanner| scanner.is_wrong_indent())
    }

    /// Whether an error at the next token only follows from an earlier one.
    pub fn excuses(&mut self, recognizer: &mut Recognizer) -> bool {
        self.input.rescan().is_some_and(|scanner| scanner.excuses(&mut |kind| recognizer.fits(kind)))
    }

    /// Whether leaving this token out would leave a block open that nothing closes.
    pub fn closes_a_block(&self, kind: TokenKind) -> bool {
        self.input.layout_tokens().is_some_and(|[_, _, dedent]| kind == dedent)
    }

    /// The place before the next token, which must be held. Earlier marks are void from then on.
    pub fn mark(&mut self) -> Mark {
        self.input.rescan().map_or_else(Mark::default, |scanner| scanner.mark())
    }

    /// The token at `mark`, for a parser in the state of `probe`. `None` if no more may be read ahead.
    #[inline]
    pub fn look(&mut self, mark: Mark, recognizer: &mut Recognizer, probe: &Probe) -> Option<Seen> {
        if let Some(scanner) = self.input.rescan() {
            let Recognizer { spec, stack, fit_cache, .. } = recognizer;
            return scanner.look(mark, &mut |kind| fit_cache.fits(spec, stack, probe, kind));
        }
        let (kind, tokens) = (self.at_offset(mark.tokens, recognizer).kind, mark.tokens + 1);
        let after = Mark { progress: tokens, place: 0, tokens };
        Some(Seen { kind, after, needs_context: false, is_wrong_indent: false })
    }

    #[inline]
    pub fn changed(&mut self, mark: Mark, change: Change) -> Mark {
        self.input.rescan().map_or(mark, |scanner| scanner.changed(mark, change))
    }

    /// Calls `visit` with the token after the next. That is at `mark`, where the parser would be in the state of `probe`.
    pub fn with_second<R>(
        &mut self,
        (mark, probe): (Mark, &Probe),
        recognizer: &mut Recognizer,
        visit: impl FnOnce(&mut Token<'input, I>) -> R,
    ) -> R {
        let Some(scanner) = self.input.rescan() else { return visit(self.at_offset(1, recognizer)) };
        let Recognizer { spec, stack, fit_cache, .. } = recognizer;
        scanner.go_to(mark);
        let kind = scanner.advance_for(&mut |kind| fit_cache.fits(spec, stack, probe, kind));
        let result = visit(&mut Held::take_from(&mut self.input, kind));
        self.held.clear();
        if let Some(scanner) = self.input.rescan() {
            scanner.go_to(Mark::default());
        }
        result
    }
}
