//! The generated lexer.

mod division;
mod keywords;
mod scout;
mod shortcuts;

use std::ops::RangeInclusive;

use tera::Value;

use self::division::Division;
use super::interface::generics;
use super::record::record;
use super::{Emitter, tables};
use crate::grammar::{Matcher, ModeId, Symbol, TokenSource, Type};
use crate::lexer::{self, Dfa};
use crate::pack::Column;
use crate::source::wording::printable;

/// The runs among bytes that are in order.
fn ranges(bytes: &[u8]) -> Vec<RangeInclusive<u8>> {
    bytes.chunk_by(|left, right| left + 1 == *right).map(|run| run[0]..=run[run.len() - 1]).collect()
}

fn bounds(ranges: &[RangeInclusive<u8>]) -> Vec<Value> {
    ranges.iter().map(|range| record! { first: u32::from(*range.start()), last: u32::from(*range.end()) }).collect()
}

impl Emitter<'_> {
    /// The mode's part of `lexer`, and its part of `unstable.lexer`.
    fn mode(&self, mode: ModeId) -> (Value, Value) {
        let (grammar, lexicon) = (self.grammar, &self.grammar.lexicon);
        let rules: Vec<_> = lexicon.rules_in(mode).collect();
        let patterns: Vec<_> = rules.iter().map(|rule| lexer::expression(&rule.matcher)).collect();
        let keywords = keywords::find(&rules, &patterns);
        let in_automaton: Vec<_> = (0..rules.len()).filter(|&index| !keywords.looked_up.contains(index)).collect();
        let kept: Vec<_> = in_automaton.iter().map(|&index| patterns[index].clone()).collect();
        let dfa = Dfa::new(&kept).expect("a part of a lexer that was checked is no larger");
        let division = Division::new(&kept, &dfa);

        let (mut numbered, mut variants, mut views) = (grammar.no_tokens(), Vec::new(), Vec::new());
        for &index in &in_automaton {
            let rule = rules[index];
            let changes_mode = lexicon.modes.len() > 1 && (rule.pop || rule.push.is_some());
            let is_skipped = rule.token.is_none() && !changes_mode;
            // A variant's number is its token's, so that the hand-over to the parser costs nothing.
            let own_number = rule.token.filter(|&token| numbered.insert(token));
            let number = own_number.map_or(grammar.tokens.len() + index, |token| token.0 as usize);
            variants.push((!is_skipped).then_some(number));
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
        let shortcuts =
            shortcuts::table(&rules, &patterns, |token| self.storage.constant(Symbol::Token(token)).is_some());
        let settled: Vec<_> =
            (0..=u8::MAX).filter(|&byte| shortcuts[usize::from(byte)] != shortcuts::UNSETTLED).collect();
        let view = record! {
            number: mode.0,
            name: printable(&lexicon.modes[mode]),
            shortcuts: tables::column(&Column { bytes_each: 1, bytes: shortcuts.into() }),
            rules: views,
            keywords: looked_up.collect::<Vec<_>>(),
            keyword_slots: slots,
            scout: scout::lines(&dfa, &variants, &settled),
        };
        let for_logos: Vec<_> = (0..kept.len()).map(|number| division.for_logos.contains(number)).collect();
        (view, record! { table_bytes: bounds(&division.table_bytes()), for_logos: for_logos })
    }

    fn dfa(&self) -> Value {
        let lexicon = &self.grammar.lexicon;
        let dfa = lexer::automaton(lexicon).expect("the lexer's size was checked");
        let lexer::Tables { states, classes, transitions, columns } = lexer::Tables::new(lexicon, &dfa);
        record! {
            states: states,
            classes: classes,
            transitions: tables::matrix("transitions", &transitions),
            columns: columns.iter().map(|(name, column)| tables::list(name, column)).collect::<Vec<_>>(),
        }
    }

    /// The views `lexer` and `unstable.lexer`.
    pub(super) fn lexer(&self) -> (Value, Value) {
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
        let (modes, divisions): (Vec<_>, Vec<_>) = lexicon.modes.ids().map(|mode| self.mode(mode)).unzip();
        let view = record! {
            kind: match lexicon.source {
                TokenSource::Patterns => "generated",
                TokenSource::OwnLexer(_) => "own",
                TokenSource::GeneratedEnum | TokenSource::OwnEnum(_) => "none",
            },
            modes: modes,
            tokenize: tokenize,
        };
        (view, record! { modes: divisions, dfa: self.dfa() })
    }
}
