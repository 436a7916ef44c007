//! Names the public items of a generated module, beside those of the grammar's own Rust.
//!
//! An item of the module hides one that a `use …::*` brings in, and what a glob brings in cannot be seen from here.
//! So a type that the grammar mentions beside a glob is taken to be its own. `parse`, `tokenize` and the parser types
//! are generated all the same, and the grammar's calls of them look through the globs first.

use crate::base::{CollectVec, ConcatMap, HashSet, PushAll};
use crate::grammar::{Grammar, TokenSource};
use crate::source::{Source, Span};
use crate::syntax::items::{self, DECLARING, Item};
use crate::syntax::rust::{self, Kind, Token};

#[derive(Default)]
pub struct PublicNames {
    taken: HashSet<String>,
    /// Those of them that are surely the grammar's own, whatever its globs bring in.
    known: HashSet<String>,
    /// What grmgen 0.1.0 took to be taken. The names that it chose stay, as aliases.
    taken_in_0_1: HashSet<String>,
    /// Replacements in the grammar's code, which keep its calls from being captured by generated items.
    pub edits: Vec<(Span, String)>,
}

fn prefixed(usual: &str, taken: &HashSet<String>) -> String {
    let mut name = usual.to_owned();
    while taken.contains(&name) {
        name.insert_str(0, "Parser");
    }
    name
}

impl PublicNames {
    /// `parsers` are the usual names of the parser types.
    pub fn new(source: &Source, grammar: &Grammar, items: &[Item], parsers: &[String]) -> Self {
        let mut taken = declared(items);
        taken.extend(grammar.settings.generics.iter().map(|generic| generic.name.clone()));
        let mut known = taken.clone();
        let (mut taken_in_0_1, has_glob) = declared_in_0_1(items);
        if !has_glob {
            return Self { taken, known, taken_in_0_1, edits: Vec::new() };
        }

        let actions: Vec<_> =
            grammar.actions.iter().map(|action| rust::significant(source.text(), action.span)).collect_vec();
        let code = || items.iter().map(|item| &item.tokens).chain(&actions);
        let in_types = mentioned_in_types(grammar);
        known.extend(in_types.iter().map(|&name| name.to_owned()));
        let mentioned: HashSet<&str> =
            code().concat_map(|tokens| mentions(tokens).map(|at| tokens[at].text)).chain(in_types.clone()).collect();
        taken_in_0_1.extend(mentioned.iter().map(|&name| name.to_owned()));

        let globs: Vec<_> = (items.iter())
            .concat_map(|item| item.imports().into_iter().map(move |import| (item, import)))
            .filter(|(_, import)| import.name.is_none())
            .collect_vec();
        let unknown: Vec<_> = globs.iter().filter(|(_, glob)| !glob.is_standard()).collect_vec();
        let has_standard_error = globs.iter().any(|(_, glob)| matches!(glob.path[..], [.., "error" | "fmt" | "io"]));
        let is_constructed = |name: &str| {
            code()
                .concat_map(|tokens| tokens.windows(5))
                .any(|call| call[0].text == name && matches!(call[2].text, "new" | "default") && call[4].text == ")")
        };
        let is_exported = unknown.iter().any(|(item, _)| item.is_public());
        let mut called = Vec::new();
        for name in mentioned {
            let is_called = matches!(name, "parse" | "tokenize")
                || parsers.iter().any(|parser| parser == name) && is_constructed(name);
            if unknown.is_empty() {
                taken.extend((name == "Error" && has_standard_error).then(|| name.to_owned()));
            } else if is_exported || in_types.contains(name) || !is_called && !name.starts_with("Parser") {
                taken.insert(name.to_owned());
            } else if is_called && !taken.contains(name) {
                called.push(name);
            }
        }

        let imports: String = (unknown.iter())
            .map(|(item, glob)| {
                let attributes = rust::one_line(item.attributes());
                let allow = "#[allow(unused_imports, clippy::enum_glob_use, clippy::wildcard_imports)]";
                format!("{attributes}{allow} use {}::*; ", glob.path.join("::"))
            })
            .collect();
        let in_module = items.iter().filter(|item| item.keyword() != Some("mod")).map(|item| &item.tokens);
        let mut edits: Vec<_> = (in_module.chain(&actions))
            .concat_map(|tokens| callees(tokens, &called))
            .map(|span| (span, format!("({{ {imports}{} }})", source.slice(span))))
            .collect_vec();
        if !edits.is_empty() {
            let starts = unknown.iter().map(|(item, _)| item.span().start);
            edits.push_all(starts.map(|start| (Span::new(start, start), "#[allow(unused_imports)] ".to_owned())));
        }
        Self { taken, known, taken_in_0_1, edits }
    }

    pub fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name)
    }

    pub fn type_name(&self, usual: &str) -> String {
        prefixed(usual, &self.taken)
    }

    /// For a type that is there for `%scan` code to mention, so that a mention says nothing of a glob.
    pub fn lexer_type_name(&self, usual: &str) -> String {
        prefixed(usual, &self.known)
    }

    pub fn type_name_in_0_1(&self, usual: &str) -> String {
        prefixed(usual, &self.taken_in_0_1)
    }
}

/// What the prologue and epilogue declare or import by name.
fn declared(items: &[Item]) -> HashSet<String> {
    let mut names = Vec::new();
    for item in items {
        names.push_all(item.name().filter(|_| item.keyword() != Some("macro_rules")));
        let imports = item.imports().into_iter();
        names.push_all(imports.filter_map(|import| import.name.filter(|name| !import.is_self || is_type_name(name))));
        // The call of a macro such as `bitflags!` declares the types that stand right inside it.
        let mut depth = 0;
        for pair in item.tokens.windows(2).filter(|_| item.keyword().is_none()) {
            depth += pair[0].nesting();
            if depth == 1 && matches!(pair[0].text, "struct" | "enum") {
                names.push(pair[1].text);
            }
        }
    }
    names.into_iter().map(str::to_owned).collect()
}

/// The same as grmgen 0.1.0 saw it, and whether there is a glob.
fn declared_in_0_1(items: &[Item]) -> (HashSet<String>, bool) {
    let tokens: Vec<_> = items.iter().concat_map(|item| &item.tokens).collect_vec();
    let (mut names, mut has_glob, mut depth, mut importing) = (HashSet::new(), false, 0, false);
    for (at, token) in tokens.iter().enumerate() {
        depth += token.nesting();
        importing = importing && token.text != ";" || depth == 0 && token.text == "use";
        has_glob |= importing && token.text == "*";
        let is_imported = importing && tokens.get(at + 1).is_some_and(|next| matches!(next.text, "," | "}" | ";"));
        if is_imported || depth == 0 && at > 0 && DECLARING.contains(&tokens[at - 1].text) {
            names.insert(token.text.to_owned());
        }
    }
    (names, has_glob)
}

fn is_type_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

fn starts_path(tokens: &[Token], at: usize) -> bool {
    tokens[at].kind == Kind::Identifier && (at == 0 || !matches!(tokens[at - 1].text, "::" | "." | "fn"))
}

/// Where `tokens` may name an item of the module. A local variable may well be called `parse`, so only a call counts.
fn mentions(tokens: &[Token]) -> impl Iterator<Item = usize> {
    (0..tokens.len()).filter(|&at| {
        starts_path(tokens, at)
            && (is_type_name(tokens[at].text) || tokens.get(at + 1).is_some_and(|next| next.text == "("))
    })
}

fn mentioned_in_types(grammar: &Grammar) -> HashSet<&str> {
    let settings = &grammar.settings;
    let own_tokens = match &grammar.lexicon.source {
        TokenSource::OwnLexer(ty) | TokenSource::OwnEnum(ty) => Some(ty),
        _ => None,
    };
    let types = (grammar.productions.iter().filter_map(|production| production.ty.as_ref()))
        .chain(grammar.tokens.iter().filter_map(|token| token.ty.as_ref()))
        .chain(settings.params.iter().map(|param| &param.ty))
        .chain(settings.generics.iter().map(|generic| &generic.bounds))
        .chain(&settings.error_type)
        .chain(own_tokens);
    let patterns = grammar.tokens.iter().filter_map(|token| token.variant_pattern());
    let mut names = HashSet::new();
    for text in types.map(|ty| ty.as_str()).chain(patterns).collect::<HashSet<_>>() {
        let tokens: Vec<_> = rust::all_tokens(text).collect_vec();
        names.extend(mentions(&tokens).map(|at| tokens[at].text));
    }
    names
}

/// Each `parse` of `parse(…)` and each `XParser::new` of `XParser::new(…)`, for these names.
fn callees(tokens: &[Token], names: &[&str]) -> Vec<Span> {
    let text = |at: usize| tokens.get(at).map_or("", |token| token.text);
    let is_free = |at: usize| starts_path(tokens, at) && !matches!(text(at.wrapping_sub(1)), "$" | "@");
    let is_variable = |name: &str| (0..tokens.len()).any(|at| text(at) == name && is_free(at) && text(at + 1) != "(");
    let variables: Vec<_> = names.iter().copied().filter(|name| is_variable(name)).collect_vec();
    let (mut found, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        if [text(at), text(at + 1)] == ["#", "["] {
            at = items::after_group(tokens, at + 1);
            continue;
        }
        if names.contains(&text(at)) && is_free(at) {
            match (text(at + 1), text(at + 3)) {
                ("(", _) if !variables.contains(&text(at)) => found.push(tokens[at].span),
                ("::", "(") => found.push(tokens[at].span.to(tokens[at + 2].span)),
                _ => {}
            }
        }
        at += 1;
    }
    found
}
