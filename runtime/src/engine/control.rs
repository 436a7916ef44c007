//! The state of recovery by `error` rules, which actions can steer.

use crate::error::Error;
use crate::span::Span;

/// What `yyerrok`, `yyclearin`, `YYERROR` and `YYABORT` act on.
#[derive(Default)]
pub struct Control {
    /// How many more tokens have to be shifted before errors are reported again.
    quiet_tokens: u8,
    clears_lookahead: bool,
    has_used_a_token: bool,
    lowest_depth: usize,
}

/// What happened since the last error.
pub(crate) struct Progress {
    pub is_quiet: bool,
    /// Nothing was shifted but `error`.
    pub is_right_after_error: bool,
    pub has_used_a_token: bool,
    pub lowest_depth: usize,
}

/// How an action gave up.
pub enum GivenUp {
    /// `YYERROR`.
    Raised,
    /// `YYABORT`.
    Aborted,
}

/// What an action that can give up returns.
pub type Controlled<T, E> = Result<Result<T, GivenUp>, E>;

impl Control {
    const QUIET_TOKENS: u8 = 3;

    /// `yyerrok`.
    pub fn error_ok(&mut self) {
        self.quiet_tokens = 0;
    }

    /// `yyclearin`.
    pub fn clear_lookahead(&mut self) {
        self.clears_lookahead = true;
    }

    /// `YYERROR`.
    ///
    /// # Errors
    /// Never the outer one.
    pub fn raise<T, E>(&self) -> Controlled<T, E> {
        Ok(Err(GivenUp::Raised))
    }

    /// `YYABORT`.
    ///
    /// # Errors
    /// Never the outer one.
    pub fn abort<T, E>(&self) -> Controlled<T, E> {
        Ok(Err(GivenUp::Aborted))
    }

    #[inline]
    pub(crate) fn after_shift(&mut self) {
        self.quiet_tokens = self.quiet_tokens.saturating_sub(1);
        self.has_used_a_token = true;
    }

    /// Returns whether to drop the lookahead.
    #[inline]
    pub(crate) fn after_reduction(&mut self, depth: usize, can_drop: bool) -> bool {
        self.lowest_depth = self.lowest_depth.min(depth);
        let drops = core::mem::take(&mut self.clears_lookahead) && can_drop;
        self.has_used_a_token |= drops;
        drops
    }

    pub(crate) fn start_recovering(&mut self) -> Progress {
        let Self { quiet_tokens, has_used_a_token, lowest_depth, .. } = *self;
        *self = Self { quiet_tokens: Self::QUIET_TOKENS, lowest_depth: usize::MAX, ..Self::default() };
        Progress {
            is_quiet: quiet_tokens > 0,
            is_right_after_error: quiet_tokens == Self::QUIET_TOKENS,
            has_used_a_token,
            lowest_depth,
        }
    }
}

/// [`at`](super::values::at) for an action that can give up.
///
/// # Errors
/// If the action failed or gave up.
#[inline]
pub fn at_or_given_up<T, E>(span: Span, result: Controlled<T, E>) -> Result<T, Error<E>> {
    super::values::at(span, result)?.map_err(|how| match how {
        GivenUp::Raised => Error::raised(span.range()),
        GivenUp::Aborted => Error::aborted(span.range()),
    })
}
