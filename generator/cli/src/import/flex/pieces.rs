//! Turns a rule of flex into rules of a grammar's lexer. One may need several: `[+-] return yytext[0];` needs one for
//! `'+'` and one for `'-'`.

use std::collections::BTreeMap;

use grmgen::grammar::{Grammar, TokenId};

use super::actions::{Effect, Keep, Outcome};
use super::pattern::cut::{End, by_first_byte, cuts};
use super::pattern::{Pattern, Regex};
use super::syntax::StateId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Product {
    Skip,
    Token(TokenId),
    Invalid(String),
}

/// What only `%scan` code can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scan {
    GiveAllBack,
    TakeTheRest,
}

/// One `%token`, `%skip` or `%invalid`.
#[derive(Clone, Debug)]
pub struct Piece {
    pub pattern: Pattern,
    /// Once the pieces have competed, only the states in which it can win.
    pub states: Vec<StateId>,
    pub product: Product,
    pub scan: Option<Scan>,
    pub pop: bool,
    pub push: Option<StateId>,
    /// Why it is not exactly what the rule does.
    pub doubt: Option<&'static str>,
    /// Whether it is a keyword that the rule's action is likely to look up.
    pub is_guess: bool,
    /// Whether an earlier piece takes some text of it, in a state in which it can win.
    pub loses_ties: bool,
}

impl Piece {
    pub fn new(pattern: Pattern, states: Vec<StateId>, product: Product) -> Self {
        let (scan, push, doubt) = (None, None, None);
        Self { pattern, states, product, scan, pop: false, push, doubt, is_guess: false, loses_ties: false }
    }

    pub fn token(&self) -> Option<TokenId> {
        if let Product::Token(token) = self.product { Some(token) } else { None }
    }
}

/// The tokens whose code is a byte.
pub fn character_tokens(grammar: &Grammar) -> BTreeMap<u8, TokenId> {
    let tokens = grammar.tokens.entries().filter(|&(id, token)| id > TokenId::UNDEFINED && !token.is_selector);
    tokens.filter_map(|(id, token)| Some((u8::try_from(token.code).ok()?, id))).collect()
}

/// In the order in which they have to win.
pub fn of_rule(
    pattern: &Pattern,
    states: &[StateId],
    effect: &Effect,
    characters: &BTreeMap<u8, TokenId>,
) -> Vec<Piece> {
    let mut whole = Piece::new(pattern.clone(), states.to_vec(), Product::Skip);
    (whole.pop, whole.push) = (effect.pop, effect.push);
    // An empty match never wins in flex, as its default rule takes a byte.
    if pattern.ahead == Regex::EMPTY {
        whole.pattern.head = pattern.head.non_empty();
    }
    let mut pieces = Vec::new();
    match &effect.outcome {
        Outcome::Skip => {}
        Outcome::End | Outcome::Token(TokenId::END) => whole.scan = Some(Scan::TakeTheRest),
        Outcome::Token(TokenId::ERROR | TokenId::UNDEFINED) => whole.product = Product::Invalid("invalid token".into()),
        Outcome::Token(token) => whole.product = Product::Token(*token),
        Outcome::Invalid(message) => {
            whole.product = Product::Invalid(if message.trim().is_empty() { "invalid token" } else { message }.into());
            let stays = effect.pop && effect.push.is_some_and(|state| states == [state]);
            if (effect.pop || effect.push.is_some()) && !stays {
                whole.doubt = Some("changes the start condition after an error, which `%invalid` cannot");
            }
        }
        Outcome::FirstByte => {
            let parts = by_first_byte(&whole.pattern.head, |byte| characters.contains_key(&byte));
            whole.doubt = parts.is_none().then_some("has too large a pattern to split by its first byte");
            for (byte, head) in parts.unwrap_or_default() {
                let pattern = Pattern { head, ..pattern.clone() };
                let piece = Piece::new(pattern, states.to_vec(), Product::Token(characters[&byte]));
                pieces.push(Piece { pop: effect.pop, push: effect.push, ..piece });
            }
            whole.product = Product::Invalid("unexpected character".into());
        }
    }
    pieces.push(whole);
    pieces.into_iter().flat_map(|piece| shortened(piece, effect.keep)).flat_map(without_empty_head).collect()
}

/// What `yyless` gives back becomes trailing context.
fn shortened(piece: Piece, keep: Keep) -> Vec<Piece> {
    let (end, length) = match keep {
        Keep::All => return vec![piece],
        Keep::First(length) => (End::Front, length),
        Keep::AllBut(length) => (End::Back, length),
    };
    let Some(cuts) = cuts(&piece.pattern.head, end, length) else {
        return vec![Piece { doubt: Some("has a `yyless` that cannot be written as a look-ahead"), ..piece }];
    };
    let pieces = cuts.into_iter().map(|cut| {
        let (head, given_back) = if end == End::Front { (cut.taken, cut.rest) } else { (cut.rest, cut.taken) };
        let ahead = Regex::sequence([given_back, piece.pattern.ahead.clone()]);
        Piece { pattern: Pattern { head, ahead, starts_line: piece.pattern.starts_line }, ..piece.clone() }
    });
    pieces.collect()
}

/// A pattern has to take a byte, so where the head is empty the piece takes the trailing context and gives it back.
fn without_empty_head(mut piece: Piece) -> impl Iterator<Item = Piece> {
    let is_invalid = matches!(piece.product, Product::Invalid(_));
    if is_invalid {
        (piece.pop, piece.push) = (false, None);
    }
    let empty = piece.pattern.head.is_nullable().then(|| {
        let mut empty = piece.clone();
        (empty.pattern.head, empty.pattern.ahead) = (piece.pattern.ahead.non_empty(), Regex::EMPTY);
        if piece.scan.is_none() && !is_invalid {
            empty.scan = Some(Scan::GiveAllBack);
            if !piece.pop && piece.push.is_none() {
                empty.doubt = Some("can take no input and stay in its start condition, and so never end");
            }
        }
        empty
    });
    piece.pattern.head = piece.pattern.head.non_empty();
    [piece].into_iter().chain(empty).filter(|piece| piece.pattern.whole() != Regex::NOTHING)
}
