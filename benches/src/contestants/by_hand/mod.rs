//! Recursive descent written by hand. It returns errors, but sets no limit on nesting.

mod cursor;
mod expr;
mod json;

use anyhow::Result;

use crate::workloads;
use crate::workloads::expr::tree::Program;
use crate::workloads::json::tree::Value;

pub fn json_fold(input: &str) -> Result<u64> {
    json::parse::<workloads::json::Fold>(input)
}

pub fn json_tree(input: &str) -> Result<Value<'_>> {
    json::parse::<workloads::json::Tree>(input)
}

pub fn expr_fold(input: &str) -> Result<u64> {
    expr::parse::<workloads::expr::Fold>(input)
}

pub fn expr_tree(input: &str) -> Result<Program<'_>> {
    expr::parse::<workloads::expr::Tree>(input)
}
