//! Writes expressions and types as Rust.

use super::form::{Choice, Expression, Operation, Passing, Stack};
use crate::base::CollectVec;
use crate::emit::Emitter;
use crate::emit::literals::rust_literal;
use crate::grammar::{Encoding, Symbol, Type};

/// `()`, `a` or `(a, b)`.
pub fn tuple(parts: Vec<String>) -> String {
    if let [only] = &parts[..] { only.clone() } else { format!("({})", parts.join(", ")) }
}

/// A value's type, or `()`.
pub fn rust_type(ty: Option<&Type>) -> String {
    ty.map_or("()".to_owned(), |ty| ty.qualified("__rt::"))
}

impl Passing {
    /// The argument for a parameter that is kept at `place`.
    pub fn argument(self, place: &str) -> String {
        match self {
            Self::Reborrowed => place.to_owned(),
            Self::Cloned => format!("__rt::share(&{place})"),
            Self::Shared => format!("&{place}"),
            Self::Lent => format!("&mut {place}"),
        }
    }

    pub fn ty(self, ty: &Type) -> String {
        match self {
            Self::Reborrowed => ty.reborrowed().to_string(),
            Self::Cloned => ty.to_string(),
            Self::Shared => format!("&{ty}"),
            Self::Lent => format!("&mut {ty}"),
        }
    }
}

impl Emitter<'_> {
    /// `distance` tokens have been looked at.
    fn choice(&self, choice: &Choice, distance: usize) -> String {
        let arms = match choice {
            Choice::Branch(number) => return number.to_string(),
            Choice::By(arms) => arms.iter().map(|(tokens, next)| {
                let names = tokens.iter().map(|&token| self.token(token)).collect_vec();
                let pattern = if names.is_empty() { "_".to_owned() } else { names.join(" | ") };
                format!("{pattern} => {}", self.choice(next, distance + 1))
            }),
        };
        let token = if distance == 0 { "peek()".to_owned() } else { format!("ahead({distance})") };
        format!("match reader.{token} {{ {} }}", arms.collect_vec().join(", "))
    }

    pub(in crate::emit) fn element_type(&self, stack: Stack) -> String {
        match stack {
            Stack::Values(number) => rust_type(Some(&self.storage.stacks[number].ty)),
            Stack::Spans => "__rt::Span".to_owned(),
        }
    }

    /// The type of all that is stored of a symbol.
    pub(in crate::emit) fn stored_type(&self, symbol: Symbol) -> String {
        tuple(self.storage.stacks_of(symbol).into_iter().map(|stack| self.element_type(stack)).collect_vec())
    }

    /// That text, with the type of `$text`.
    fn text_literal(&self, text: &str) -> String {
        rust_literal(text) + if self.grammar.lexicon.encoding == Encoding::Bytes { ".as_bytes()" } else { "" }
    }

    /// The argument for the `%param` at that position, where `place` is the engine's or the lexer's hold on it.
    pub(in crate::emit) fn param_argument(&self, position: usize, passing: Passing, place: &str) -> String {
        match passing {
            _ if !self.grammar.shares_param(position) => passing.argument(place),
            Passing::Reborrowed => format!("&mut **{place}.lend()"),
            _ => passing.argument(&format!("*{place}.lend()")),
        }
    }

    pub(super) fn expressions(&self, expressions: &[Expression]) -> Vec<String> {
        expressions.iter().map(|expression| self.expression(expression)).collect_vec()
    }

    pub(in crate::emit) fn expression(&self, expression: &Expression) -> String {
        match expression {
            Expression::Variable(variable) => variable.name.to_string(),
            Expression::Peeked(variable) => format!("*{}", variable.name),
            Expression::Text(token) => {
                self.text_literal(self.grammar.tokens[*token].label.as_deref().unwrap_or_default())
            }
            Expression::Level(level) => level.to_string(),
            Expression::Choice(choice) => self.choice(choice, 0),
            Expression::End => "self.end".to_owned(),
            Expression::Param(position, passing) => {
                self.param_argument(*position, *passing, &format!("self.{}", self.names.params[*position]))
            }
            Expression::Control => "&mut self.control".to_owned(),
            Expression::Apply(operation, operands) => self.operation(*operation, operands),
        }
    }

    fn operation(&self, operation: Operation, operands: &[Expression]) -> String {
        let parts = self.expressions(operands);
        let call = |function: &str| format!("{function}({})", parts.join(", "));
        // What a field or a method is taken of.
        let receiver = || match &operands[0] {
            Expression::Peeked(variable) => &*variable.name,
            _ => parts[0].as_str(),
        };
        match operation {
            Operation::Action(action) => {
                let call = call(&format!("Self::{}", self.names.actions[action]));
                let is_shared =
                    |it: &Expression| matches!(*it, Expression::Param(at, _) if self.grammar.shares_param(at));
                if operands.iter().any(is_shared) { format!("__rt::lending!({call})") } else { call }
            }
            Operation::Check { can_give_up: false } => call("__rt::at") + "?",
            Operation::Check { can_give_up: true } => call("__rt::at_or_given_up") + "?",
            Operation::Trace(production) => {
                format!("self.trace.reduce({})", rust_literal(&self.grammar.productions[production].text))
            }
            Operation::Tuple => call(""),
            Operation::Absent => "__rt::None".to_owned(),
            Operation::Present => call("__rt::Some"),
            Operation::EmptyList => call("__rt::Vec::new"),
            Operation::Single => call("__rt::single"),
            Operation::Append => call("__rt::append"),
            Operation::Reverse => call("__rt::reversed"),
            Operation::Borrow => format!("&mut {}", parts[0]),
            Operation::ToRange => format!("{}.range()", receiver()),
            Operation::ToSpan => format!("__rt::Span::new({}.clone())", receiver()),
            Operation::StartOf => format!("{}.range().start", receiver()),
            Operation::EndOf => format!("{}.end", receiver()),
            Operation::Cover => {
                let last = parts.len() - 1;
                format!("__rt::cover([{}], {})", parts[..last].join(", "), parts[last])
            }
            Operation::JoinSpans => format!("__rt::join_spans([{}])", parts.join(", ")),
            Operation::NewRecord(size) => format!("({})", "__rt::Slot::empty(),".repeat(size)),
            Operation::FillSlot(slot) => format!("__rt::Slot::fill(&{}.{slot}, {})", receiver(), parts[1]),
            Operation::TakeSlot { slot, has_default } => {
                format!("__rt::Slot::take{}(&{}.{slot})", if has_default { "_or_default" } else { "" }, receiver())
            }
        }
    }
}
