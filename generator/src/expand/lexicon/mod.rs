//! Decides where tokens come from, and collects the lexer's rules and actions.

mod bytes;
mod code;
mod context;
mod rules;
mod until;

use super::patterns::{self, Loser};
use super::symbols::Symbols;
use crate::base::{CollectVec, ConcatMap, HashMap};
use crate::grammar::{Encoding, Grammar, Language, Token, TokenId, TokenSource, Type};
use crate::source::wording::list;
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::{DeclarationKind as Kind, File, rust};

pub fn attach(
    source: &Source,
    file: &File,
    symbols: &Symbols,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> Vec<Loser> {
    let own = own_source(source, file, diagnostics);
    let layout = if own.is_none() { context::layout(source, file, symbols, grammar, diagnostics) } else { None };
    let made: Vec<_> = layout.iter().concat_map(|layout| [layout.indent, layout.dedent]).collect_vec();
    grammar.lexicon.source = own.unwrap_or_else(|| generated_source(file, grammar, &made, diagnostics));
    let has_lexer = grammar.lexicon.source == TokenSource::Patterns;
    if has_lexer {
        grammar.lexicon.encoding = encoding(file, diagnostics);
    }
    let actions = code::attach(source, file, symbols, grammar, diagnostics);
    check_variants(grammar, diagnostics);
    if !has_lexer {
        return Vec::new();
    }
    let are_sound = rules::collect(source, file, symbols, &actions, grammar, diagnostics);
    grammar.lexicon.layout = layout;
    grammar.lexicon.contextual = context::contextual(source, file, symbols, grammar, diagnostics);
    if grammar.lexicon.encoding == Encoding::Bytes {
        bytes::check_literals(source, file, grammar, diagnostics);
    }
    if are_sound { patterns::check(grammar, diagnostics) } else { Vec::new() }
}

fn encoding(file: &File, diagnostics: &mut Diagnostics) -> Encoding {
    let mut first = None;
    for declaration in &file.declarations {
        let Kind::Input(word) = &declaration.kind else { continue };
        let encoding = match word.text.as_str() {
            "text" => Encoding::Text,
            "bytes" => Encoding::Bytes,
            other => {
                diagnostics.error(word.span, format!("`%input` takes `text` or `bytes`, not `{other}`"));
                continue;
            }
        };
        let (chosen, span) = *first.get_or_insert((encoding, word.span));
        if chosen != encoding {
            diagnostics.error(word.span, "`%input` is given two values").related(span, "the first");
        }
    }
    first.map(|(encoding, _)| encoding).unwrap_or_default()
}

/// The first of what needs a generated lexer.
fn first_lexer_rule(file: &File) -> Option<Span> {
    file.declarations.iter().find_map(|declaration| match &declaration.kind {
        Kind::Skip(_)
        | Kind::Invalid(..)
        | Kind::NamedPattern(..)
        | Kind::Input(_)
        | Kind::Contextual(_)
        | Kind::Layout(_)
        | Kind::LexerState(_) => Some(declaration.span),
        Kind::Tokens(tokens) => tokens.iter().find_map(|token| {
            let has_clauses = (!token.clauses.is_empty()).then_some(token.symbol.name.span);
            token.pattern.map(|pattern| pattern.span).or(token.action.map(|action| action.span)).or(has_clauses)
        }),
        _ => None,
    })
}

fn own_source(source: &Source, file: &File, diagnostics: &mut Diagnostics) -> Option<TokenSource> {
    let mut declared =
        file.declarations.iter().filter(|_| file.language == Language::Rust).filter_map(
            |declaration| match declaration.kind {
                Kind::Lexer(tag) => {
                    Some((declaration.span, TokenSource::OwnLexer(Type::of_value(source.slice(tag.text)))))
                }
                Kind::TokenType(tag) => {
                    Some((declaration.span, TokenSource::OwnEnum(Type::of_value(source.slice(tag.text)))))
                }
                _ => None,
            },
        );
    let (span, chosen) = declared.next()?;
    if let Some((second, _)) = declared.next() {
        diagnostics.error(second, "a grammar has one `%lexer` or `%token-type`").related(span, "the first");
    }
    if let Some(rule) = first_lexer_rule(file) {
        diagnostics.error(rule, "this is for a generated lexer").related(span, "but tokens come from your own");
    }
    Some(chosen)
}

/// The tokens that `%layout` has `made` need no text.
fn generated_source(file: &File, grammar: &Grammar, made: &[TokenId], diagnostics: &mut Diagnostics) -> TokenSource {
    let used = grammar.used_tokens();
    let has_no_text = |token: &&Token| !token.is_literal && !token.has_pattern;
    let textless: Vec<_> = used
        .iter()
        .filter(|&id| id > TokenId::UNDEFINED && !made.contains(&id))
        .map(|id| &grammar.tokens[id])
        .filter(has_no_text)
        .collect_vec();
    // An undefined name has no text either, and the patterns should still be checked.
    if textless.is_empty() || diagnostics.has_errors() {
        return TokenSource::Patterns;
    }
    if let Some(rule) = first_lexer_rule(file) {
        let names = textless.iter().map(|token| format!("`{}`", token.written()));
        diagnostics
            .warning(textless[0].span, format!("no lexer is generated, as there is no text for {}", list(names, "and")))
            .related(rule, "so this is not used")
            .help("give every token a pattern, such as `%token ID /[a-z]+/`; until then there is only `parse_tokens`");
    }
    TokenSource::GeneratedEnum
}

fn check_variants(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut taken = HashMap::new();
    for (variant, span) in grammar.tokens.iter().filter_map(|token| token.variant.as_ref()) {
        if !variant.chars().all(rust::is_word_character) || rust::is_keyword(variant) {
            diagnostics.error(*span, format!("`{variant}` cannot be the name of a variant"));
        } else if let Some(first) = taken.insert(variant, *span) {
            diagnostics
                .error(*span, format!("the variant `{variant}` is already another token"))
                .related(first, "this one");
        }
    }
}
