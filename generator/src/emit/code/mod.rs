//! The intermediate form of all generated statements, and its printers.
//!
//! Reductions, direct code and recursive descent all build a [`Block`]. `print` writes it as Rust, and `view1` as the
//! records that the templates of view 1 take.

mod expressions;
mod form;
mod nest;
mod print;
mod variables;
mod view1;

pub use expressions::rust_type;
pub use form::{
    Arm, Block, Case, Choice, Expression, Function, Guard, Label, Operation, Passing, Stack, State, Statement,
};
pub use variables::{Scope, Variable, Variables};
