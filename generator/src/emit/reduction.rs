//! The calls that make a rule's value, whichever back end supplies the operands.

use super::code::{Block, Expression, Operation, Passing, Statement, Variables};
use super::words::Words;
use crate::base::{CollectVec, PushAll};
use crate::grammar::{Action, ActionId, Build, Grammar, Operand, Piece, Recipe, Rule, RuleId, Sets, Slots, Symbol};

/// Gives the expressions for a rule's operands, by position.
pub trait Operands {
    fn value(&mut self, position: usize) -> Expression;
    fn span(&mut self, position: usize) -> Expression;
}

/// What is needed of a result.
#[derive(Clone, Copy, Default)]
pub struct Wanted {
    pub value: bool,
    pub span: bool,
}

#[derive(Default)]
pub struct Plan {
    /// Each is a [`Statement::Let`].
    pub steps: Block,
    pub value: Option<Expression>,
    pub span: Option<Expression>,
    pub reads_end: bool,
}

/// A mid-rule action's operands are those of the rule that it stands in.
pub fn operand_symbols(rule: &Rule) -> &[Symbol] {
    if rule.context.is_empty() { &rule.rhs } else { &rule.context }
}

/// The positions of the `%param`s that an action gets: all, but a token's action gets only those that `tokenize` asks
/// for on its behalf.
pub fn params_of(grammar: &Grammar, action: &Action) -> Vec<(usize, Passing)> {
    let params = grammar.settings.params.iter().enumerate().filter_map(|(position, param)| {
        let is_named = action.params.contains(&position);
        let passing = match param {
            _ if param.ty.is_reference() => Passing::Reborrowed,
            _ if param.is_lent => Passing::Lent,
            _ if is_named => Passing::Cloned,
            _ => Passing::Shared,
        };
        (is_named || !action.reads_token).then_some((position, passing))
    });
    params.collect_vec()
}

pub fn plan(
    grammar: &Grammar,
    sets: &Sets,
    words: &Words,
    id: RuleId,
    wanted: Wanted,
    variables: &mut Variables,
    operands: &mut dyn Operands,
) -> Plan {
    let rule = &grammar.rules[id];
    let mut planner = Planner { grammar, sets, words, rule, variables, operands, plan: Plan::default() };
    let (value, span) = planner.evaluate(&rule.recipe, 0, wanted, words.of(Symbol::Nonterminal(rule.lhs)));
    Plan { value: value.filter(|_| wanted.value), span: span.filter(|_| wanted.span), ..planner.plan }
}

struct Planner<'a, 'v> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    words: &'a Words,
    rule: &'a Rule,
    variables: &'a mut Variables<'v>,
    operands: &'a mut dyn Operands,
    plan: Plan,
}

/// What the operands of a recipe gave, as far as it was asked for.
#[derive(Default)]
struct Parts {
    values: Vec<Expression>,
    spans: Vec<Expression>,
}

impl Planner<'_, '_> {
    fn bind(&mut self, wish: &str, value: Expression) -> Expression {
        let variable = self.variables.declare(wish);
        self.plan.steps.push(Statement::Let(Some(variable.clone()), value));
        variable.into()
    }

    fn run(&mut self, effect: Expression) {
        self.plan.steps.push(Statement::Let(None, effect));
    }

    /// The value and span of a recipe whose first symbol is at `start`. `name` is for the value's variable.
    fn evaluate(
        &mut self,
        recipe: &Recipe,
        start: usize,
        wanted: Wanted,
        name: &str,
    ) -> (Option<Expression>, Option<Expression>) {
        let production = &self.grammar.productions[recipe.production];
        let action = if let Build::Action(id) = production.build { Some(&self.grammar.actions[id]) } else { None };
        let values_read = if wanted.value || action.is_some() {
            production.build.values_read(&self.grammar.actions)
        } else {
            Vec::new()
        };
        // What goes on in a suffix has no symbols of its own to take its span from.
        let joins_spans = wanted.span && recipe.is_cut();
        let spans_read = match &production.build {
            _ if joins_spans => (0..recipe.operands.len()).collect_vec(),
            Build::Fill { slots, .. } if wanted.value => {
                (0..slots.len()).filter(|&at| slots[at].span.is_some()).collect_vec()
            }
            _ => action.map_or(Vec::new(), Action::spans_read),
        };
        let mut parts = self.parts(recipe, start, &values_read, &spans_read);

        let end = start + recipe.width();
        let needs_span = wanted.span
            || action.is_some_and(|action| action.is_fallible || action.has(Piece::OwnSpan) || action.assigns_span());
        let span = needs_span.then(|| match self.rule.rhs[..] {
            _ if joins_spans => self.bind("span", Operation::JoinSpans.of(parts.spans.clone())),
            [] => self.span_of(0, 0),
            _ => self.span_of(start, end),
        });
        if self.grammar.settings.debug && production.is_visible() {
            self.run(Operation::Trace(recipe.production).of([]));
        }
        let value = match &production.build {
            Build::Action(id) => return self.call(*id, parts, span, wanted, name),
            _ if !wanted.value => None,
            Build::Nothing => None,
            Build::Forward(_) => parts.values.pop(),
            Build::Tuple(_) => Some(self.bind(name, Operation::Tuple.of(parts.values))),
            Build::Absent => Some(Operation::Absent.of([])),
            Build::Present(_) => Some(self.bind(name, Operation::Present.of(parts.values))),
            Build::EmptyList => Some(Operation::EmptyList.of([])),
            Build::Single(_) => Some(self.bind(name, Operation::Single.of(parts.values))),
            Build::Append { list, item } => {
                parts.values.rotate_left(usize::from(list > item));
                Some(self.bind(name, Operation::Append.of(parts.values)))
            }
            Build::Reversed(_) => Some(self.bind(name, Operation::Reverse.of(parts.values))),
            Build::Fill { slots, size } => {
                let record = match recipe.operands.last() {
                    Some(Operand::Suffix) => self.operands.value(end - 1),
                    _ => self.bind(name, Operation::NewRecord(*size).of([])),
                };
                self.fill(&record, slots, parts);
                Some(record)
            }
        };
        (value, span)
    }

    /// Evaluates a recipe's operands. The two lists are in order.
    fn parts(&mut self, recipe: &Recipe, start: usize, values_read: &[usize], spans_read: &[usize]) -> Parts {
        let (mut parts, mut position) = (Parts::default(), start);
        for (index, operand) in recipe.operands.iter().enumerate() {
            let wanted = Wanted {
                value: values_read.binary_search(&index).is_ok(),
                span: spans_read.binary_search(&index).is_ok(),
            };
            let (value, span) = match operand {
                Operand::Symbol => (
                    wanted.value.then(|| self.operands.value(position)),
                    wanted.span.then(|| self.operands.span(position)),
                ),
                Operand::Inlined(inner) => self.evaluate(inner, position, wanted, &self.words.heads[inner.production]),
                Operand::Carried(slots) => (
                    slots.value.filter(|_| wanted.value).map(|slot| self.take_slot("part", slot, slots.has_default)),
                    slots.span.filter(|_| wanted.span).map(|slot| self.take_slot("part_span", slot, false)),
                ),
                Operand::Suffix => (None, None),
            };
            parts.values.push_all(wanted.value.then(|| value.unwrap_or(Expression::UNIT)));
            parts.spans.push_all(span.filter(|_| wanted.span));
            position += operand.width();
        }
        parts
    }

    /// Runs an action, and gives its value and the span, which it may have changed.
    fn call(
        &mut self,
        id: ActionId,
        Parts { values, spans }: Parts,
        span: Option<Expression>,
        wanted: Wanted,
        name: &str,
    ) -> (Option<Expression>, Option<Expression>) {
        let action = &self.grammar.actions[id];
        let lend = |value| if action.is_mid_rule { Operation::Borrow.of([value]) } else { value };
        let mut arguments = values.into_iter().map(lend).chain(spans).collect_vec();
        let range = (span.clone().filter(|_| action.assigns_span()))
            .map(|span| self.bind("range", Operation::Borrow.of([Operation::ToRange.of([span])])));
        arguments.push_all(range.clone().or(span.clone().filter(|_| action.has(Piece::OwnSpan))));
        arguments.push_all(params_of(self.grammar, action).into_iter().map(|(at, how)| Expression::Param(at, how)));
        arguments.push_all(action.controls_recovery().then_some(Expression::Control));
        let mut call = Operation::Action(id).of(arguments);
        if let Some(span) = span.clone().filter(|_| action.is_fallible) {
            call = Operation::Check { can_give_up: action.can_give_up() }.of([span, call]);
        }
        let value = if wanted.value {
            Some(self.bind(name, call))
        } else {
            self.run(call);
            None
        };
        (value, range.filter(|_| wanted.span).map(|range| self.bind("span", Operation::ToSpan.of([range]))).or(span))
    }

    fn fill(&mut self, record: &Expression, slots: &[Slots], Parts { values, spans }: Parts) {
        let value_slots = slots.iter().filter_map(|slots| slots.value).zip(values);
        for (slot, value) in value_slots.chain(slots.iter().filter_map(|slots| slots.span).zip(spans)) {
            self.run(Operation::FillSlot(slot).of([record.clone(), value]));
        }
    }

    /// What the rule's suffix has put in that slot of its record.
    fn take_slot(&mut self, name: &str, slot: usize, has_default: bool) -> Expression {
        let record = self.operands.value(self.rule.rhs.len() - 1);
        self.bind(name, Operation::TakeSlot { slot, has_default }.of([record]))
    }

    /// The span of the symbols from `start` up to `end`. Its start is that of one of the leading ones.
    fn span_of(&mut self, start: usize, end: usize) -> Expression {
        let rhs = &self.rule.rhs;
        if end == start + 1 {
            return self.operands.span(start);
        }
        let leading = start..start + self.sets.leading(&rhs[start..end]).len();
        let mut operands = leading.map(|position| self.operands.span(position)).collect_vec();
        let may_be_assigned = self.grammar.settings.assigns_spans && end > start && rhs[end - 1].token().is_none();
        operands.push(match end {
            _ if end == rhs.len() && !may_be_assigned => {
                self.plan.reads_end = true;
                Expression::End
            }
            0 => Operation::StartOf.of([self.operands.span(0)]),
            _ => Operation::EndOf.of([self.operands.span(end - 1)]),
        });
        self.bind("span", Operation::Cover.of(operands))
    }
}
