//! Statements and expressions, free of Rust's syntax.

use std::rc::Rc;

use super::variables::Variable;
use crate::base::CollectVec;
use crate::grammar::{ActionId, NonterminalId, ProductionId, Symbol, TokenId};
use crate::source::Span;

pub type Block = Vec<Statement>;

/// One of the engine's stacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stack {
    /// That of the type with this number.
    Values(usize),
    Spans,
}

/// How an action gets a `%param`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// A reference, which the call itself reborrows.
    Reborrowed,
    Cloned,
    /// As `&T`: a value is not cloned for an action that does not name it.
    Shared,
    /// As `&mut T`.
    Lent,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    Variable(Variable),
    /// What a variable of [`Statement::Peek`] points to.
    Peeked(Variable),
    /// The text of a literal token.
    Text(TokenId),
    /// A level of precedence.
    Level(usize),
    /// The number of the branch that the tokens ahead choose.
    Choice(Choice),
    /// Where the last token ended.
    End,
    /// The `%param` at that position.
    Param(usize, Passing),
    /// The state of recovery, for `yyerrok` and its like.
    Control,
    /// Its operands are evaluated from left to right.
    Apply(Operation, Vec<Expression>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    Branch(usize),
    /// By one more token. The last arm has no tokens, and takes all others.
    By(Vec<(Vec<TokenId>, Choice)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Action(ActionId),
    /// Of a span and an action's result: the value, or else the parse ends with an error at that span.
    Check {
        can_give_up: bool,
    },
    /// Reports a reduction under `%debug`.
    Trace(ProductionId),
    Tuple,
    Absent,
    Present,
    EmptyList,
    Single,
    Append,
    Reverse,
    Borrow,
    /// A span as a range, and back.
    ToRange,
    ToSpan,
    StartOf,
    EndOf,
    /// Of some spans and an offset: the span from the first token among them to that offset.
    Cover,
    /// The span from the first token of some spans to the last.
    JoinSpans,
    /// The record that a rule's suffixes hand on, with that many empty slots.
    NewRecord(usize),
    FillSlot(usize),
    TakeSlot {
        slot: usize,
        has_default: bool,
    },
}

impl Operation {
    pub fn of(self, operands: impl Into<Vec<Expression>>) -> Expression {
        Expression::Apply(self, operands.into())
    }
}

impl From<Variable> for Expression {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

impl Expression {
    pub const UNIT: Self = Self::Apply(Operation::Tuple, Vec::new());

    /// Whether it or any part of it passes the test.
    pub fn any(&self, test: &mut dyn FnMut(&Self) -> bool) -> bool {
        test(self) || matches!(self, Self::Apply(_, operands) if operands.iter().any(|operand| operand.any(test)))
    }

    pub fn variable(&self) -> Option<&Variable> {
        if let Self::Variable(variable) = self { Some(variable) } else { None }
    }

    pub fn can_fail(&self) -> bool {
        self.any(&mut |part| matches!(part, Self::Apply(Operation::Check { .. }, _)))
    }
}

/// Names a loop or a block. It is unique among those around it.
pub type Label = Rc<str>;

/// Tells which of the rules that share a loop comes next.
pub type Variant = Rc<str>;

/// An `origin` is the part of the grammar that made a value. rustc shows it if the value's type is wrong.
#[derive(Clone, Debug)]
pub enum Statement {
    /// With no variable, the value is dropped.
    Let(Option<Variable>, Expression),
    Pop(Variable, Stack),
    /// Borrows the top of a stack.
    Peek(Vec<Variable>, Stack),
    Push {
        value: Expression,
        stack: Stack,
        origin: Span,
    },

    /// Takes the next token, which must be this one. With `is_seen`, that is known.
    Consume {
        token: TokenId,
        is_seen: bool,
        value: Option<Variable>,
        span: Option<Variable>,
    },
    /// Chooses by the next token. The last arm has no tokens, and takes all others.
    Match(Vec<Arm>),

    // Recursive descent.
    Call {
        results: Vec<Variable>,
        function: Rc<str>,
        arguments: Vec<Expression>,
    },
    Return {
        values: Vec<Expression>,
        origin: Span,
    },
    /// Returns if the variable holds that level.
    ReturnAt {
        level: (Variable, usize),
        values: Vec<Expression>,
    },
    /// Parses `symbol` in a block, which a `Leave` ends with the results.
    Bind {
        label: Label,
        symbol: Symbol,
        results: Vec<Variable>,
        body: Block,
    },
    Leave {
        label: Label,
        values: Vec<Expression>,
        origin: Span,
    },
    Loop {
        label: Label,
        body: Block,
    },
    /// Loops for as long as one of these tokens is next.
    While {
        label: Label,
        tokens: Vec<TokenId>,
        body: Block,
    },
    /// Assigns all the variables at once, and starts the loop's next round.
    Repeat {
        label: Label,
        variables: Vec<Variable>,
        values: Vec<Expression>,
    },
    /// One loop for rules that end in each other. It starts with `first`, which gets the values.
    SharedLoop {
        label: Label,
        first: Variant,
        values: Vec<Expression>,
        cases: Vec<Case>,
    },
    RepeatWith {
        label: Label,
        next: Variant,
        values: Vec<Expression>,
    },

    // Direct code.
    PushStates(Vec<usize>),
    PopStates(usize),
    Jump(usize),
    /// Jumps to the current state.
    Stay,
    /// Jumps to where the nonterminal leads from the top state.
    Goto(NonterminalId),
    /// Jumps to a popped state, or expects the end of the input if there is none.
    Resume,
    Accept,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub tokens: Vec<TokenId>,
    pub guard: Option<Guard>,
    /// `None` is a syntax error.
    pub body: Option<Block>,
}

/// The levels of precedence at which an arm applies, or its number in an [`Expression::Choice`].
#[derive(Clone, Debug)]
pub struct Guard {
    pub variable: Variable,
    /// In order.
    pub levels: Vec<usize>,
}

/// One rule's part of a shared loop.
#[derive(Clone, Debug)]
pub struct Case {
    pub variant: Variant,
    pub variables: Vec<Variable>,
    pub body: Block,
}

/// A function of a recursive-descent parser.
#[derive(Clone)]
pub struct Function {
    /// Each with the stack whose type it has. A level has none.
    pub parameters: Vec<(Variable, Option<Stack>)>,
    pub body: Block,
}

/// A state of direct code.
pub struct State {
    pub number: usize,
    pub title: String,
    pub body: Block,
}

impl Statement {
    /// The expressions that it evaluates before it does anything else.
    pub fn operands(&mut self) -> &mut [Expression] {
        match self {
            Self::Let(_, value) | Self::Push { value, .. } => std::slice::from_mut(value),
            Self::Call { arguments: values, .. }
            | Self::Return { values, .. }
            | Self::ReturnAt { values, .. }
            | Self::Leave { values, .. }
            | Self::Repeat { values, .. }
            | Self::SharedLoop { values, .. }
            | Self::RepeatWith { values, .. } => values,
            _ => &mut [],
        }
    }

    pub fn blocks(&mut self) -> Vec<&mut Block> {
        match self {
            Self::Match(arms) => arms.iter_mut().filter_map(|arm| arm.body.as_mut()).collect_vec(),
            Self::Bind { body, .. } | Self::Loop { body, .. } | Self::While { body, .. } => vec![body],
            Self::SharedLoop { cases, .. } => cases.iter_mut().map(|case| &mut case.body).collect_vec(),
            _ => Vec::new(),
        }
    }
}
