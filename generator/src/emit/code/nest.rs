//! Puts a value that is used once in the place of its variable.
//!
//! `let sign = on_minus(); let expr = on_unary(sign, operand); return expr` becomes
//! `return on_unary(on_minus(), operand)`. A value moves only into the next statement, and an action never moves past
//! another, so actions run in the same order.

use super::form::{Block, Expression, Operation, Statement};
use super::variables::Variable;

/// Deeper calls are hard to read.
const DEEPEST: usize = 3;

/// How the variables of one function are used.
#[derive(Default)]
pub struct Uses(Vec<Use>);

#[derive(Clone, Copy, Default)]
struct Use {
    reads: usize,
    is_assigned: bool,
    /// Whether it has to stay a variable.
    is_pinned: bool,
}

impl Uses {
    pub fn of(block: &mut Block) -> Self {
        let mut uses = Self::default();
        uses.count(block);
        uses
    }

    pub fn is_assigned(&self, variable: &Variable) -> bool {
        self.get(variable).is_assigned
    }

    pub fn is_read(&self, variable: &Variable) -> bool {
        let found = self.get(variable);
        found.reads > 0 || found.is_pinned || found.is_assigned
    }

    fn get(&self, variable: &Variable) -> Use {
        self.0.get(variable.number).copied().unwrap_or_default()
    }

    fn entry(&mut self, variable: &Variable) -> &mut Use {
        self.0.resize(self.0.len().max(variable.number + 1), Use::default());
        &mut self.0[variable.number]
    }

    fn count(&mut self, block: &mut Block) {
        for statement in block {
            for operand in statement.operands() {
                operand.any(&mut |part| {
                    match part {
                        Expression::Variable(variable) | Expression::Peeked(variable) => {
                            self.entry(variable).reads += 1
                        }
                        Expression::Apply(Operation::Borrow, places) => places
                            .iter()
                            .filter_map(Expression::variable)
                            .for_each(|it| self.entry(it).is_assigned = true),
                        _ => {}
                    }
                    false
                });
            }
            match statement {
                Statement::Repeat { variables, .. } => {
                    variables.iter().for_each(|it| self.entry(it).is_assigned = true)
                }
                Statement::ReturnAt { level: (variable, _), .. } => self.entry(variable).is_pinned = true,
                Statement::Match(arms) => (arms.iter().filter_map(|arm| arm.guard.as_ref()))
                    .for_each(|guard| self.entry(&guard.variable).is_pinned = true),
                _ => {}
            }
            statement.blocks().into_iter().for_each(|inner| self.count(inner));
        }
    }

    pub fn nest(&self, block: &mut Block) {
        for mut statement in std::mem::take(block) {
            statement.blocks().into_iter().for_each(|inner| self.nest(inner));
            while let Some(Statement::Let(Some(variable), value)) = block.last() {
                let Use { reads: 1, is_assigned: false, is_pinned: false } = self.get(variable) else { break };
                // A call borrows all of the engine before its arguments are evaluated.
                let clashes = matches!(statement, Statement::Call { .. }) && value.any(&mut borrows_engine);
                let place = find(statement.operands(), variable, value.any(&mut has_effect), &mut false);
                let Some(place) = place.filter(|_| !clashes && depth(value) < DEEPEST) else { break };
                *place = value.clone();
                block.pop();
            }
            block.push(statement);
        }
    }
}

fn borrows_engine(expression: &Expression) -> bool {
    matches!(expression, Expression::Param(..) | Expression::Control | Expression::Apply(Operation::Trace(_), _))
}

fn has_effect(expression: &Expression) -> bool {
    use Operation::{Action, Borrow, Check, FillSlot, TakeSlot, ToSpan};
    borrows_engine(expression)
        || matches!(
            expression,
            Expression::Apply(Action(_) | Check { .. } | Borrow | ToSpan | FillSlot(_) | TakeSlot { .. }, _)
        )
}

/// Calls inside calls. A check is not counted, as it belongs to its action.
fn depth(expression: &Expression) -> usize {
    let Expression::Apply(operation, operands) = expression else { return 0 };
    usize::from(!matches!(operation, Operation::Check { .. })) + operands.iter().map(depth).max().unwrap_or(0)
}

/// The use of the variable. With `must_be_first`, only if no effect comes before it.
fn find<'a>(
    expressions: &'a mut [Expression],
    variable: &Variable,
    must_be_first: bool,
    follows_effect: &mut bool,
) -> Option<&'a mut Expression> {
    for expression in expressions {
        let is_effect = has_effect(expression);
        if expression.variable() == Some(variable) {
            return (!(must_be_first && *follows_effect)).then_some(expression);
        }
        if let Expression::Apply(_, operands) = expression
            && let Some(found) = find(operands, variable, must_be_first, follows_effect)
        {
            return Some(found);
        }
        *follows_effect |= is_effect;
    }
    None
}
