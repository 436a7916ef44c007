//! What a lexer's rules do beyond matching text. Each record is built by its methods, so that it can gain fields.

use super::{Column, Dfa, TokenKind};

/// A lexer that has more than plain patterns and modes.
///
/// Its automaton has three starts for each mode: first those of all modes for inside a line, then those for the start
/// of a line, and then those for the start of the input. The starts that rules name come after them.
#[derive(Debug)]
pub struct Lexicon {
    pub(crate) dfa: &'static Dfa,
    pub(crate) modes: u32,
    /// In the automaton's order.
    pub(crate) rules: &'static [LexRule],
    /// By token: 1 if it is `%contextual`. Empty if none is.
    contextual: &'static [u8],
    pub(crate) layout: Option<Layout>,
    /// Whether any rule has a look-ahead whose text counts.
    pub(crate) counts_followers: bool,
}

impl Lexicon {
    /// A lexer with no contextual tokens and no layout.
    pub const fn new(dfa: &'static Dfa, modes: u32, rules: &'static [LexRule]) -> Self {
        let (mut counts_followers, mut at) = (false, 0);
        while at < rules.len() {
            counts_followers |= matches!(rules[at].follower, Follower::Required(_));
            at += 1;
        }
        Self { dfa, modes, rules, contextual: &[], layout: None, counts_followers }
    }

    /// With a byte for each token, which is 1 for the contextual ones.
    #[must_use]
    pub const fn with_contextual(self, contextual: &'static [u8]) -> Self {
        Self { contextual, ..self }
    }

    /// With the tokens of `%layout`, and its pairs of brackets.
    #[must_use]
    pub const fn with_layout(self, [newline, indent, dedent]: [u32; 3], brackets: &'static [[u32; 2]]) -> Self {
        let (newline, indent, dedent) = (TokenKind(newline), TokenKind(indent), TokenKind(dedent));
        Self { layout: Some(Layout { newline, indent, dedent, brackets }), ..self }
    }

    #[inline(always)]
    pub(crate) fn has_contextual(&self) -> bool {
        !self.contextual.is_empty()
    }

    #[inline(always)]
    pub(crate) fn is_contextual(&self, kind: TokenKind) -> bool {
        self.contextual.get(kind.index()) == Some(&1)
    }

    /// The state in which a match at that place starts.
    #[inline(always)]
    pub(crate) fn start(&self, mode: u32, bytes: &[u8], at: usize) -> usize {
        let place = if at == 0 { 2 } else { u32::from(bytes[at - 1] == b'\n') };
        self.dfa.start(place * self.modes + mode)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub newline: TokenKind,
    pub indent: TokenKind,
    pub dedent: TokenKind,
    pub brackets: &'static [[u32; 2]],
}

/// What has to come after a match. A number is one of the automaton's starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Follower {
    /// There is no condition.
    Anything,
    /// A match from that start. The longest counts when matches compete.
    Required(u32),
    /// No match from that start.
    Forbidden(u32),
    /// `\n`, `\r\n` or the end of the input.
    LineEnd,
    /// The end of the input.
    InputEnd,
}

/// A piece of the text that ends a token with `%until`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum CloserPart {
    /// Fixed text.
    Text(&'static [u8]),
    /// What the opening's group with that number has matched.
    Group(u32),
}

/// One rule of a [`Lexicon`].
#[derive(Clone, Copy, Debug)]
pub struct LexRule {
    pub(crate) follower: Follower,
    /// Empty without `%until`.
    pub(crate) closer: &'static [CloserPart],
    /// The opening as a program that finds its groups.
    pub(crate) groups: Column,
    /// With `%nested`: the automaton's start for the opening alone.
    pub(crate) nested: Option<u32>,
    pub(crate) invalid: Option<&'static str>,
    /// Which of its token's actions makes the value.
    pub(crate) action: u32,
    /// The number of the code that runs as it is lexed.
    pub(crate) code: Option<u32>,
    pub(crate) hosts_keywords: bool,
}

impl LexRule {
    /// A rule whose match is simply its token, or is skipped.
    pub const PLAIN: Self = Self {
        follower: Follower::Anything,
        closer: &[],
        groups: Column::U8(&[]),
        nested: None,
        invalid: None,
        action: 0,
        code: None,
        hosts_keywords: false,
    };

    /// It matches only before that.
    #[must_use]
    pub const fn before(self, follower: Follower) -> Self {
        Self { follower, ..self }
    }

    /// It goes on through the first such text.
    #[must_use]
    pub const fn until(self, closer: &'static [CloserPart]) -> Self {
        Self { closer, ..self }
    }

    /// That text names groups, which this program finds.
    #[must_use]
    pub const fn groups(self, groups: Column) -> Self {
        Self { groups, ..self }
    }

    /// Matches from that start of the automaton are openings, and are counted.
    #[must_use]
    pub const fn nested(self, start: u32) -> Self {
        Self { nested: Some(start), ..self }
    }

    /// A match is an error with this message.
    #[must_use]
    pub const fn invalid(self, message: &'static str) -> Self {
        Self { invalid: Some(message), ..self }
    }

    /// Its value is made by its token's action with this number. The first is 0.
    #[must_use]
    pub const fn action(self, action: u32) -> Self {
        Self { action, ..self }
    }

    /// The lexer's code with this number runs on each match.
    #[must_use]
    pub const fn code(self, code: u32) -> Self {
        Self { code: Some(code), ..self }
    }

    /// A match may be a keyword that the automaton leaves out.
    #[must_use]
    pub const fn hosts_keywords(self) -> Self {
        Self { hosts_keywords: true, ..self }
    }
}
