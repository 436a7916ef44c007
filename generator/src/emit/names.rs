//! Rust names for what the grammar names, without clashes.

use std::collections::HashSet;

use crate::base::{IndexVec, Order};
use crate::grammar::{ActionId, Grammar, Token, TokenId, TokenSource, Type};
use crate::source::Source;
use crate::syntax::identifiers::{Namespace, camel_case, snake_case};
use crate::syntax::rust::{self, Kind};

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

/// A token's own name, or its text spelled out: `Plus`, `LessEqual`, `While`.
fn variant_wish(token: &Token) -> String {
    if let Some(identifier) = &token.identifier {
        return identifier
            .chars()
            .map(|character| if character.is_alphabetic() || character.is_ascii_digit() { character } else { '_' })
            .collect();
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
    pub actions: IndexVec<ActionId, String>,
    pub variants: IndexVec<TokenId, String>,
    /// Names that the grammar's own items and imports may have.
    in_use: HashSet<String>,
}

impl Names {
    pub fn new(source: &Source, grammar: &Grammar) -> Self {
        Self { in_use: names_in_use(source, grammar), ..Self::of_symbols(grammar) }
    }

    /// Without regard to the items in the grammar's own code.
    pub fn of_symbols(grammar: &Grammar) -> Self {
        let mut functions = Namespace::default();
        let actions = grammar
            .actions
            .iter()
            .map(|action| functions.numbered(&format!("on_{}", snake_case(&action.owner)), "_", 1))
            .collect();

        // Chosen names go first, then tokens' own, then made-up ones. In the user's enum nothing is renamed.
        let is_ours = matches!(grammar.lexicon.source, TokenSource::Patterns | TokenSource::GeneratedEnum);
        let mut order: Vec<_> = grammar.tokens.ids().collect();
        order.order_by(|&id| (grammar.tokens[id].variant.is_none(), grammar.tokens[id].identifier.is_none()));
        let (mut namespace, mut variants) = (Namespace::default(), IndexVec::filled(String::new(), order.len()));
        for id in order {
            let token = &grammar.tokens[id];
            let wish = token.variant.as_ref().map_or_else(|| variant_wish(token), |(variant, _)| variant.clone());
            variants[id] = if is_ours { namespace.claim(wish) } else { Namespace::default().claim(wish) };
        }
        Self { actions, variants, in_use: HashSet::new() }
    }

    /// A public item's usual name, unless the grammar's code has its own item of that name.
    pub fn if_free(&self, name: &str) -> Option<String> {
        (!self.in_use.contains(name)).then(|| name.to_owned())
    }

    /// The same for a type that has to exist: it becomes `ParserToken` and the like.
    pub fn type_name(&self, usual: &str) -> String {
        let mut name = usual.to_owned();
        while self.in_use.contains(&name) {
            name.insert_str(0, "Parser");
        }
        name
    }
}

/// What the prologue and epilogue declare or import. Behind a `use …::*` anything may come in, so
/// then also every name that the grammar's code mentions without a path.
fn names_in_use(source: &Source, grammar: &Grammar) -> HashSet<String> {
    const DECLARING: [&str; 9] = ["struct", "enum", "union", "type", "trait", "fn", "mod", "const", "static"];
    let settings = &grammar.settings;
    let significant = |span| rust::tokens(source.text(), span).filter(|token| !token.is_trivia()).collect::<Vec<_>>();
    let items: Vec<_> = settings.prologue.iter().chain(&settings.epilogue).map(|&span| significant(span)).collect();
    let (mut in_use, mut has_glob) = (HashSet::new(), false);
    for tokens in &items {
        let (mut depth, mut importing) = (0, false);
        for (at, token) in tokens.iter().enumerate() {
            depth += token.nesting();
            importing = importing && token.text != ";" || depth == 0 && token.text == "use";
            has_glob |= importing && token.text == "*";
            let is_imported = importing && tokens.get(at + 1).is_some_and(|next| matches!(next.text, "," | "}" | ";"));
            if is_imported || depth == 0 && at > 0 && DECLARING.contains(&tokens[at - 1].text) {
                in_use.insert(token.text.to_owned());
            }
        }
    }
    if has_glob {
        let own_tokens = match &grammar.lexicon.source {
            TokenSource::OwnLexer(ty) | TokenSource::OwnEnum(ty) => Some(ty),
            _ => None,
        };
        let types = grammar
            .productions
            .iter()
            .filter_map(|production| production.ty.as_ref())
            .chain(grammar.tokens.iter().filter_map(|token| token.ty.as_ref()));
        let types =
            types.chain(settings.params.iter().map(|param| &param.ty)).chain(&settings.error_type).chain(own_tokens);
        let types =
            types.map(Type::as_str).collect::<HashSet<_>>().into_iter().map(|ty| rust::all_tokens(ty).collect());
        for tokens in
            items.into_iter().chain(grammar.actions.iter().map(|action| significant(action.span))).chain(types)
        {
            for (at, token) in tokens.iter().enumerate().filter(|(_, token)| token.kind == Kind::Identifier) {
                // A local variable may well be called `parse`; only a call can mean an item.
                let may_be_item = token.text.starts_with(char::is_uppercase)
                    || tokens.get(at + 1).is_some_and(|next| next.text == "(");
                if may_be_item && (at == 0 || !matches!(tokens[at - 1].text, "::" | "." | "fn")) {
                    in_use.insert(token.text.to_owned());
                }
            }
        }
    }
    in_use
}
