//! Puts a set of expected tokens into a few words.
//!
//! After `if f(x` in Lua, 30 tokens fit. All but `)` and `,` are operators, and `)` closes something, so this reads
//! "`)`, `,` or an operator". It looks at nothing but the set, so every kind of parser says the same.

use alloc::vec::Vec;

use crate::tables::{Entry, Guide, TokenBits, TokenKind};

/// Up to so many tokens are clearer than the name of a rule.
const FEW: usize = 4;
/// Fewer are not worth summing up, and may be there for other reasons, as `-` and `*` can be.
const FEWEST_SUMMED: usize = 3;
/// Beyond this, a list of things in an open construct goes without the signs that could lengthen the last of them.
const BRIEF: usize = 5;
/// A kind of token with more members than this is summed up.
const MOST_OF_A_KIND: usize = 8;
/// Beyond this, smaller kinds are too.
const MOST: usize = 12;

/// In the order of a message.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Closer,
    /// What goes on with a construct: `else` beside a closer, or `then` beside operators.
    Inner,
    /// A named token beside operators, such as the end of a line.
    Ending,
    Phrase,
    Punctuation,
    Named,
    Keyword,
    Operators,
    End,
}

/// The text of a literal token, given its display name.
pub(crate) fn literal_text(name: &str) -> Option<&str> {
    name.strip_prefix('`')?.strip_suffix('`')
}

struct Summary<'a> {
    /// In rising order.
    expected: &'a [TokenKind],
    /// Those that no item stands for yet.
    left: Vec<TokenKind>,
    items: Vec<(Rank, &'static str)>,
}

/// The items of the list, of which there are never many.
pub(super) fn summarise(names: &'static [&'static str], guide: Guide, expected: &[TokenKind]) -> Vec<&'static str> {
    let mut summary = Summary { expected, left: expected.to_vec(), items: Vec::new() };
    summary.name_rules(guide);
    summary.sum_up_operators(guide);
    summary.list_the_rest(names, guide);
    summary.shorten();
    summary.items.iter().map(|item| item.1).collect()
}

fn count_in(set: TokenBits, tokens: &[TokenKind]) -> usize {
    tokens.iter().filter(|&&token| set.contains(token)).count()
}

impl Summary<'_> {
    fn add(&mut self, rank: Rank, text: &'static str) {
        // A comma only lengthens a list, so it comes last of its kind.
        let key = |(rank, text): (Rank, &'static str)| (rank, text == "`,`", literal_text(text).unwrap_or(text));
        if !self.items.iter().take(MOST).any(|item| item.1 == text) {
            self.items.insert(self.items.partition_point(|&item| key(item) < key((rank, text))), (rank, text));
        }
    }

    fn count(&self, rank: Rank) -> usize {
        self.items.iter().filter(|item| item.0 == rank).count()
    }

    fn name_rules(&mut self, guide: Guide) {
        for (entry, set) in guide {
            let Entry::Phrase { text, is_firm } = entry else { continue };
            let saved = count_in(set, &self.left);
            let helps = if is_firm { saved > 0 } else { saved >= FEWEST_SUMMED && self.expected.len() > FEW };
            if helps && count_in(set, self.expected) == set.len() && self.items.len() < BRIEF {
                self.left.retain(|&token| !set.contains(token));
                self.add(Rank::Phrase, text);
            }
        }
    }

    fn sum_up_operators(&mut self, guide: Guide) {
        let mut others = self.left.clone();
        for (entry, set) in guide {
            // Precedence can rule a few of them out.
            if matches!(entry, Entry::Operators) && 5 * count_in(set, self.expected) > 3 * set.len() {
                others.retain(|&token| !set.contains(token));
            }
        }
        if self.left.len() - others.len() >= FEWEST_SUMMED {
            self.left = others;
            self.add(Rank::Operators, "an operator");
        }
    }

    fn list_the_rest(&mut self, names: &'static [&'static str], guide: Guide) {
        let (mut closers, mut middles, mut inner) = (Vec::new(), Vec::new(), TokenBits(&[]));
        for (entry, set) in guide {
            match entry {
                Entry::Pair { opener, closer } if opener != closer && self.left.contains(&closer) => {
                    closers.push(closer)
                }
                Entry::Pair { .. } => middles.push(set),
                Entry::Inner => inner = set,
                _ => {}
            }
        }
        let follows_operand = self.count(Rank::Operators) > 0;
        for token in core::mem::take(&mut self.left) {
            let name = names[token.index()];
            let rank = match literal_text(name) {
                _ if token == TokenKind::END => Rank::End,
                _ if closers.contains(&token) => Rank::Closer,
                Some(")" | "]" | "}") => Rank::Closer,
                Some(_) if !closers.is_empty() && inner.contains(token) => Rank::Inner,
                Some(_) if follows_operand && middles.iter().any(|set| set.contains(token)) => Rank::Inner,
                None if follows_operand => Rank::Ending,
                Some(text) if text.contains(char::is_alphabetic) => Rank::Keyword,
                Some(_) => Rank::Punctuation,
                None => Rank::Named,
            };
            self.add(rank, name);
        }
    }

    fn shorten(&mut self) {
        let can_close = self.count(Rank::Closer) + self.count(Rank::End) > 0;
        if self.items.len() > BRIEF && can_close && self.count(Rank::Phrase) > 0 && self.count(Rank::Operators) > 0 {
            self.items.retain(|item| !matches!(item.0, Rank::Punctuation | Rank::Operators));
        }
        // Each step sums up a kind but for its first few. Small kinds are left alone until nothing else helps.
        const STEPS: [(Rank, usize, Rank, &str); 6] = [
            (Rank::Keyword, 0, Rank::Keyword, "a keyword"),
            (Rank::Inner, 0, Rank::Keyword, "a keyword"),
            (Rank::Punctuation, 0, Rank::Operators, "punctuation"),
            (Rank::Named, 3, Rank::Operators, "another token"),
            (Rank::Ending, 3, Rank::Operators, "another token"),
            (Rank::Closer, 3, Rank::Operators, "another token"),
        ];
        for is_last_resort in [false, true] {
            for (kind, kept, rank, words) in STEPS {
                let count = self.count(kind);
                if count > MOST_OF_A_KIND || is_last_resort && self.items.len() > MOST && count > kept + 1 {
                    let start = self.items.partition_point(|item| item.0 < kind);
                    self.items.drain(start + kept..start + count);
                    self.items.retain(|item| item.1 != words && (item.0 != Rank::Keyword || rank != Rank::Keyword));
                    self.add(rank, words);
                }
            }
        }
    }
}
