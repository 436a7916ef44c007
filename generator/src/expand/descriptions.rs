//! Checks `%describe`, and gives the grammar its guide for messages.

use super::symbols::Symbols;
use crate::base::ConcatMap;
use crate::grammar::{Grammar, NonterminalId, Sets, Symbol, TokenId};
use crate::source::Diagnostics;
use crate::syntax::{DeclarationKind, File, Word};
use crate::{guide, limits};

pub fn attach(file: &File, symbols: &Symbols, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    if grammar.tokens.len().saturating_mul(grammar.nonterminals.len()) > limits::GUIDE_BITS {
        if let Some(first) = file.declarations.iter().find(|it| matches!(it.kind, DeclarationKind::Describe(..))) {
            diagnostics.warning(first.keyword, "`%describe` has no effect in a grammar of this size");
        }
        return;
    }
    let sets = Sets::of(grammar);
    let (mut descriptions, mut described) = (Vec::new(), Vec::<&Word>::new());
    for declaration in &file.declarations {
        let DeclarationKind::Describe(rule, description) = &declaration.kind else { continue };
        let (name, text) = (rule.text.as_str(), description.text.as_str());
        if let Some(first) = described.iter().find(|first| first.text == name) {
            diagnostics.error(rule.span, format!("`{name}` is described twice")).related(first.span, "the first");
        } else if text.trim().is_empty() || text.len() > guide::LONGEST_PHRASE || text.contains(char::is_control) {
            let most = guide::LONGEST_PHRASE;
            diagnostics.error(description.span, format!("a description is one line of 1 to {most} bytes"));
        } else if grammar.tokens.iter().any(|token| token.identifier.as_deref() == Some(name)) {
            diagnostics
                .error(rule.span, format!("`%describe` takes a rule, and `{name}` is a token"))
                .help(format!("give it a label where it is declared: `%token {name} {text:?}`"));
        } else if !symbols.rules.keys().any(|&known| known == name) {
            if file.skipped.is_empty() && !file.lacks_include {
                let error = diagnostics.error(rule.span, format!("there is no rule `{name}` to describe"));
                error.suggest(name, symbols.rules.keys().copied());
            }
        } else {
            for id in grammar.nonterminal_ids().filter(|&id| is_made_from(grammar, id, name)) {
                check_first_tokens(grammar, &sets, id, rule, diagnostics);
                descriptions.push((id, text));
            }
        }
        described.push(rule);
        grammar.descriptions.push((name.to_owned(), text.to_owned()));
    }
    grammar.guide = guide::build(grammar, &sets, &descriptions);
}

/// A rule with parameters makes a nonterminal for each list of arguments.
fn is_made_from(grammar: &Grammar, id: NonterminalId, name: &str) -> bool {
    let production = grammar.nonterminals[id].rules.first().map(|&rule| grammar.production(rule));
    production.is_some_and(|production| production.is_visible() && production.head == name)
}

/// A message knows only the tokens that fit, so a description stands wherever those of its rule do.
fn check_first_tokens(grammar: &Grammar, sets: &Sets, id: NonterminalId, rule: &Word, diagnostics: &mut Diagnostics) {
    let mut first = sets.first[id].iter().filter(|&token| token != TokenId::ERROR);
    match (first.next(), first.next()) {
        (None, _) => {
            _ = diagnostics.warning(rule.span, format!("no token starts `{}`, so this has no effect", rule.text))
        }
        (Some(only), None) => {
            let mut later = grammar.rules.iter().concat_map(|other| other.rhs.iter().zip(&other.spans).skip(1));
            if let Some((_, &span)) = later.find(|(symbol, _)| **symbol == Symbol::Token(only)) {
                let token = grammar.tokens[only].written();
                diagnostics
                    .warning(rule.span, format!("this description will stand for every `{token}` that is expected"))
                    .label(format!("`{}` starts with no other token", rule.text))
                    .related(span, "so also for this one");
            }
        }
        _ => {}
    }
}
