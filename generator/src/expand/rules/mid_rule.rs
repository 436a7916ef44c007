//! Turns an action in the middle of a rule into a nonterminal with one empty rule.

use super::{Expander, Scope};
use crate::expand::actions;
use crate::grammar::{self, Action, Build, NonterminalId, Origin, Piece, Symbol};
use crate::limits;
use crate::syntax::{ActionElement, Alternative, Element};

impl Expander<'_> {
    /// As in Bison, it is `@N` if it has a value and `$@N` if not.
    pub(super) fn mid_rule_symbol(
        &mut self,
        host: &Alternative,
        position: usize,
        action: &ActionElement,
        scope: &Scope,
    ) -> Symbol {
        let later = host.elements[position + 1..]
            .iter()
            .filter_map(|element| if let Element::Action(later) = element { Some(later) } else { None });
        let binding = action.binding.as_ref().map(|word| word.text.as_str());
        let has_value = if self.is_rust() {
            action.tag.is_some()
        } else {
            // The bound keeps a rule of countless actions from taking quadratic time.
            actions::foreign_code_uses(self.source, action.block, None, None)
                || later
                    .take(limits::NESTING)
                    .chain(&host.action)
                    .any(|later| actions::foreign_code_uses(self.source, later.block, Some(position), binding))
        };
        self.mid_rule_count += 1;
        let name = format!("{}@{}", if has_value { "" } else { "$" }, self.mid_rule_count);
        let tag = action.tag.map(|tag| self.source.slice(tag.text));
        let id = self.add_nonterminal(name, action.span, Origin::MidRule, tag.map(|tag| self.value_type(tag, scope)));
        self.draft.grammar.nonterminals[id].tag = tag.map(str::to_owned);
        Symbol::Nonterminal(id)
    }

    /// The action's operands become its context: what stands before it, from the first that it reads.
    pub(super) fn add_mid_rule(&mut self, symbol: NonterminalId, action: Option<Action>, before: &[Symbol]) {
        let mut rule = self.implied_rule(symbol, Vec::new(), Build::Nothing);
        if let Some(mut action) = action {
            let first_read =
                action.inputs.iter().map(|input| input.0).chain(action.spans_read()).min().unwrap_or(before.len());
            action.inputs.iter_mut().for_each(|input| input.0 -= first_read);
            for (_, piece) in &mut action.pieces {
                if let Piece::Value(position) | Piece::Span(position) = piece {
                    *position -= first_read;
                }
            }
            rule.context = before[first_read..].to_vec();
            rule.recipe.operands = vec![grammar::Operand::Symbol; rule.context.len()];
            for seen in rule.context.iter().filter_map(|symbol| symbol.nonterminal()) {
                if self.draft.marks[seen].is_inline {
                    let name = &self.draft.grammar.nonterminals[seen].name;
                    self.diagnostics
                        .error(
                            action.span,
                            format!("this action cannot look back to or past `{name}`, which is `%inline`"),
                        )
                        .note("the value of an inline rule is made at the end of the rule that uses it");
                }
            }
            let grammar = &mut self.draft.grammar;
            grammar.productions[rule.recipe.production].build = Build::Action(grammar.actions.push(action));
        }
        self.draft.grammar.rules.push(rule);
    }
}

/// The rule around a mid-rule action. Each action repeats it, so a long one is cut short.
pub(super) fn mid_rule_title(head: &str, symbols: &[String], position: usize) -> String {
    const MOST_ON_EACH_SIDE: usize = 24;
    let shown = position.saturating_sub(MOST_ON_EACH_SIDE)..symbols.len().min(position + 1 + MOST_ON_EACH_SIDE);
    let (before, after) = (if shown.start > 0 { "… " } else { "" }, if shown.end < symbols.len() { " …" } else { "" });
    format!("{head}: {before}{}{after}", symbols[shown].join(" "))
}
