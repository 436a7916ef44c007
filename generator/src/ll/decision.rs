//! How the tokens ahead choose an alternative.

use crate::base::{CollectVec, ConcatMap};
use crate::grammar::TokenId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    Take(usize),
    /// Looks at one more token.
    Look {
        /// Those that the tokens so far leave.
        alternatives: Vec<usize>,
        /// In order, and only for the tokens that can come here.
        branches: Vec<(TokenId, Decision)>,
    },
}

impl Decision {
    /// How many more tokens it looks at, at most.
    pub fn depth(&self) -> usize {
        match self {
            Self::Take(_) => 0,
            Self::Look { branches, .. } => 1 + branches.iter().map(|(_, next)| next.depth()).max().unwrap_or(0),
        }
    }

    /// The alternative for any token that has no branch: the one with the most branches, which then need no mention.
    /// A wrong token is noticed further on.
    pub fn default(&self) -> usize {
        match self {
            Self::Take(only) => *only,
            Self::Look { alternatives, branches } => {
                let count = |&index: &usize| branches.iter().filter(|(_, next)| *next == Self::Take(index)).count();
                alternatives.iter().copied().max_by_key(count).unwrap_or(0)
            }
        }
    }

    /// The branches that do not lead to the default.
    pub fn listed(&self) -> Vec<&(TokenId, Self)> {
        let Self::Look { branches, .. } = self else { return Vec::new() };
        let default = Self::Take(self.default());
        branches.iter().filter(|(_, next)| *next != default).collect_vec()
    }

    /// The alternative for these tokens, and how many of them it took to tell.
    pub fn on(&self, tokens: &[TokenId]) -> (usize, usize) {
        let (Self::Look { branches, .. }, [first, rest @ ..]) = (self, tokens) else { return (self.default(), 0) };
        let branch = branches.iter().find(|(token, _)| token == first);
        let (alternative, seen) = branch.map_or((self.default(), 0), |(_, next)| next.on(rest));
        (alternative, seen + 1)
    }

    /// Each string of tokens that chooses an alternative, after those of `prefix`.
    pub fn paths(&self, prefix: &[TokenId]) -> Vec<(Vec<TokenId>, usize)> {
        match self {
            Self::Take(alternative) => vec![(prefix.to_vec(), *alternative)],
            Self::Look { branches, .. } => {
                branches.iter().concat_map(|(token, next)| next.paths(&[prefix, &[*token]].concat())).collect_vec()
            }
        }
    }
}

/// Why more lookahead does not settle a choice.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// Two alternatives can both go on with these tokens, at one call of the rule.
    Agreement(Vec<TokenId>),
    /// The search for tokens that tell them apart passed its limit.
    TooMuchWork,
}
