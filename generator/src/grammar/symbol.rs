//! The numbers by which symbols and rules are known.

use crate::base::{BitSet, define_index};

define_index!(TokenId);
define_index!(NonterminalId);
define_index!(RuleId);

pub type TokenSet = BitSet<TokenId>;

impl TokenId {
    pub const END: Self = Self(0);
    pub const ERROR: Self = Self(1);
    pub const UNDEFINED: Self = Self(2);
}

/// Tokens sort before nonterminals, as in Bison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Nonterminal(NonterminalId),
}

impl Symbol {
    #[inline(always)]
    pub fn token(self) -> Option<TokenId> {
        if let Self::Token(token) = self { Some(token) } else { None }
    }

    #[inline(always)]
    pub fn nonterminal(self) -> Option<NonterminalId> {
        if let Self::Nonterminal(nonterminal) = self { Some(nonterminal) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// `$accept`.
    Accept,
    Written,
    /// A parameterised rule with its arguments.
    Instance,
    MidRule,
    /// A repetition, a group or a built-in list. Its name is the text that asked for it.
    Helper,
    /// The rest of a rule that has too many EBNF forms to be written out whole.
    Suffix,
}
