//! What syntax errors need to know of a grammar: the sets of tokens that have a name, and the tokens that pair up.
//!
//! It is found in the grammar as written, before anything is inlined or written out, so it is the same under every
//! kind of parser. The runtime's `tables/guide.rs` reads it, and describes the format.

mod operators;
mod pairs;
mod phrases;
mod spelling;

use crate::base::Index;
use crate::grammar::{Grammar, NonterminalId, Sets, TokenId, TokenSet};

/// The most bytes in the text of a phrase.
pub const LONGEST_PHRASE: usize = u8::MAX as usize;

#[derive(Clone, Copy)]
enum Tag {
    Description,
    RuleName,
    Operators,
    Pair,
    PlainAfter,
    Inner,
}

struct Writer {
    bytes: Vec<u8>,
    set_length: usize,
}

impl Writer {
    fn add(&mut self, tag: Tag, head: &[u8], tokens: &TokenSet) {
        self.bytes.extend_from_slice(&[tag as u8, head.len() as u8]);
        self.bytes.extend_from_slice(head);
        let start = self.bytes.len();
        self.bytes.resize(start + self.set_length, 0);
        for token in tokens.iter() {
            self.bytes[start + token.index() / 8] |= 1 << (token.index() % 8);
        }
    }
}

/// `descriptions` are those of `%describe`.
pub fn build(grammar: &Grammar, sets: &Sets, descriptions: &[(NonterminalId, &str)]) -> Vec<u8> {
    let mut writer = Writer { bytes: Vec::new(), set_length: grammar.tokens.len().div_ceil(8) };
    let spellings = spelling::of_tokens(grammar);
    let classes = phrases::token_classes(grammar);
    let mut all_operators = grammar.no_tokens();
    for operators in operators::find(grammar, sets, &spellings, &classes) {
        writer.add(Tag::Operators, &[], &operators);
        all_operators.union_with(&operators);
    }
    for phrase in phrases::find(grammar, sets, &spellings, &classes, descriptions, &all_operators) {
        writer.add(
            if phrase.is_firm { Tag::Description } else { Tag::RuleName },
            phrase.text.as_bytes(),
            &phrase.tokens,
        );
    }
    let found = pairs::find(grammar, &spellings);
    let number = |token: TokenId| token.0.to_le_bytes();
    for pair in &found.pairs {
        writer.add(Tag::Pair, [number(pair.opener), number(pair.closer)].as_flattened(), &pair.middles);
    }
    for (token, before) in &found.plain_after {
        writer.add(Tag::PlainAfter, &number(*token), before);
    }
    if !found.pairs.is_empty() {
        writer.add(Tag::Inner, &[], &pairs::inner_keywords(grammar, sets, &spellings));
    }
    writer.bytes
}
