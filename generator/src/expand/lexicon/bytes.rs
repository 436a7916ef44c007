//! Under `%input bytes` a literal is its text in UTF-8, so `"\xff"` is not the byte that it looks like.

use crate::base::ConcatMap;
use crate::expand::symbols::token_declarations;
use crate::grammar::Grammar;
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::{DeclarationKind as Kind, File, UntilPart, first_high_byte};

pub fn check_literals(source: &Source, file: &File, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let literals = grammar.tokens.iter().filter(|token| token.is_literal).map(|token| token.span);
    let aliases = token_declarations(file).filter(|token| token.pattern.is_none());
    let aliases = aliases.filter_map(|token| Some(token.alias.as_ref()?.span));
    for span in literals.chain(aliases) {
        check(source, span, "give the token a name and a pattern, such as", diagnostics);
    }
    let of_others = file.declarations.iter().filter_map(|declaration| match &declaration.kind {
        Kind::Skip(skip) => Some(&skip.clauses),
        Kind::Invalid(.., clauses) => Some(clauses),
        _ => None,
    });
    let clauses = token_declarations(file).map(|token| &token.clauses).chain(of_others);
    for part in clauses.concat_map(|clauses| &clauses.until).concat_map(|until| &until.parts) {
        if let UntilPart::Text(word) = part {
            check(source, word.span, "match the whole token with a pattern that ends in", diagnostics);
        }
    }
}

fn check(source: &Source, span: Span, advice: &str, diagnostics: &mut Diagnostics) {
    if let Some(byte) = first_high_byte(source.slice(span)) {
        diagnostics
            .error(span, format!("a literal is text in UTF-8, so it cannot hold the lone byte 0x{byte:02x}"))
            .help(format!(r"{advice} /\x{byte:02x}/; for the character, write `\u{{{byte:x}}}`"));
    }
}
