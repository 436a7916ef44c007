//! The tables of a lexer that needs the runtime's scanner, beside its automaton.

use tera::Value;

use crate::base::CollectVec;
use crate::emit::literals::rust_literal;
use crate::emit::record::record;
use crate::emit::{Emitter, columns};
use crate::grammar::{CloserPart, Encoding, Follower, TokenId};
use crate::lexer::RuleTable;
use crate::pack::Column;

impl Emitter<'_> {
    /// `unstable.scanner`.
    pub(super) fn scanner(&self, rules: &[RuleTable]) -> Value {
        let lexicon = &self.grammar.lexicon;
        let names = |tokens: &[TokenId]| tokens.iter().map(|&token| self.token(token)).collect_vec().join(", ");
        let layout = lexicon.layout.as_ref().map(|layout| {
            let brackets = layout.brackets.iter().map(|&(open, close)| format!("[{}]", names(&[open, close])));
            record! { tokens: names(&[layout.newline, layout.indent, layout.dedent]), brackets: brackets.collect_vec() }
        });
        let contextual = (!lexicon.contextual.is_empty()).then(|| {
            let bytes = self.grammar.tokens.ids().map(|token| lexicon.is_contextual(token).into()).collect_vec();
            columns::column(&Column { bytes_each: 1, bytes })
        });
        record! {
            is_bytes: lexicon.encoding == Encoding::Bytes,
            rules: rules.iter().map(|rule| self.scanner_rule(rule)).collect_vec(),
            contextual: contextual,
            layout: layout,
        }
    }

    /// The calls that make it from the runtime's `LexRule::PLAIN`, and the program for its groups.
    fn scanner_rule(&self, table: &RuleTable) -> Value {
        let lexicon = &self.grammar.lexicon;
        let (rule, mut calls) = (&lexicon.rules[table.rule], String::new());
        if let Some(follower) = &rule.follower {
            let variant = match follower {
                Follower::Required(_) => format!("Required({})", table.start),
                Follower::Forbidden(_) => format!("Forbidden({})", table.start),
                Follower::LineEnd => "LineEnd".to_owned(),
                Follower::InputEnd => "InputEnd".to_owned(),
            };
            calls += &format!(".before(__rt::Follower::{variant})");
        }
        if let Some(until) = &rule.until {
            let parts = until.closer.iter().map(|part| match part {
                CloserPart::Text(text) => format!("__rt::CloserPart::Text(b\"{}\")", text.escape_ascii()),
                CloserPart::Group(number) => format!("__rt::CloserPart::Group({number})"),
            });
            calls += &format!(".until(&[{}])", parts.collect_vec().join(", "));
            calls.extend(until.is_nested.then(|| format!(".nested({})", table.start)));
        }
        calls.extend(rule.invalid.as_ref().map(|message| format!(".invalid({})", rust_literal(message))));
        calls.extend(lexicon.action_number(rule).map(|number| format!(".action({number})")));
        if rule.runs_code() {
            calls += &format!(".code({})", lexicon.rules[..table.rule].iter().filter(|it| it.runs_code()).count());
        }
        calls.extend(table.hosts_keywords.then_some(".hosts_keywords()"));
        record! { calls: calls, groups: table.groups.as_ref().map(columns::column) }
    }
}
