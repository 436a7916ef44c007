//! The calls that make a rule's value, whichever back end supplies the operands.

use tera::Value;

use super::actions::param_arguments;
use super::names::Names;
use super::record::record;
use super::templates::rust_literal;
use crate::grammar::{Action, Build, Grammar, Operand, Piece, Recipe, Rule, RuleId, Sets, Symbol};

/// Gives the expressions for a rule's operands, by position.
pub trait Operands {
    fn value(&mut self, position: usize) -> String;
    fn span(&mut self, position: usize) -> String;
}

/// What is needed of a result.
#[derive(Clone, Copy, Default)]
pub struct Wanted {
    pub value: bool,
    pub span: bool,
}

/// `let result = function(arguments);`
pub struct Step {
    pub result: String,
    pub function: String,
    pub arguments: Vec<String>,
    /// The span that an error gets, if the call can fail.
    pub failure_span: Option<String>,
    /// Whether the action can also give up through `YYERROR` or `YYABORT`.
    pub is_controlled: bool,
}

impl Step {
    pub fn view(&self) -> Value {
        record! {
            result: self.result.as_str(),
            call: format!("{}({})", self.function, self.arguments.join(", ")),
            failure_span: self.failure_span.clone(),
            is_controlled: self.is_controlled,
        }
    }
}

#[derive(Default)]
pub struct Plan {
    pub steps: Vec<Step>,
    pub value: Option<String>,
    pub span: Option<String>,
    pub reads_end: bool,
}

/// A mid-rule action's operands are those of its host.
pub fn operand_symbols(rule: &Rule) -> &[Symbol] {
    if rule.context.is_empty() { &rule.rhs } else { &rule.context }
}

/// The results of its steps are numbered from `first_number`.
pub fn plan(
    grammar: &Grammar,
    sets: &Sets,
    names: &Names,
    id: RuleId,
    wanted: Wanted,
    first_number: usize,
    operands: &mut dyn Operands,
) -> Plan {
    let rule = &grammar.rules[id];
    let mut planner = Planner { grammar, sets, names, first_number, rule, operands, plan: Plan::default() };
    let (value, span) = planner.evaluate(&rule.recipe, 0, wanted);
    Plan { value: value.filter(|_| wanted.value), span: span.filter(|_| wanted.span), ..planner.plan }
}

struct Planner<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    names: &'a Names,
    first_number: usize,
    rule: &'a Rule,
    operands: &'a mut dyn Operands,
    plan: Plan,
}

impl Planner<'_> {
    fn step(&mut self, prefix: &str, function: &str, arguments: Vec<String>) -> String {
        let result = if prefix == "_" {
            prefix.to_owned()
        } else {
            format!("{prefix}{}", self.first_number + self.plan.steps.len())
        };
        self.plan.steps.push(Step {
            result: result.clone(),
            function: function.to_owned(),
            arguments,
            failure_span: None,
            is_controlled: false,
        });
        result
    }

    /// The value and span of a recipe whose first symbol is at `start`.
    fn evaluate(&mut self, recipe: &Recipe, start: usize, wanted: Wanted) -> (Option<String>, Option<String>) {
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
            _ if joins_spans => (0..recipe.operands.len()).collect(),
            Build::Fill { slots, .. } if wanted.value => {
                (0..slots.len()).filter(|&at| slots[at].span.is_some()).collect()
            }
            _ => action.map_or(Vec::new(), Action::spans_read),
        };

        let (mut values, mut spans, mut position) = (Vec::new(), Vec::new(), start);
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
                Operand::Inlined(inner) => self.evaluate(inner, position, wanted),
                Operand::Carried(slots) => (
                    slots.value.filter(|_| wanted.value).map(|slot| self.take_slot("r", slot, slots.has_default)),
                    slots.span.filter(|_| wanted.span).map(|slot| self.take_slot("at", slot, false)),
                ),
                Operand::Suffix => (None, None),
            };
            values.extend(wanted.value.then(|| value.unwrap_or("()".to_owned())));
            spans.extend(span.filter(|_| wanted.span));
            position += operand.width();
        }

        let needs_span = wanted.span
            || action.is_some_and(|action| action.is_fallible || action.has(Piece::OwnSpan) || action.assigns_span());
        let mut span = needs_span.then(|| match self.rule.rhs[..] {
            _ if joins_spans => self.joined_span(&spans),
            [] => self.span_of(0, 0),
            _ => self.span_of(start, position),
        });
        if self.grammar.settings.debug && production.is_visible() {
            self.step("_", "self.trace.reduce", vec![rust_literal(&production.text)]);
        }
        let value = match &production.build {
            Build::Action(id) => {
                let action = &self.grammar.actions[*id];
                let borrow = |value: String| if action.is_mid_rule { format!("&mut {value}") } else { value };
                let mut arguments: Vec<_> = values.into_iter().map(borrow).chain(spans).collect();
                let assigned = (span.as_ref().filter(|_| action.assigns_span()))
                    .map(|span| self.step("at", "&mut ", vec![format!("{span}.range()")]));
                arguments.extend(assigned.clone().or(span.clone().filter(|_| action.has(Piece::OwnSpan))));
                arguments.extend(param_arguments(self.grammar, action));
                arguments.extend(action.controls_recovery().then(|| "&mut self.control".to_owned()));
                let result = self.step(
                    if wanted.value { "r" } else { "_" },
                    &format!("Self::{}", self.names.actions[*id]),
                    arguments,
                );
                if let Some(step) = self.plan.steps.last_mut().filter(|_| action.is_fallible) {
                    (step.failure_span, step.is_controlled) = (span.clone(), action.can_give_up());
                }
                if let Some(range) = assigned.filter(|_| wanted.span) {
                    span = Some(self.step("at", "__rt::Span::new", vec![format!("{range}.clone()")]));
                }
                Some(result)
            }
            _ if !wanted.value => None,
            Build::Nothing => None,
            Build::Forward(_) => values.pop(),
            Build::Tuple(_) => Some(self.step("r", "", values)),
            Build::Absent => Some("__rt::None".to_owned()),
            Build::Present(_) => Some(self.step("r", "__rt::Some", values)),
            Build::EmptyList => Some("__rt::Vec::new()".to_owned()),
            Build::Single(_) => Some(self.step("r", "__rt::single", values)),
            Build::Append { list, item } => {
                values.rotate_left(usize::from(list > item));
                Some(self.step("r", "__rt::append", values))
            }
            Build::Reversed(_) => {
                Some(self.step("r", "__rt::Vec::from_iter", vec![format!("{}.into_iter().rev()", values.concat())]))
            }
            Build::Fill { slots, size } => {
                let record = match recipe.operands.last() {
                    Some(Operand::Suffix) => self.operands.value(position - 1),
                    _ => self.step("r", "", vec!["::core::cell::Cell::new(__rt::None),".repeat(*size)]),
                };
                let value_slots = slots.iter().filter_map(|slots| slots.value).zip(values);
                for (slot, value) in value_slots.chain(slots.iter().filter_map(|slots| slots.span).zip(spans)) {
                    self.step(
                        "_",
                        "::core::cell::Cell::set",
                        vec![format!("&{record}.{slot}"), format!("__rt::Some({value})")],
                    );
                }
                Some(record)
            }
        };
        (value, span)
    }

    /// What the rule's suffix has put in that slot of its record.
    fn take_slot(&mut self, prefix: &str, slot: usize, has_default: bool) -> String {
        let record = self.operands.value(self.rule.rhs.len() - 1);
        let unwrap = if has_default { "__rt::Option::unwrap_or_default" } else { "__rt::Option::unwrap" };
        self.step(prefix, unwrap, vec![format!("::core::cell::Cell::take(&{record}.{slot})")])
    }

    /// The span from the first token of these to the last.
    fn joined_span(&mut self, spans: &[String]) -> String {
        let all = format!("[{}]", spans.join(", "));
        let end = format!("{all}.into_iter().rfind(|at| !at.range().is_empty()).unwrap_or({}).end", spans[0]);
        self.step("at", "__rt::cover", vec![all, end])
    }

    /// The span of the symbols from `start` up to `end`. Its start is that of one of the leading ones.
    fn span_of(&mut self, start: usize, end: usize) -> String {
        let rhs = &self.rule.rhs;
        if end == start + 1 {
            return self.operands.span(start);
        }
        let parts: Vec<_> = (start..start + self.sets.leading(&rhs[start..end]).len())
            .map(|position| self.operands.span(position))
            .collect();
        let may_be_assigned = self.grammar.settings.assigns_spans && end > start && rhs[end - 1].token().is_none();
        let last_end = match end {
            _ if end == rhs.len() && !may_be_assigned => {
                self.plan.reads_end = true;
                "self.end".to_owned()
            }
            0 => format!("{}.range().start", self.operands.span(0)),
            _ => format!("{}.end", self.operands.span(end - 1)),
        };
        self.step("at", "__rt::cover", vec![format!("[{}]", parts.join(", ")), last_end])
    }
}
