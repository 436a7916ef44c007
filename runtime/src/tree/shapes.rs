//! What a grammar tells the builder of its trees.

use crate::tables::{Column, TokenKind};

pub(super) const SKIPPED: usize = TokenKind::END.0 as usize;
pub(super) const ERROR: usize = TokenKind::ERROR.0 as usize;

/// How a grammar's rules become nodes.
///
/// Interface 1 fixes these fields, so what later grammars have to say is in an *appendix*, after the last rule's steps:
///
/// 1. For each place in the steps, the [`Role`] of the nodes that the step there takes or joins.
/// 2. The number of the lexer's rules, and for each the kind of its leaves if it is a named skip, or else 0.
/// 3. For each field, where its record is in `steps`. A record has the length and the bytes of the field's name, and
///    then the number and the kinds of its separators.
#[derive(Debug)]
pub struct TreeShapes<K: 'static> {
    /// By token, and then by kind of rule or skip. The end of the input stands for skipped text here, and
    /// `error` for what recovery gave up.
    pub kinds: &'static [K],
    /// Where each rule's steps start, and where the last one's end.
    pub starts: Column,
    /// For each rule: its length, and then steps. `0` takes its next symbol. `n + 1, k` joins the last
    /// `n` things taken or joined, under a node of kind `k`, or under none if `k` is 0.
    pub steps: Column,
    /// How many symbols each top-down nonterminal takes over from its caller.
    pub inputs: Column,
}

/// What a node is to its parent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Role(pub u32);

impl Role {
    /// All that an alternative has, where a typed view passes over the parent.
    pub const ALONE: Self = Self(1);

    /// In a part without a name, after so many such parts that could have the node's kind.
    pub fn unnamed(earlier: u32) -> Self {
        Self(2 * earlier)
    }

    /// The number of the field that it is in.
    pub fn field(self) -> Option<usize> {
        (self.0 % 2 == 1 && self != Self::ALONE).then(|| self.0 as usize / 2 - 1)
    }
}

/// The appendix of some [`TreeShapes`], which may be empty.
#[derive(Clone, Copy)]
pub(super) struct Appendix {
    steps: Column,
    start: usize,
}

/// A part of an alternative that has a `[name]`.
pub(super) struct Field {
    steps: Column,
    record: usize,
}

impl<K> TreeShapes<K> {
    #[inline]
    pub(super) fn appendix(&self) -> Appendix {
        Appendix { steps: self.steps, start: self.starts.get(self.starts.len() - 1) }
    }
}

impl Appendix {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.steps.len() == self.start
    }

    #[inline]
    pub fn role(self, place: usize) -> Role {
        Role(if self.is_empty() { 0 } else { self.steps.get(self.start + place) as u32 })
    }

    #[inline]
    pub fn has_named_skips(self) -> bool {
        !self.is_empty() && self.steps.get(2 * self.start) > 0
    }

    /// The kind of leaf for text that the lexer's rule has skipped. There must be named skips.
    #[inline]
    pub fn skip_kind(self, rule: usize) -> usize {
        self.steps.get(2 * self.start + 1 + rule)
    }

    pub fn field(self, number: usize) -> Field {
        let records = 2 * self.start + 1 + self.steps.get(2 * self.start);
        Field { steps: self.steps, record: self.steps.get(records + number) }
    }
}

impl Field {
    fn list_at(&self, place: usize) -> impl Iterator<Item = usize> {
        (place + 1..=place + self.steps.get(place)).map(|place| self.steps.get(place))
    }

    pub fn is_called(&self, name: &str) -> bool {
        self.list_at(self.record).eq(name.bytes().map(usize::from))
    }

    /// Whether nodes of that kind only stand between or before those that the name is for.
    pub fn has_separator(&self, kind: usize) -> bool {
        self.list_at(self.record + 1 + self.steps.get(self.record)).any(|separator| separator == kind)
    }
}
