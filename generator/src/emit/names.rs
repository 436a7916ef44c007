//! Rust names for what the grammar names, without clashes.

use super::public_names::PublicNames;
use super::token_names::token_names;
use super::words::Words;
use crate::base::{CollectVec, HashSet, IndexVec, Order};
use crate::grammar::{ActionId, Entry, Grammar, RuleId, Token, TokenId, TokenSource};
use crate::source::Source;
use crate::syntax::identifiers::{Namespace, camel_case};
use crate::syntax::items::Item;
use crate::syntax::rust;

const PUNCTUATION: [(char, &str); 36] = [
    ('\t', "Tab"),
    ('\n', "Newline"),
    ('\r', "Return"),
    (' ', "Space"),
    ('!', "Bang"),
    ('"', "Quote"),
    ('#', "Hash"),
    ('$', "Dollar"),
    ('%', "Percent"),
    ('&', "Amp"),
    ('\'', "Apostrophe"),
    ('(', "LParen"),
    (')', "RParen"),
    ('*', "Star"),
    ('+', "Plus"),
    (',', "Comma"),
    ('-', "Minus"),
    ('.', "Dot"),
    ('/', "Slash"),
    (':', "Colon"),
    (';', "Semicolon"),
    ('<', "Less"),
    ('=', "Equal"),
    ('>', "Greater"),
    ('?', "Question"),
    ('@', "At"),
    ('[', "LBracket"),
    ('\\', "Backslash"),
    (']', "RBracket"),
    ('^', "Caret"),
    ('_', "Underscore"),
    ('`', "Backtick"),
    ('{', "LBrace"),
    ('|', "Bar"),
    ('}', "RBrace"),
    ('~', "Tilde"),
];

/// A name from the grammar, with only what Rust allows in one.
pub fn identifier(name: &str) -> String {
    name.replace(|character: char| !character.is_alphabetic() && !character.is_ascii_digit(), "_")
}

/// A token's own name, or its text spelled out: `Plus`, `LessEqual`, `While`.
fn variant_wish(token: &Token) -> String {
    if let Some(name) = &token.identifier {
        return identifier(name);
    }
    let text = token.label.as_deref().unwrap_or_default();
    let is_word = text.starts_with(|first: char| first.is_ascii_alphabetic());
    let spell = |character: char| match PUNCTUATION.iter().find(|(known, _)| *known == character) {
        _ if character.is_ascii_alphanumeric() || is_word && " _-".contains(character) => character.to_string(),
        Some((_, name)) => format!(" {name} "),
        None => format!(" U{:x} ", u32::from(character)),
    };
    camel_case(&text.chars().map(spell).collect::<String>())
}

pub struct Names {
    pub words: Words,
    pub actions: IndexVec<ActionId, String>,
    pub rules: IndexVec<RuleId, String>,
    /// Each token's variant of the public enum, and its constant.
    pub variants: IndexVec<TokenId, String>,
    pub tokens: IndexVec<TokenId, String>,
    /// The engine's field for each `%param`.
    pub params: Vec<String>,
    /// What the grammar's code may define that a variable of the same name would be taken for.
    pub constants: HashSet<String>,
    pub public: PublicNames,
    /// The usual name of each start symbol's parser type.
    parsers: Vec<String>,
}

impl Names {
    pub fn new(source: &Source, grammar: &Grammar, items: &[Item]) -> Self {
        let names = Self::of_symbols(grammar);
        let mut constants = HashSet::new();
        for code in grammar.settings.code() {
            let tokens = rust::significant(source.text(), code);
            let defined = tokens.windows(2).filter(|pair| matches!(pair[0].text, "const" | "static" | "struct"));
            constants.extend(defined.map(|pair| rust::unraw(pair[1].text).to_owned()));
        }
        Self { public: PublicNames::new(source, grammar, items, &names.parsers), constants, ..names }
    }

    /// Without regard to the items in the grammar's own code.
    pub fn of_symbols(grammar: &Grammar) -> Self {
        // Chosen names go first, then tokens' own, then made-up ones. In the user's enum nothing is renamed.
        let is_ours = matches!(grammar.lexicon.source, TokenSource::Patterns | TokenSource::GeneratedEnum);
        let mut order = grammar.tokens.ids().collect_vec();
        order.order_by(|&id| (grammar.tokens[id].variant.is_none(), grammar.tokens[id].identifier.is_none()));
        let (mut namespace, mut variants) = (Namespace::default(), IndexVec::filled(String::new(), order.len()));
        for id in order {
            let token = &grammar.tokens[id];
            let chosen = token.variant.as_ref().filter(|_| token.variant_pattern().is_none());
            let wish = chosen.map_or_else(|| variant_wish(token), |(variant, _)| variant.clone());
            variants[id] = if is_ours { namespace.claim(wish) } else { Namespace::default().claim(wish) };
        }
        let parser = |entry: &Entry| format!("{}Parser", camel_case(&grammar.nonterminals[entry.symbol].name));
        let parsers = grammar.entries.iter().map(parser).collect_vec();
        let tokens = token_names(grammar, &variants);
        let words = Words::new(grammar, &tokens);
        Self {
            actions: words.actions(grammar),
            rules: words.rules(grammar),
            params: grammar
                .settings
                .params
                .iter()
                .map(|param| format!("param_{}", rust::unraw(&param.name)))
                .collect_vec(),
            constants: HashSet::new(),
            public: PublicNames::default(),
            words,
            variants,
            tokens,
            parsers,
        }
    }

    /// A public item's usual name, unless the grammar's code has its own item of that name.
    pub fn if_free(&self, name: &str) -> Option<String> {
        self.public.is_free(name).then(|| name.to_owned())
    }

    /// The same for a type that has to exist: it becomes `ParserToken` and the like.
    pub fn type_name(&self, usual: &str) -> String {
        self.public.type_name(usual)
    }

    /// The parser type of each start symbol, where `choose` turns a usual name into a free one.
    pub fn parser_types(&self, choose: fn(&PublicNames, &str) -> String) -> Vec<String> {
        let mut types = Namespace::default();
        self.parsers.iter().map(|usual| types.claim(choose(&self.public, usual))).collect_vec()
    }
}
