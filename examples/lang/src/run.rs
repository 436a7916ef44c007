//! Runs a syntax tree.

use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

use crate::ast::{Expr, ExprKind, Function, Operator, Span, Statement};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Nothing,
    Number(i64),
    Boolean(bool),
    Text(Rc<str>),
    /// Lists do not nest, which keeps printing and dropping them flat.
    List(Rc<[Value]>),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => f.write_str("nothing"),
            Self::Number(number) => number.fmt(f),
            Self::Boolean(boolean) => boolean.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::List(items) => write!(f, "[{}]", items.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")),
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Failure {
    pub message: String,
    pub span: Span,
}

fn fail<T>(span: &Span, message: impl Into<String>) -> Result<T, Failure> {
    Err(Failure { message: message.into(), span: span.clone() })
}

/// Variables and functions, which last from one [`Machine::run`] to the next.
pub struct Machine<'a, Print> {
    print: Print,
    functions: HashMap<&'a str, &'a Function<'a>>,
    /// The globals, then the variables of each call.
    frames: Vec<HashMap<&'a str, Value>>,
    depth: usize,
}

impl<'a, Print: FnMut(&Value)> Machine<'a, Print> {
    /// Blocks and expressions inside each other, across calls. It fits a 2 MiB stack.
    const GREATEST_DEPTH: usize = 400;

    pub fn new(print: Print) -> Self {
        Self { print, functions: HashMap::new(), frames: vec![HashMap::new()], depth: 0 }
    }

    /// Gives the value of a `return`, if one ran.
    pub fn run(&mut self, block: &'a [Statement<'a>]) -> Result<Option<Value>, Failure> {
        self.depth += 1;
        let result = block.iter().find_map(|statement| self.execute(statement).transpose()).transpose();
        self.depth -= 1;
        result
    }

    fn execute(&mut self, statement: &'a Statement<'a>) -> Result<Option<Value>, Failure> {
        match statement {
            Statement::Function(name, function) => _ = self.functions.insert(name, function),
            Statement::Let(name, expr) => {
                let (value, innermost) = (self.evaluate(expr)?, self.frames.len() - 1);
                self.frames[innermost].insert(name, value);
            }
            Statement::Assign(name, span, expr) => *self.variable(name, span)? = self.evaluate(expr)?,
            Statement::If(condition, yes, no) => {
                let chosen = if self.holds(condition)? { yes } else { no };
                return self.run(chosen);
            }
            Statement::While(condition, body) => {
                while self.holds(condition)? {
                    if let Some(value) = self.run(body)? {
                        return Ok(Some(value));
                    }
                }
            }
            Statement::Return(expr) => {
                return expr.as_ref().map_or(Ok(Value::Nothing), |expr| self.evaluate(expr)).map(Some);
            }
            Statement::Print(expr) => {
                let value = self.evaluate(expr)?;
                (self.print)(&value);
            }
            Statement::Evaluate(expr) => _ = self.evaluate(expr)?,
        }
        Ok(None)
    }

    fn variable(&mut self, name: &str, span: &Span) -> Result<&mut Value, Failure> {
        let innermost = self.frames.len() - 1;
        let frame = if self.frames[innermost].contains_key(name) { innermost } else { 0 };
        self.frames[frame].get_mut(name).map_or_else(|| fail(span, format!("there is no variable `{name}`")), Ok)
    }

    fn holds(&mut self, condition: &'a Expr<'a>) -> Result<bool, Failure> {
        match self.evaluate(condition)? {
            Value::Boolean(holds) => Ok(holds),
            other => fail(&condition.span, format!("expected true or false, found {other}")),
        }
    }

    fn evaluate(&mut self, expr: &'a Expr<'a>) -> Result<Value, Failure> {
        if self.depth >= Self::GREATEST_DEPTH {
            return fail(&expr.span, "calls are nested too deeply");
        }
        self.depth += 1;
        let result = self.evaluate_unguarded(expr);
        self.depth -= 1;
        result
    }

    fn evaluate_unguarded(&mut self, expr: &'a Expr<'a>) -> Result<Value, Failure> {
        match (&expr.kind, expr.operands.as_slice()) {
            (ExprKind::Variable(name), _) => self.variable(name, &expr.span).cloned(),
            (ExprKind::Not, [operand]) => Ok(Value::Boolean(!self.holds(operand)?)),
            (ExprKind::Binary(Operator::Or), [left, right]) => {
                Ok(Value::Boolean(self.holds(left)? || self.holds(right)?))
            }
            (ExprKind::Binary(Operator::And), [left, right]) => {
                Ok(Value::Boolean(self.holds(left)? && self.holds(right)?))
            }
            (ExprKind::Choice, [condition, yes, no]) => {
                let chosen = if self.holds(condition)? { yes } else { no };
                self.evaluate(chosen)
            }
            (kind, operands) => {
                let values = operands.iter().map(|operand| self.evaluate(operand)).collect::<Result<Vec<_>, _>>()?;
                match kind {
                    ExprKind::Call(name) => self.call(name, values, &expr.span),
                    _ => apply(kind, &values).or_else(|message| fail(&expr.span, message)),
                }
            }
        }
    }

    fn call(&mut self, name: &str, arguments: Vec<Value>, span: &Span) -> Result<Value, Failure> {
        let Some(&function) = self.functions.get(name) else {
            return match (name, arguments.as_slice()) {
                ("len", [Value::List(items)]) => Ok(Value::Number(items.len() as i64)),
                _ => fail(span, format!("there is no function `{name}` for these arguments")),
            };
        };
        if function.parameters.len() != arguments.len() {
            return fail(span, format!("`{name}` takes ({})", function.parameters.join(", ")));
        }
        self.frames.push(function.parameters.iter().copied().zip(arguments).collect());
        let result = self.run(&function.body);
        self.frames.pop();
        Ok(result?.unwrap_or(Value::Nothing))
    }
}

/// An operation whose operands are all evaluated first.
fn apply(kind: &ExprKind<'_>, operands: &[Value]) -> Result<Value, &'static str> {
    use Value::{Boolean, List, Number, Text};
    let number = |result: Option<i64>| result.map(Number).ok_or("this overflows, or divides by zero");
    match (kind, operands) {
        (ExprKind::Number(value), _) => Ok(Number(*value)),
        (ExprKind::Boolean(value), _) => Ok(Boolean(*value)),
        (ExprKind::Text(text), _) => Ok(Text(text.as_str().into())),
        (ExprKind::Interpolation, parts) => Ok(Text(parts.iter().map(Value::to_string).collect::<String>().into())),
        (ExprKind::List, items) if items.iter().any(|item| matches!(item, List(_))) => Err("a list cannot hold a list"),
        (ExprKind::List, items) => Ok(List(items.into())),
        (ExprKind::Index, [List(items), Number(index)]) => {
            usize::try_from(*index).ok().and_then(|index| items.get(index)).cloned().ok_or("this index is out of range")
        }
        (ExprKind::Negate, [Number(value)]) => number(value.checked_neg()),
        (ExprKind::Binary(Operator::Equal), [left, right]) => Ok(Boolean(left == right)),
        (ExprKind::Binary(Operator::NotEqual), [left, right]) => Ok(Boolean(left != right)),
        (ExprKind::Binary(Operator::Add), [List(left), List(right)]) => Ok(List([&left[..], right].concat().into())),
        (ExprKind::Binary(operator), &[Number(left), Number(right)]) => match operator {
            Operator::Less => Ok(Boolean(left < right)),
            Operator::LessOrEqual => Ok(Boolean(left <= right)),
            Operator::Greater => Ok(Boolean(left > right)),
            Operator::GreaterOrEqual => Ok(Boolean(left >= right)),
            Operator::Add => number(left.checked_add(right)),
            Operator::Subtract => number(left.checked_sub(right)),
            Operator::Multiply => number(left.checked_mul(right)),
            Operator::Divide => number(left.checked_div(right)),
            _ => number(left.checked_rem(right)),
        },
        _ => Err("this does not work on such values"),
    }
}
