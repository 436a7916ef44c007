//! Ports a flex lexer.

pub mod actions;
mod cases;
mod contest;
mod literals;
mod modes;
mod pattern;
mod pieces;
mod plan;
mod syntax;
mod tasks;
mod writer;

use grmgen::grammar::Grammar;
use grmgen::source::Diagnostics;
pub use syntax::LexerSource;

pub struct LexerPort {
    /// They have to stand before the grammar's own `%token`s, or an alias there would be a rule by itself.
    pub declarations: String,
    pub tasks: Vec<String>,
    pub rules: usize,
    /// Those that give the same tokens as they do in flex.
    pub rules_in_full: usize,
}

/// `token_prefix` is what the lexer writes before the names of tokens. The diagnostics are about `input`.
pub fn port(
    input: &LexerSource,
    grammar: &Grammar,
    token_prefix: &str,
    diagnostics: &mut Diagnostics,
) -> Option<LexerPort> {
    let source = &input.source;
    let ported = syntax::read(input).and_then(|file| {
        let plan = plan::Plan::new(source, &file, grammar, token_prefix)?;
        let modes = modes::Modes::new(&file, &plan);
        Ok(LexerPort {
            declarations: writer::write(source, &file, &plan, &modes, grammar),
            tasks: tasks::list(source, &file, &plan, &modes, grammar),
            rules: plan.rules.len(),
            rules_in_full: plan.rules.iter().filter(|rule| rule.doubts().is_empty()).count(),
        })
    });
    ported.map_err(|fault| _ = diagnostics.error(fault.span, fault.message)).ok()
}
