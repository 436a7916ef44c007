//! Checks the patterns that pick tokens out of the user's own enum, and gives them to their tokens.

use crate::base::HashMap;
use crate::expand::symbols::{Symbols, token_declarations};
use crate::grammar::{Grammar, TokenSource};
use crate::source::Diagnostics;
use crate::syntax::{File, VariantPattern};

pub fn attach(file: &File, symbols: &Symbols, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let has_own_enum = matches!(grammar.lexicon.source, TokenSource::OwnLexer(_) | TokenSource::OwnEnum(_));
    let mut taken = HashMap::new();
    for declaration in token_declarations(file) {
        let Some((written, id)) = declaration.variant_pattern.as_ref().zip(symbols.token(&declaration.symbol.name))
        else {
            continue;
        };
        let (token, pattern, span) = (&mut grammar.tokens[id], VariantPattern::new(&written.text), written.span);
        let has_value = token.ty.as_ref().is_some_and(|ty| !ty.is_unit());
        if !has_own_enum {
            diagnostics
                .error(span, "a generated token takes only a plain name after `=>`")
                .help("to match a value of your own enum, declare it with `%token-type <T>` or `%lexer <T>`");
        } else if let Some((_, first)) = token.variant.replace((written.text.clone(), span)) {
            diagnostics
                .error(span, "this token already has a variant")
                .related(first, "the first")
                .help("declare another token, or join patterns inside the variant with `|`");
        } else if let Some(first) = taken.insert(pattern.to_rust("", &[]).replace(", ", ","), span) {
            diagnostics.error(span, "this pattern is already another token").related(first, "this one");
        } else if has_value && pattern.has_fields() && pattern.values() == 0 {
            diagnostics
                .error(span, "this token has a type, but its pattern has no `$`")
                .help("write `$` where the value is, as in `Number { value: $, .. }`");
        } else if !has_value && pattern.values() > 0 {
            diagnostics
                .error(span, "this pattern has a `$`, but its token has no type")
                .help(format!("write `%token <T> {}` with the type of the value, or `_` for the `$`", token.written()));
        }
    }
}
