//! The value stacks, and the reductions that work on them.

use tera::Value;

use super::Emitter;
use super::names::Names;
use super::record::record;
use super::reduction::{self, Operands, Plan};
use super::storage::{SPAN_FIELD, Storage, stack_field};
use crate::base::Order;
use crate::grammar::{Action, Grammar, Outlives, Recovery, RuleId, Sets, Symbol};
use crate::source::wording::printable;

/// Names the operands that a reduction takes from the stacks.
struct FromStacks<'a> {
    storage: &'a Storage,
    symbols: &'a [Symbol],
    /// A mid-rule action borrows them, and leaves them where they are.
    borrows: bool,
}

impl FromStacks<'_> {
    fn value_name(position: usize) -> String {
        format!("v{}", position + 1)
    }

    fn span_name(position: usize) -> String {
        format!("s{}", position + 1)
    }

    /// The name and the stack of everything that the operands have stored, oldest first.
    fn stored(&self) -> Vec<(String, String)> {
        let positions = || self.symbols.iter().enumerate();
        let values = positions()
            .filter_map(|(position, &symbol)| Some((Self::value_name(position), self.storage.field(symbol)?)));
        let spans = positions()
            .filter(|&(_, &symbol)| self.storage.is_spanned(symbol))
            .map(|(position, _)| (Self::span_name(position), SPAN_FIELD.to_owned()));
        values.chain(spans).collect()
    }

    fn place(&self, name: String) -> String {
        if self.borrows { format!("*{name}") } else { name }
    }
}

impl Operands for FromStacks<'_> {
    fn value(&mut self, position: usize) -> String {
        let symbol = self.symbols[position];
        self.storage
            .stack(symbol)
            .map_or_else(|| self.storage.unstored_value(symbol), |_| self.place(Self::value_name(position)))
    }

    fn span(&mut self, position: usize) -> String {
        self.place(Self::span_name(position))
    }
}

/// What a table-driven parser does for one rule. Pairs are a name or expression, and a stack.
pub struct StackReduction {
    rule: RuleId,
    peeks: Vec<(String, String)>,
    pops: Vec<(String, String)>,
    plan: Plan,
    pushes: Vec<(String, String)>,
}

impl StackReduction {
    pub fn new(grammar: &Grammar, sets: &Sets, names: &Names, storage: &Storage, id: RuleId) -> Self {
        let rule = &grammar.rules[id];
        let mut operands =
            FromStacks { storage, symbols: reduction::operand_symbols(rule), borrows: !rule.context.is_empty() };
        let plan = reduction::plan(grammar, sets, names, id, storage.wanted(grammar, id), 0, &mut operands);
        let (peeks, mut pops) =
            if operands.borrows { (operands.stored(), Vec::new()) } else { (Vec::new(), operands.stored()) };
        let value = plan.value.clone().zip(storage.field(Symbol::Nonterminal(rule.lhs)));
        let mut pushes: Vec<_> =
            value.into_iter().chain(plan.span.clone().map(|span| (span, SPAN_FIELD.to_owned()))).collect();
        // What would be popped last and pushed back unread can stay where it is.
        pushes.retain(|push| {
            let is_read = plan
                .steps
                .iter()
                .flat_map(|step| step.arguments.iter().chain(&step.failure_span))
                .any(|argument| argument.contains(&push.0));
            let lowest = pops.iter().position(|(_, stack)| *stack == push.1);
            lowest
                .filter(|&at| {
                    pops[at] == *push && !is_read && plan.steps.iter().all(|step| step.failure_span.is_none())
                })
                .map(|at| pops.remove(at))
                .is_none()
        });
        StackReduction { rule: id, peeks, pops, plan, pushes }
    }

    pub fn is_empty(&self) -> bool {
        self.pops.is_empty() && self.plan.steps.is_empty() && self.pushes.is_empty()
    }

    pub fn is_fallible(&self) -> bool {
        self.plan.steps.iter().any(|step| step.failure_span.is_some())
    }
}

impl Emitter<'_> {
    pub(super) fn engine(&self) -> Value {
        let grammar = self.grammar;
        let (scope, mut markers) = (self.engine_scope(), self.grammar_scope().markers());
        // With these, every `impl` of the engine knows what its values need.
        markers.extend(self.value_bounds().iter().map(|Outlives { long, short }| {
            if long.starts_with('\'') { format!("&{short} &{long} (), ") } else { format!("&{short} {long}, ") }
        }));
        let stacks = self
            .storage
            .stacks
            .iter()
            .enumerate()
            .map(|(stack, ty)| record! { field: stack_field(stack), type: ty.as_str() });
        let spans = self.storage.has_spans().then(|| record! { field: SPAN_FIELD, type: "__rt::Span" });
        record! {
            lifetimes: scope.lifetimes.clone(),
            generics: scope.arguments(),
            marker: format!("({})", markers.trim_end()),
            stacks: stacks.chain(spans).collect::<Vec<_>>(),
            tracks_end: self.storage.tracks_end,
            shifts: self.shifts(),
            has_control: grammar.recovery() == Recovery::Rules || grammar.actions.iter().any(Action::controls_recovery),
        }
    }

    pub(super) fn stack_reduction(&self, id: RuleId) -> StackReduction {
        StackReduction::new(self.grammar, self.sets, &self.names, &self.storage, id)
    }

    pub(super) fn stack_reduction_view(&self, reduction: &StackReduction) -> Value {
        let pair = |(value, stack): &(String, String)| record! { value: value.as_str(), stack: stack.as_str() };
        let mut peeked: Vec<&String> = reduction.peeks.iter().map(|(_, stack)| stack).collect();
        peeked.order();
        peeked.dedup();
        let peeks = peeked.into_iter().map(|stack| {
            let names = reduction.peeks.iter().filter(|peek| peek.1 == *stack).map(|(name, _)| name.as_str());
            record! { values: names.collect::<Vec<_>>(), stack: stack.as_str() }
        });
        record! {
            rule: reduction.rule.0,
            title: printable(&self.grammar.rule_text(reduction.rule)),
            location: self.location(self.grammar.production(reduction.rule).span),
            is_fallible: reduction.is_fallible(),
            peeks: peeks.collect::<Vec<_>>(),
            pops: reduction.pops.iter().rev().map(pair).collect::<Vec<_>>(),
            steps: reduction.plan.steps.iter().map(reduction::Step::view).collect::<Vec<_>>(),
            pushes: reduction.pushes.iter().map(pair).collect::<Vec<_>>(),
        }
    }
}
