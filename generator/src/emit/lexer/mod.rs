//! The logos lexer.

mod automaton;
mod keywords;
mod scout;
mod shortcuts;

use tera::Value;

use self::automaton::Automaton;
use super::interface::generics;
use super::record::record;
use super::{Emitter, tables};
use crate::grammar::{Matcher, ModeId, Symbol, TokenSource, Type};
use crate::pack::Column;
use crate::source::wording::printable;

impl Emitter<'_> {
    fn mode(&self, mode: ModeId) -> Value {
        let (grammar, lexicon) = (self.grammar, &self.grammar.lexicon);
        let rules: Vec<_> = lexicon.rules_in(mode).collect();
        let automaton = Automaton::new(&rules);
        let keywords = keywords::find(&rules, automaton.as_ref());
        let in_automaton: Vec<_> = (0..rules.len()).filter(|&index| !keywords.looked_up.contains(index)).collect();

        let (mut numbered, mut variants, mut views) = (grammar.no_tokens(), vec![None; rules.len()], Vec::new());
        for &index in &in_automaton {
            let rule = rules[index];
            let changes_mode = lexicon.modes.len() > 1 && (rule.pop || rule.push.is_some());
            let is_skipped = rule.token.is_none() && !changes_mode;
            // A variant's number is its token's, so that the hand-over to the parser costs nothing.
            let own_number = rule.token.filter(|&token| numbered.insert(token));
            let number = own_number.map_or(grammar.tokens.len() + index, |token| token.0 as usize);
            variants[index] = (!is_skipped).then_some(number);
            views.push(record! {
                number: number,
                kind: rule.token.map(|token| token.0),
                is_skipped: is_skipped,
                is_literal: matches!(rule.matcher, Matcher::Literal(_)),
                text: if let Matcher::Literal(text) = &rule.matcher { text.clone() } else { rule.matcher.regex() },
                // logos knows no order of declaration, and takes a tie as an error.
                priority: rules.len() - index,
                changes_mode: changes_mode,
                pop: rule.pop,
                push: rule.push.map(|mode| mode.0),
                hosts_keywords: keywords.hosts.contains(index),
            });
        }
        let slots = keywords::slots(rules.len() - in_automaton.len());
        let looked_up = keywords.looked_up.iter().filter_map(|index| {
            let ((text, is_any_case), token) = (keywords::word(rules[index])?, rules[index].token?);
            Some(record! { text: text, is_any_case: is_any_case, slot: keywords::slot(text, slots), kind: token.0 })
        });
        let shortcuts = shortcuts::table(&rules, |token| self.storage.constant(Symbol::Token(token)).is_some());
        let settled: Vec<_> =
            (0..=u8::MAX).filter(|&byte| shortcuts[usize::from(byte)] != shortcuts::UNSETTLED).collect();
        let scout =
            automaton.map(|automaton| scout::lines(&automaton, &automaton.start(&in_automaton), &variants, &settled));
        record! {
            number: mode.0,
            name: printable(&lexicon.modes[mode]),
            shortcuts: tables::column(&Column { bytes_each: 1, bytes: shortcuts.into() }),
            rules: views,
            keywords: looked_up.collect::<Vec<_>>(),
            keyword_slots: slots,
            scout: scout.unwrap_or_default(),
        }
    }

    pub(super) fn lexer(&self) -> Value {
        let (grammar, lexicon) = (self.grammar, &self.grammar.lexicon);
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
            modes: lexicon.modes.ids().map(|mode| self.mode(mode)).collect::<Vec<_>>(),
            tokenize: tokenize,
        }
    }
}
