//! What a grammar's features ask of the templates that the user puts in place of ours.

use super::{Emitter, Tables};
use crate::base::PushAll;
use crate::grammar::{Encoding, ParserKind, TokenSource};

/// A template that does not mention `variable` would write wrong Rust for `feature`.
pub struct Demand {
    pub template: &'static str,
    pub variable: &'static str,
    pub feature: &'static str,
}

impl Emitter<'_> {
    pub(super) fn demands(&self, tables: Tables) -> Vec<Demand> {
        let (grammar, mut demands) = (self.grammar, Vec::new());
        let splits = matches!(tables, Tables::BottomUp(table) if crate::lr::compact::keeps_conflicts(grammar, table));
        let mut demand = |templates: &[&'static str], variable, feature| {
            demands.push_all(templates.iter().map(|&template| Demand { template, variable, feature }));
        };
        if grammar.tokens.iter().any(|token| token.variant_pattern().is_some()) {
            let feature = "a pattern after `=>`";
            demand(&["tokens.rs.tera"], "token_traits.rs.tera", feature);
            demand(&["token_traits.rs.tera", "engine.rs.tera"], "unstable.patterns", feature);
        }
        if grammar.lexicon.source == TokenSource::Patterns && grammar.lexicon.needs_scanner() {
            let feature = "a lexer that has more than plain patterns and modes";
            demand(&["lexer.rs.tera", "parser.rs.tera"], "unstable.scanner", feature);
            if grammar.lexicon.rules.iter().any(|rule| rule.token.and(rule.action).is_some()) {
                demand(&["engine.rs.tera"], "unstable.other_actions", "an action for each pattern of a token");
            }
        }
        if grammar.settings.tree.is_some_and(|tree| tree.is_typed) {
            demand(&["tree.rs.tera"], "unstable.typed", "`%tree typed`");
        }
        if grammar.settings.tree.is_some() && grammar.lexicon.rules.iter().any(|rule| rule.skip_name.is_some()) {
            demand(&["lexer.rs.tera"], "__DFA", "a named skip in a tree");
        }
        if splits {
            let templates = ["engine.rs.tera", "tables.rs.tera", "lr.rs.tera"];
            demand(&templates, "unstable.machine.glr", "conflicts under `%parser glr`");
        }
        if grammar.lexicon.encoding == Encoding::Bytes {
            let feature = "`%input bytes`";
            demand(&["interface.rs.tera", "parser.rs.tera", "tokenize.rs.tera"], "unstable.source_type", feature);
            demand(&["engine.rs.tera"], "unstable.scanner", feature);
        }
        if grammar.lexicon.runs_code() {
            let feature = "`%scan` or an action of a skip";
            demand(&["module.rs.tera", "parser.rs.tera", "tokenize.rs.tera"], "unstable.lexer_code", feature);
            demand(&["actions.rs.tera"], "action.unstable.generics", feature);
            if (0..grammar.settings.params.len()).any(|param| grammar.shares_param(param)) {
                demand(&["engine.rs.tera"], "unstable.lexer_code", "a `%param` that the lexer's code can change");
            }
        }
        if matches!(tables, Tables::TopDown(table) if table.lookahead() > 1) {
            let (variable, feature) = ("unstable.machine.looks_ahead", "a choice by several tokens");
            demand(&["engine.rs.tera"], variable, feature);
            if grammar.settings.parser == ParserKind::Descent {
                demand(&["parser.rs.tera"], variable, feature);
                demand(&["script.rs.tera"], "chosen_arm", feature);
            }
        }
        if self.engine_scope().is_generic() {
            let (variable, feature) = ("unstable.generics", "`%generics` or an `impl Trait` parameter");
            demand(&["interface.rs.tera", "parser.rs.tera", "actions.rs.tera", "engine.rs.tera"], variable, feature);
            let of_machine: &[_] = match grammar.settings.parser {
                ParserKind::Descent => &["descent.rs.tera"],
                ParserKind::Ll1 | ParserKind::Llk => &["ll.rs.tera", "direct.rs.tera", "reductions.rs.tera"],
                _ => &["lr.rs.tera", "direct.rs.tera", "reductions.rs.tera"],
            };
            demand(of_machine, variable, feature);
            let has_own_lexer = matches!(grammar.lexicon.source, TokenSource::OwnLexer(_));
            if self.token_scope().is_generic() || has_own_lexer && self.text_scope().is_generic() {
                demand(&["tokens.rs.tera"], variable, feature);
            }
            if grammar.lexicon.source == TokenSource::Patterns {
                let has_actions = grammar.tokens.iter().any(|token| token.action.is_some());
                if has_actions || self.token_action_scope().is_some_and(|scope| scope.is_generic()) {
                    demand(&["lexer.rs.tera"], "tokenize.rs.tera", feature);
                }
            }
        }
        demands
    }
}
