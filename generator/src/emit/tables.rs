//! The automaton, as tables and as the `match` on the rule.

use std::collections::BTreeMap;

use tera::Value;

use super::engine::StackReduction;
use super::record::record;
use super::storage::SPAN_FIELD;
use super::{Emitter, Tables};
use crate::base::{BitSet, IndexVec};
use crate::grammar::{ParserKind, Recovery, RuleId};
use crate::pack::{Column, Matrix};
use crate::{ll, lr};

type Reductions = IndexVec<RuleId, StackReduction>;

/// A byte string, in lines.
pub fn column(column: &Column) -> Value {
    const LINE_WIDTH: usize = 100;
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let mut text = String::with_capacity(column.bytes.len() * 4);
    let mut line_start = 0;
    let mut follows_zero = false;
    for &byte in &column.bytes {
        if text.len() - line_start >= LINE_WIDTH {
            text.push_str("\\\n");
            line_start = text.len();
        }
        match byte {
            0 => text.push_str("\\0"),
            // After `\0` a digit would look like an octal escape, and `%{`, `{{` or `/*` like other syntax.
            b'a'..=b'z' | b'A'..=b'Z' | b'#'..=b')' | b'+'..=b'.' | b':'..=b'@' | b'^' | b'_' => {
                text.push(char::from(byte))
            }
            b'0'..=b'9' if !follows_zero => text.push(char::from(byte)),
            _ => text.extend([
                '\\',
                'x',
                char::from(DIGITS[usize::from(byte >> 4)]),
                char::from(DIGITS[usize::from(byte & 15)]),
            ]),
        }
        follows_zero = byte == 0;
    }
    let opening = if line_start > 0 { "\\\n" } else { "" };
    record! { bits: column.bytes_each * 8, literal: format!("b\"{opening}{text}\"") }
}

pub fn matrix(name: &str, matrix: &Matrix) -> Value {
    let (width, columns) = match matrix {
        Matrix::Dense { width, cells } => (Some(*width), vec![list("cells", cells)]),
        Matrix::Packed { rows, cells } => (None, vec![list("rows", rows), list("cells", cells)]),
    };
    record! { name: name, width: width, columns: columns }
}

fn number(name: &str, value: usize) -> Value {
    record! { name: name, value: value }
}

pub fn list(name: &str, data: &Column) -> Value {
    record! { name: name, data: column(data) }
}

impl Emitter<'_> {
    /// The view of the automaton, and the start of each entry in it.
    pub(super) fn machine(&self, tables: Tables) -> (Value, Vec<usize>) {
        let reductions: Reductions = self.grammar.rule_ids().map(|rule| self.stack_reduction(rule)).collect();
        match tables {
            Tables::BottomUp(table) => self.bottom_up(table, &reductions),
            Tables::TopDown(table) => self.top_down(table, &reductions),
        }
    }

    fn reduction_views(&self, reductions: &Reductions, reduced: &BitSet<RuleId>) -> Vec<Value> {
        let working = reduced.iter().filter(|&rule| !self.grammar.is_accept_rule(rule) && !reductions[rule].is_empty());
        working.map(|rule| self.stack_reduction_view(&reductions[rule])).collect()
    }

    fn bottom_up(&self, table: &lr::Table, reductions: &Reductions) -> (Value, Vec<usize>) {
        let grammar = self.grammar;
        // Recovery by rules must find the same states on the stack as Bison would.
        let sees_every_state = grammar.settings.tree || grammar.recovery() == Recovery::Rules;
        let is_silent =
            |rule: RuleId| !sees_every_state && grammar.rules[rule].rhs.len() == 1 && reductions[rule].is_empty();
        let machine = lr::machine::build(grammar, table, &is_silent);

        // Rules with no work and the same effect on the stack share an arm.
        let mut arms = BTreeMap::new();
        for rule in machine.reduced.iter().filter(|&rule| !grammar.is_accept_rule(rule)) {
            let (length, lhs) = (grammar.rules[rule].rhs.len(), grammar.rules[rule].lhs);
            arms.entry((lhs, length, (!reductions[rule].is_empty()).then_some(rule)))
                .or_insert_with(Vec::new)
                .push(rule.0);
        }
        let arms = arms.into_iter().map(|((lhs, length, working), rules)| {
            record! {
                rules: rules,
                has_work: working.is_some(),
                is_fallible: working.is_some_and(|rule| reductions[rule].is_fallible()),
                length: length,
                nonterminal: lhs.0,
                target: machine.only_target(lhs).map(|target| machine.state_code(target)),
            }
        });
        let (awaited_starts, awaited) = machine.awaited_columns();
        let view = record! {
            kind: "lr",
            numbers: vec![
                number("states", machine.rows.len()),
                number("first_blind_state", machine.first_blind_state),
                number("rules", grammar.useful_rules),
            ],
            matrices: vec![matrix("actions", &machine.action_matrix()), matrix("gotos", &machine.goto_matrix())],
            lists: vec![
                list("lengths", &lr::machine::lengths(grammar)),
                list("heads", &lr::machine::heads(grammar)),
                list("awaited_starts", &awaited_starts),
                list("awaited", &awaited),
            ],
            arms: arms.collect::<Vec<_>>(),
            reductions: self.reduction_views(reductions, &machine.reduced),
            code: self.direct_lr_code(&machine),
            discards: self.discards(&machine),
        };
        (view, machine.starts.iter().map(|&start| machine.state_code(start)).collect())
    }

    /// What recovery by rules has to pop with each state.
    fn discards(&self, machine: &lr::machine::Machine) -> Vec<Value> {
        if self.grammar.recovery() != Recovery::Rules {
            return Vec::new();
        }
        let mut states_by_storage = BTreeMap::<_, Vec<usize>>::new();
        for (state, symbol) in machine.symbols.iter().enumerate() {
            let stored = symbol
                .map(|symbol| (self.storage.field(symbol), self.storage.is_spanned(symbol).then_some(SPAN_FIELD)));
            if let Some(stored) = stored.filter(|stored| *stored != (None, None)) {
                states_by_storage.entry(stored).or_default().push(state);
            }
        }
        states_by_storage
            .into_iter()
            .map(|((stack, span_stack), states)| record! { states: states, stack: stack, span_stack: span_stack })
            .collect()
    }

    pub(super) fn recovery(&self) -> Value {
        record! {
            kind: match self.grammar.recovery() {
                Recovery::Repair => "Repair",
                Recovery::Panic => "Panic",
                Recovery::Rules => "Rules",
            },
            needs_text: list("needs_text", &self.storage.needs_text(self.grammar)),
        }
    }

    fn top_down(&self, table: &ll::Table, reductions: &Reductions) -> (Value, Vec<usize>) {
        let grammar = self.grammar;
        let machine = ll::machine::build(grammar, table, &|rule| !grammar.settings.tree && reductions[rule].is_empty());
        let is_descent = grammar.settings.parser == ParserKind::Descent;
        let is_silent = |rule: RuleId| reductions[rule].is_empty();
        let code = match is_descent {
            true => Some(self.descent(table, &machine, &is_silent)),
            false => self.direct_ll_code(table, &machine.starts, &is_silent).map(Value::from),
        };
        let view = record! {
            kind: if is_descent { "descent" } else { "ll" },
            numbers: vec![number("first_blind_nonterminal", machine.first_blind_nonterminal)],
            matrices: vec![matrix("predictions", &machine.predictions)],
            lists: vec![list("program", &machine.program)],
            reductions: if is_descent { Vec::new() } else { self.reduction_views(reductions, &machine.reduced) },
            code: code,
        };
        (view, machine.starts)
    }
}
