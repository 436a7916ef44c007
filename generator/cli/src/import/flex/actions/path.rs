//! One way through an action, and what is known along it.

use super::effect::{Exit, Keep, NextState};
use grmgen::grammar::TokenId;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Token(TokenId),
    Number(i64),
    /// `yytext`.
    Text,
    FirstByte,
    LastByte,
    /// `yyleng`, less that many.
    Length(i64),
    State(usize),
    CurrentState,
    /// What a variable held before the action, with the variable's name.
    Stored(String),
    /// With the code that computes it.
    Unknown(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Flow {
    #[default]
    Next,
    Break,
    Continue,
    /// From the function that is being followed.
    Return(Value),
    /// The program ends, or an exception leaves the lexer.
    Fatal,
}

/// What is done to the stack of start conditions, whose top is the current one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StateChange {
    pub pops: usize,
    pub pushes: Vec<usize>,
}

impl StateChange {
    pub fn pop(&mut self) {
        if self.pushes.pop().is_none() {
            self.pops += 1;
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    pub flow: Flow,
    pub states: StateChange,
    /// A start condition that was put in a bookmark, to come back to.
    pub saved_state: Option<Value>,
    /// The start condition in the register, if the file has one.
    pub register: Option<usize>,
    pub keep: Keep,
    /// The message of the first error that was reported.
    pub error: Option<String>,
    /// A macro from elsewhere, if using it was the last thing done.
    pub last_macro: Option<String>,
    pub variables: Vec<(String, Value)>,
}

impl Path {
    pub fn exit(&self) -> Exit {
        let state = match (self.states.pushes.last(), self.states.pops) {
            (Some(&state), _) => NextState::Known(state),
            (None, 0) => NextState::Same,
            (None, _) => NextState::Earlier,
        };
        Exit { state, register: self.register }
    }

    pub fn variable(&self, name: &str) -> Option<&Value> {
        self.variables.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    pub fn forget(&mut self, name: &str) {
        self.variables.retain(|(known, _)| known != name);
    }

    pub fn assign(&mut self, name: &str, value: Value) {
        self.forget(name);
        if self.variables.len() < 16 {
            self.variables.push((name.to_owned(), value));
        }
    }

    /// The same path, with the variables of another function.
    pub fn with_variables_of(self, other: &Self) -> Self {
        Self { variables: other.variables.clone(), ..self }
    }

    /// `BEGIN`. After `saved = YY_START` it is a push, for `BEGIN(saved)` will be a pop.
    pub fn begin(&mut self, state: usize) {
        match self.saved_state.take() {
            Some(Value::CurrentState) => {}
            Some(Value::State(saved)) if saved != state => {
                self.states.pop();
                self.states.pushes.push(saved);
            }
            _ => self.states.pop(),
        }
        self.states.pushes.push(state);
    }
}
