//! The logos lexer.

use tera::Value;

use super::interface::generics;
use super::record::record;
use super::{Emitter, shortcuts, tables};
use crate::grammar::{Matcher, Symbol, TokenSource, Type};
use crate::pack::Column;
use crate::source::wording::printable;

impl Emitter<'_> {
    pub(super) fn lexer(&self) -> Value {
        let (grammar, lexicon) = (self.grammar, &self.grammar.lexicon);
        let has_modes = lexicon.modes.len() > 1;
        let modes = lexicon.modes.entries().map(|(mode, name)| {
            let count = lexicon.rules_in(mode).count();
            let rules = lexicon.rules_in(mode).enumerate().map(|(index, rule)| {
                let changes_mode = has_modes && (rule.pop || rule.push.is_some());
                // A variant's number is its token's, so that the hand-over to the parser costs nothing.
                let is_first = lexicon.rules_in(mode).take(index).all(|earlier| earlier.token != rule.token);
                record! {
                    number: rule.token.filter(|_| is_first).map_or(grammar.tokens.len() + index, |token| token.0 as usize),
                    kind: rule.token.map(|token| token.0),
                    is_skipped: rule.token.is_none() && !changes_mode,
                    is_literal: matches!(rule.matcher, Matcher::Literal(_)),
                    text: if let Matcher::Literal(text) = &rule.matcher { text.clone() } else { rule.matcher.regex() },
                    // logos knows no order of declaration, and takes a tie as an error.
                    priority: count - index,
                    changes_mode: changes_mode,
                    pop: rule.pop,
                    push: rule.push.map(|mode| mode.0),
                }
            });
            let shortcuts = Column { bytes_each: 1, bytes: shortcuts::table(&lexicon.rules_in(mode).collect::<Vec<_>>(), |token| self.storage.constant(Symbol::Token(token)).is_some()).into() };
            record! { number: mode.0, name: printable(name), shortcuts: tables::column(&shortcuts), rules: rules.collect::<Vec<_>>() }
        });

        let in_token_actions = |param: &usize| {
            grammar
                .tokens
                .iter()
                .filter_map(|token| token.action)
                .any(|action| grammar.actions[action].params.contains(param))
        };
        let named = self.named_params();
        let params: Vec<_> = (0..named.len()).filter(in_token_actions).map(|param| &named[param]).collect();
        let captured = grammar
            .tokens
            .iter()
            .filter_map(|token| token.ty.as_ref())
            .chain(params.iter().map(|(_, ty)| ty))
            .chain(&grammar.settings.error_type);
        let tokenize = self.names.if_free("tokenize").map(|_| {
            record! {
                generics: generics(captured.flat_map(Type::lifetimes).chain(["'input"])),
                params: params.iter().map(|(param, ty)| record! { name: param.name.as_str(), type: ty.as_str() }).collect::<Vec<_>>(),
            }
        });
        record! {
            kind: match lexicon.source {
                TokenSource::Patterns => "generated",
                TokenSource::OwnLexer(_) => "own",
                TokenSource::GeneratedEnum | TokenSource::OwnEnum(_) => "none",
            },
            modes: modes.collect::<Vec<_>>(),
            tokenize: tokenize,
        }
    }
}
