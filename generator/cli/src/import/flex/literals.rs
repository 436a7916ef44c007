//! Chooses the tokens that are written as literals.
//!
//! A literal takes every tie, and in flex the earlier rule does. So `"if"` after `[a-z]+` has to stay a pattern.

use std::collections::{BTreeMap, HashSet};

use grmgen::grammar::{Grammar, TokenId};
use grmgen::syntax::quote_string;

use super::pattern::{Case, Regex};
use super::pieces::Piece;
use super::plan::Plan;

pub struct Literals {
    pub case: Case,
    /// How each is declared: `IF "if"`, or `'+'`.
    pub declared: BTreeMap<TokenId, String>,
    with_letters: usize,
}

impl Literals {
    /// `%case-insensitive` holds for all literals or none, so this takes the way that gives more keywords.
    pub fn choose(plan: &Plan, grammar: &Grammar) -> Self {
        let mut pieces = BTreeMap::<TokenId, Vec<&Piece>>::new();
        for (token, piece) in plan.pieces().filter_map(|piece| Some((piece.token()?, piece))) {
            pieces.entry(token).or_default().push(piece);
        }
        let [exact, any] = [Case::Exact, Case::Any].map(|case| Self::under(case, &pieces, grammar));
        if grammar.settings.case_insensitive || any.with_letters > exact.with_letters { any } else { exact }
    }

    fn under(case: Case, pieces: &BTreeMap<TokenId, Vec<&Piece>>, grammar: &Grammar) -> Self {
        let mut literals = Self { case, declared: BTreeMap::new(), with_letters: 0 };
        let mut taken: HashSet<String> = grammar.tokens.iter().map(|token| token.name.clone()).collect();
        let used = grammar.used_tokens();
        for (&id, pieces) in pieces {
            let token = &grammar.tokens[id];
            let Some(text) = text(pieces[0], case) else { continue };
            // A literal that is only a precedence level is not lexed.
            let only_ranks = token.precedence.is_some() && !used.contains(id);
            if only_ranks || pieces.iter().any(|piece| self::text(piece, case).as_ref() != Some(&text)) {
                continue;
            }
            let declared = match (&token.label, &token.identifier) {
                (Some(label), _) if *label != text && !(case == Case::Any && label.eq_ignore_ascii_case(&text)) => {
                    continue;
                }
                (Some(_), Some(identifier)) if *identifier != token.name => format!("{identifier} {}", token.name),
                (Some(_), _) => token.written().to_owned(),
                (None, _) if taken.insert(quote_string(&text)) => {
                    format!("{} {}", token.written(), quote_string(&text))
                }
                (None, _) => continue,
            };
            literals.with_letters += usize::from(text.contains(|character: char| character.is_ascii_alphabetic()));
            literals.declared.insert(id, declared);
        }
        literals
    }
}

/// The text of a piece that a literal could stand for.
fn text(piece: &Piece, case: Case) -> Option<String> {
    let is_plain = !piece.pattern.starts_line && piece.pattern.ahead == Regex::EMPTY && !piece.loses_ties;
    String::from_utf8(piece.pattern.head.fixed_text(case).filter(|_| is_plain)?).ok()
}
