//! Writes statements as the lines and steps of template view 1, which docs/templates.md lists.
//!
//! Those have no levels, no `while` and no blocks but the rungs of a ladder, so the code must be laid out in the
//! plain style.

use tera::Value;

use super::expressions::tuple;
use super::form::{Arm, Block, Expression, Function, Operation, State, Statement};
use super::nest::Uses;
use super::variables::Variable;
use crate::base::CollectVec;
use crate::emit::Emitter;
use crate::emit::record::record;
use crate::grammar::Symbol;
use crate::source::wording::printable;

struct Lines<'a> {
    emitter: &'a Emitter<'a>,
    uses: Uses,
    lines: Vec<Value>,
    indent: usize,
}

/// Adds a line with this `op` and these fields.
macro_rules! line {
    ($lines:expr, $op:literal $(, $name:ident: $value:expr)* $(,)?) => {{
        let line = record! { op: $op, indent: "    ".repeat($lines.indent) $(, $name: $value)* };
        $lines.lines.push(line);
    }};
}

impl Emitter<'_> {
    pub(in crate::emit) fn view1_block(&self, mut block: Block) -> Vec<Value> {
        let mut lines = Lines::new(self, &mut block);
        lines.block(&block);
        lines.lines
    }

    /// Its parameters and lines.
    pub(in crate::emit) fn view1_function(&self, mut function: Function) -> (Vec<Value>, Vec<Value>) {
        let mut lines = Lines::new(self, &mut function.body);
        let parameters = function.parameters.iter().map(|(variable, stack)| {
            record! { pattern: lines.binding(variable), type: stack.map_or("u32".to_owned(), |it| self.element_type(it)) }
        });
        let parameters = parameters.collect_vec();
        lines.block(&function.body);
        (parameters, lines.lines)
    }

    pub(in crate::emit) fn view1_states(&self, states: &[State]) -> Vec<Value> {
        let mut all = Vec::new();
        for State { number, body, .. } in states {
            let mut lines = Lines::new(self, &mut body.clone());
            line!(lines, "state", state: *number);
            lines.indented(body);
            line!(lines, "end_state");
            all.append(&mut lines.lines);
        }
        all
    }

    /// The `peeks`, `pops`, `steps` and `pushes` of a reduction.
    pub(in crate::emit) fn view1_reduction(&self, block: &[Statement]) -> [Vec<Value>; 4] {
        let [mut peeks, mut pops, mut steps, mut pushes] = [(); 4].map(|()| Vec::new());
        let field = |stack| self.storage.field(stack);
        for statement in block {
            match statement {
                Statement::Peek(variables, stack) => {
                    let names = variables.iter().map(|variable| &*variable.name).collect_vec();
                    peeks.push(record! { values: names, stack: field(*stack) });
                }
                Statement::Pop(variable, stack) => pops.push(record! { value: &*variable.name, stack: field(*stack) }),
                Statement::Let(variable, value) => steps.push(self.step(variable.as_ref(), value)),
                Statement::Push { value, stack, .. } => {
                    pushes.push(record! { value: self.expression(value), stack: field(*stack) });
                }
                _ => unreachable!("a reduction only works on the stacks"),
            }
        }
        [peeks, pops, steps, pushes]
    }

    fn step(&self, result: Option<&Variable>, value: &Expression) -> Value {
        let (call, failure_span, is_controlled) = match value {
            Expression::Apply(Operation::Check { can_give_up }, operands) => {
                (&operands[1], Some(self.expression(&operands[0])), *can_give_up)
            }
            _ => (value, None, false),
        };
        record! {
            result: result.map_or("_", |variable| &variable.name),
            call: self.expression(call),
            failure_span: failure_span,
            is_controlled: is_controlled,
        }
    }
}

impl<'a> Lines<'a> {
    fn new(emitter: &'a Emitter<'a>, block: &mut Block) -> Self {
        Self { emitter, uses: Uses::of(block), lines: Vec::new(), indent: 0 }
    }

    fn binding(&self, variable: &Variable) -> String {
        format!("{}{}", if self.uses.is_assigned(variable) { "mut " } else { "" }, variable.name)
    }

    fn pattern(&self, variables: &[Variable]) -> String {
        tuple(variables.iter().map(|variable| self.binding(variable)).collect_vec())
    }

    fn block(&mut self, block: &[Statement]) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn indented(&mut self, block: &[Statement]) {
        self.indent += 1;
        self.block(block);
        self.indent -= 1;
    }

    /// The inside of what the last line has opened, and its closing brace.
    fn closed(&mut self, inside: &mut dyn FnMut(&mut Self)) {
        self.indent += 1;
        inside(self);
        self.indent -= 1;
        line!(self, "close");
    }

    fn statement(&mut self, statement: &Statement) {
        let emitter = self.emitter;
        let values = |values: &[Expression]| tuple(emitter.expressions(values));
        match statement {
            Statement::Let(variable, value) => {
                let is_mutable = variable.as_ref().is_some_and(|variable| self.uses.is_assigned(variable));
                line!(self, "step", step: emitter.step(variable.as_ref(), value), is_mutable: is_mutable);
            }
            Statement::Pop(variable, stack) => {
                line!(self, "pop", value: &*variable.name, stack: emitter.storage.field(*stack));
            }
            Statement::Push { value, stack, origin } => {
                let (value, stack) = (emitter.expression(value), emitter.storage.field(*stack));
                line!(self, "push", value: value, stack: stack, location: emitter.location(*origin));
            }
            Statement::Consume { token, is_seen, value, span } => {
                if !is_seen {
                    line!(self, "expect", kind: token.0, title: printable(&emitter.grammar.tokens[*token].name));
                }
                if emitter.makes_value(*token) {
                    line!(self, "take", kind: token.0, pattern: self.pattern(value.as_slice()));
                }
                if let Some(span) = span {
                    line!(self, "span", pattern: self.binding(span));
                }
                line!(self, "pass");
            }
            Statement::Match(arms) => {
                line!(self, "match");
                self.closed(&mut |this| arms.iter().for_each(|arm| this.arm(arm)));
            }
            Statement::Call { results, function, arguments } => {
                let (pattern, arguments) = (self.pattern(results), emitter.expressions(arguments));
                line!(self, "call", pattern: pattern, function: &**function, arguments: arguments, return_place: None::<usize>);
            }
            Statement::Return { values: results, origin } => {
                line!(self, "return", value: values(results), location: emitter.location(*origin));
            }
            Statement::Bind { symbol, results, body, .. } => {
                line!(self, "rung", pattern: self.pattern(results), type: emitter.stored_type(*symbol));
                self.indented(body);
            }
            Statement::Leave { values: results, origin, .. } => {
                line!(self, "climb", value: values(results), location: emitter.location(*origin));
            }
            Statement::ReturnAt { level: (_, level), values: results } => {
                line!(self, "end_rung", level: *level, value: values(results));
            }
            Statement::Loop { label, body } => {
                line!(self, "loop", label: &**label, pattern: "()", value: "()");
                self.closed(&mut |this| this.block(body));
            }
            Statement::Repeat { label, variables, values: next } => {
                let pattern = tuple(variables.iter().map(|variable| variable.name.to_string()).collect_vec());
                line!(self, "repeat", label: &**label, pattern: pattern, value: values(next));
            }
            Statement::SharedLoop { label, first, values: inputs, cases } => {
                line!(self, "cycle", variants: cases.iter().map(|case| &*case.variant).collect_vec());
                line!(self, "loop", label: &**label, pattern: "mut next", value: format!("Next::{first}({})", values(inputs)));
                self.closed(&mut |this| {
                    line!(this, "match_next");
                    this.closed(&mut |this| {
                        for case in cases {
                            line!(this, "next_arm", pattern: format!("Next::{}({})", case.variant, this.pattern(&case.variables)));
                            this.closed(&mut |this| this.block(&case.body));
                        }
                    });
                });
            }
            Statement::RepeatWith { label, next, values: inputs } => {
                line!(self, "repeat", label: &**label, pattern: "next", value: format!("Next::{next}({})", values(inputs)));
            }
            Statement::PushStates(states) => line!(self, "push_states", states: states.clone()),
            Statement::PopStates(count) => line!(self, "pop_states", count: *count),
            Statement::Jump(state) => line!(self, "jump", state: *state),
            Statement::Stay => line!(self, "stay"),
            Statement::Goto(nonterminal) => line!(self, "goto", nonterminal: nonterminal.0),
            Statement::Resume => line!(self, "resume"),
            Statement::Accept => line!(self, "accept"),
            Statement::Peek(..) | Statement::While { .. } => unreachable!("plain code has no such statement"),
        }
    }

    fn arm(&mut self, Arm { tokens, guard, body }: &Arm) {
        let kinds = tokens.iter().map(|token| token.0).collect_vec();
        let Some(body) = body else { return line!(self, "reject_arm", tokens: kinds) };
        if let Some(guard) = guard {
            line!(self, "chosen_arm", variable: &*guard.variable.name, number: guard.levels[0]);
        } else if tokens.is_empty() {
            line!(self, "default_arm");
        } else {
            let symbols = tokens.iter().map(|&token| Symbol::Token(token)).collect_vec();
            line!(self, "arm", tokens: kinds, title: printable(&self.emitter.grammar.names(&symbols)));
        }
        self.closed(&mut |this| this.block(body));
    }
}
