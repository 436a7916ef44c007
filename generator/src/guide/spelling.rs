//! How tokens look to the reader of a message.

use crate::base::IndexVec;
use crate::grammar::{Grammar, Layout, TokenId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling<'a> {
    Keyword,
    Punctuation(&'a str),
    /// It has a pattern, a value or a label, as a name or a number does.
    Named,
    /// The end, `error`, and the tokens of layout.
    Unwritten,
}

pub type Spellings<'a> = IndexVec<TokenId, Spelling<'a>>;

impl Spelling<'_> {
    /// These stand between things and after them. They are no operators, and close nothing.
    pub fn is_separator(self) -> bool {
        matches!(self, Self::Punctuation("," | ";" | "\n"))
    }
}

pub fn of_tokens(grammar: &Grammar) -> Spellings<'_> {
    let mut spellings = Spellings::filled(Spelling::Unwritten, grammar.tokens.len());
    for (id, token) in grammar.tokens.entries() {
        spellings[id] = match &token.label {
            _ if id <= TokenId::UNDEFINED || token.is_selector => Spelling::Unwritten,
            Some(text) if token.is_literal && text.contains(char::is_alphabetic) => Spelling::Keyword,
            Some(text) if token.is_literal => Spelling::Punctuation(text),
            // From another lexer, such as `BEGIN`.
            None if !token.has_pattern && token.tag.is_none() && token.ty.is_none() => Spelling::Keyword,
            _ => Spelling::Named,
        };
    }
    if let Some(Layout { newline, indent, dedent, .. }) = grammar.lexicon.layout {
        for id in [newline, indent, dedent] {
            spellings[id] = Spelling::Unwritten;
        }
    }
    spellings
}
