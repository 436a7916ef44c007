//! The value stacks, and the reductions that work on them.

use tera::Value;

use super::Emitter;
use super::code::{Block, Expression, Stack, Statement, Variable, Variables};
use super::names::Names;
use super::record::record;
use super::reduction::{self, Operands};
use super::storage::Storage;
use super::style::Style;
use crate::base::{CollectVec, Order, PushAll};
use crate::grammar::{Action, Grammar, Outlives, Recovery, RuleId, Sets, Symbol};
use crate::source::wording::printable;

/// The variables for the operands that a reduction finds on the stacks.
struct FromStacks<'a> {
    storage: &'a Storage,
    symbols: &'a [Symbol],
    /// By position.
    values: Vec<Option<Variable>>,
    spans: Vec<Option<Variable>>,
    /// A mid-rule action borrows them, and leaves them where they are.
    borrows: bool,
}

impl FromStacks<'_> {
    /// Everything that the operands have stored, oldest first on each stack.
    fn stored(&self) -> Vec<(Variable, Stack)> {
        let values = self.values.iter().zip(self.symbols);
        let values = values.filter_map(|(variable, &symbol)| variable.clone().zip(self.storage.stack(symbol)));
        values.chain(self.spans.iter().flatten().map(|variable| (variable.clone(), Stack::Spans))).collect_vec()
    }

    fn place(&self, variable: &Option<Variable>) -> Option<Expression> {
        variable.clone().map(if self.borrows { Expression::Peeked } else { Expression::Variable })
    }
}

impl Operands for FromStacks<'_> {
    fn value(&mut self, position: usize) -> Expression {
        self.place(&self.values[position]).unwrap_or_else(|| self.storage.unstored_value(self.symbols[position]))
    }

    fn span(&mut self, position: usize) -> Expression {
        self.place(&self.spans[position]).expect("a span that is read is stored")
    }
}

/// What a table-driven parser does for one rule.
pub struct StackReduction {
    rule: RuleId,
    statements: Block,
    pub is_fallible: bool,
}

impl StackReduction {
    pub fn new(grammar: &Grammar, sets: &Sets, names: &Names, storage: &Storage, id: RuleId) -> Self {
        let (rule, words, mut variables) = (&grammar.rules[id], &names.words, Variables::new(&names.constants));
        let symbols = reduction::operand_symbols(rule);
        let value = |&symbol: &Symbol| storage.stack(symbol).map(|_| variables.declare(words.of(symbol)));
        let values = symbols.iter().map(value).collect_vec();
        let span = |&symbol: &Symbol| {
            storage.is_spanned(symbol).then(|| variables.declare(&format!("{}_span", words.of(symbol))))
        };
        let spans = symbols.iter().map(span).collect_vec();
        let mut operands = FromStacks { storage, symbols, values, spans, borrows: !rule.context.is_empty() };
        let plan =
            reduction::plan(grammar, sets, words, id, storage.wanted(grammar, id), &mut variables, &mut operands);

        let in_steps = |test: &mut dyn FnMut(&Expression) -> bool| {
            plan.steps.iter().any(|step| matches!(step, Statement::Let(_, value) if test(value)))
        };
        let is_fallible = in_steps(&mut Expression::can_fail);
        let value = plan.value.clone().zip(storage.stack(Symbol::Nonterminal(rule.lhs)));
        let mut pushes = value.into_iter().chain(plan.span.clone().zip(Some(Stack::Spans))).collect_vec();
        let mut stored = operands.stored();
        let mut statements = Vec::new();
        if operands.borrows {
            stored.order_by(|&(_, stack)| stack);
            let peek =
                |run: &[(Variable, Stack)]| Statement::Peek(run.iter().map(|it| it.0.clone()).collect_vec(), run[0].1);
            statements.push_all(stored.chunk_by(|left, right| left.1 == right.1).map(peek));
        } else {
            // What would be popped last and pushed back unread can stay where it is.
            pushes.retain(|(pushed, stack)| {
                let lowest = stored.iter().position(|(_, from)| from == stack);
                let stays = |&at: &usize| {
                    pushed.variable() == Some(&stored[at].0)
                        && !is_fallible
                        && !in_steps(&mut |step| step.any(&mut |part| part == pushed))
                };
                lowest.filter(stays).map(|at| stored.remove(at)).is_none()
            });
            statements.push_all(stored.into_iter().rev().map(|(variable, stack)| Statement::Pop(variable, stack)));
        }
        statements.push_all(plan.steps);
        let origin = grammar.production(id).span;
        statements.push_all(pushes.into_iter().map(|(value, stack)| Statement::Push { value, stack, origin }));
        Self { rule: id, statements, is_fallible }
    }

    pub fn is_empty(&self) -> bool {
        self.statements.iter().all(|statement| matches!(statement, Statement::Peek(..)))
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
        let mut stacks = (0..self.storage.stacks.len()).map(Stack::Values).collect_vec();
        stacks.order_by(|&stack| self.storage.field(stack));
        stacks.push_all(self.storage.has_spans().then_some(Stack::Spans));
        let view = |&stack: &Stack| record! { field: self.storage.field(stack), type: self.element_type(stack) };
        record! {
            lifetimes: scope.lifetimes.clone(),
            generics: scope.arguments(),
            marker: format!("({})", markers.trim_end()),
            stacks: stacks.iter().map(view).collect_vec(),
            tracks_end: self.storage.tracks_end,
            shifts: self.shifts(),
            has_control: grammar.recovery() == Recovery::Rules || grammar.actions.iter().any(Action::controls_recovery),
        }
    }

    pub(super) fn stack_reduction(&self, id: RuleId) -> StackReduction {
        StackReduction::new(self.grammar, self.sets, &self.names, &self.storage, id)
    }

    /// Its entry in `unstable.machine.reductions`.
    pub(super) fn print_reduction(&self, reduction: &StackReduction) -> Value {
        record! {
            rule: reduction.rule.0,
            function: self.reduction_function(reduction.rule),
            is_fallible: reduction.is_fallible,
            body: self.print_block(reduction.statements.clone(), 2),
        }
    }

    pub(super) fn reduction_function(&self, rule: RuleId) -> String {
        match self.style {
            Style::Readable => format!("reduce_{}", self.names.rules[rule]),
            Style::Plain => format!("reduce_{}", rule.0),
        }
    }

    /// Its entry in `machine.reductions`.
    pub(super) fn stack_reduction_view(&self, reduction: &StackReduction) -> Value {
        let [peeks, pops, steps, pushes] = self.view1_reduction(&reduction.statements);
        record! {
            rule: reduction.rule.0,
            title: printable(&self.grammar.rule_text(reduction.rule)),
            location: self.location(self.grammar.production(reduction.rule).span),
            is_fallible: reduction.is_fallible,
            peeks: peeks,
            pops: pops,
            steps: steps,
            pushes: pushes,
        }
    }
}
