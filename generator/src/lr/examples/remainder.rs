//! Whether two derivations can go on with the same token. A search asks at every step, and mostly they cannot.

use super::strings::{StringId, Strings};
use crate::grammar::{NonterminalId, Sets, Symbol, TokenId, TokenSet};

/// What a derivation has yet to match: `ahead`, then `unmatched` from its end, and then what follows `root`.
pub struct Remainder<'a> {
    pub sets: &'a Sets,
    pub strings: &'a Strings,
    pub ahead: &'a [Symbol],
    pub unmatched: StringId,
    pub root: NonterminalId,
}

impl Remainder<'_> {
    fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.ahead.iter().copied().chain(self.strings.backwards(self.unmatched).map(|(_, symbol)| symbol))
    }

    pub fn can_start_with(&self, token: TokenId) -> bool {
        for symbol in self.symbols() {
            match symbol {
                Symbol::Token(next) => return next == token,
                Symbol::Nonterminal(id) if self.sets.first[id].contains(token) => return true,
                Symbol::Nonterminal(id) if !self.sets.nullable.contains(id) => return false,
                Symbol::Nonterminal(_) => {}
            }
        }
        self.sets.follow[self.root].contains(token)
    }

    /// The tokens that it can start with. They are gathered in `room`, unless the grammar has that set already.
    fn first<'a>(&'a self, room: &'a mut TokenSet) -> &'a TokenSet {
        match self.symbols().next() {
            None => return &self.sets.follow[self.root],
            Some(Symbol::Nonterminal(id)) if !self.sets.nullable.contains(id) => return &self.sets.first[id],
            Some(_) => room.clear(),
        }
        for symbol in self.symbols() {
            self.sets.add_first(&[symbol], room);
            if !self.sets.is_nullable(symbol) {
                return room;
            }
        }
        room.union_with(&self.sets.follow[self.root]);
        room
    }

    /// Whether both can start with one token, or both are at the very end.
    pub fn can_agree(&self, other: &Self, [own_room, other_room]: &mut [TokenSet; 2]) -> bool {
        match [self.symbols().next(), other.symbols().next()] {
            [Some(Symbol::Token(token)), _] => other.can_start_with(token),
            [_, Some(Symbol::Token(token))] => self.can_start_with(token),
            _ => {
                let (own, others) = (self.first(own_room), other.first(other_room));
                own.intersects(others) || own.is_empty() && others.is_empty()
            }
        }
    }
}
