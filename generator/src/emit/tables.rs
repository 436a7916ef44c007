//! The automaton, as tables and as the `match` on the rule.

use std::collections::BTreeMap;

use tera::Value;

use super::engine::StackReduction;
use super::names::Names;
use super::record::record;
use super::storage::{SPAN_FIELD, Storage};
use super::{Emitter, Tables};
use crate::base::{BitSet, IndexVec};
use crate::grammar::{Grammar, ParserKind, Recovery, RuleId, Sets};
use crate::pack::{Column, Matrix};
use crate::tables::{LrTables, Machine, Spec, Usage};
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

/// What the grammar's generated parser uses. With it, the interpreter builds the same tables.
pub fn usage(grammar: &Grammar, sets: &Sets) -> Usage {
    let names = Names::of_symbols(grammar);
    let storage = Storage::new(grammar, sets, &names);
    let reductions = grammar.rule_ids().map(|rule| StackReduction::new(grammar, sets, &names, &storage, rule));
    usage_of(grammar, &storage, &reductions.collect())
}

fn usage_of(grammar: &Grammar, storage: &Storage, reductions: &Reductions) -> Usage {
    let noop_rules = BitSet::of(grammar.useful_rules, grammar.rule_ids().filter(|&rule| reductions[rule].is_empty()));
    Usage { noop_rules, needs_text: storage.needs_text(grammar) }
}

fn recovery(spec: &Spec) -> Value {
    record! {
        kind: match spec.recovery {
            Recovery::Repair => "Repair",
            Recovery::Panic => "Panic",
            Recovery::Rules => "Rules",
        },
        needs_text: list("needs_text", &spec.needs_text),
    }
}

impl Emitter<'_> {
    /// The views of the automaton and of recovery, and the start of each entry.
    pub(super) fn machine(&self, tables: Tables) -> (Value, Value, Vec<usize>) {
        let grammar = self.grammar;
        let reductions: Reductions = grammar.rule_ids().map(|rule| self.stack_reduction(rule)).collect();
        let usage = usage_of(grammar, &self.storage, &reductions);
        let spec = match tables {
            Tables::BottomUp(table) => Spec::bottom_up(grammar, table, usage),
            Tables::TopDown(table) => Spec::top_down(grammar, table, usage),
        };
        let machine = match (&spec.machine, tables) {
            (Machine::Lr(encoded), _) => self.bottom_up(encoded, &reductions),
            (Machine::Ll(program), Tables::TopDown(table)) => self.top_down(table, program, &reductions),
            (Machine::Ll(_), Tables::BottomUp(_)) => unreachable!("only a top-down table makes a program"),
        };
        (machine, recovery(&spec), spec.starts)
    }

    fn reduction_views(&self, reductions: &Reductions, reduced: &BitSet<RuleId>) -> Vec<Value> {
        let working = reduced.iter().filter(|&rule| !self.grammar.is_accept_rule(rule) && !reductions[rule].is_empty());
        working.map(|rule| self.stack_reduction_view(&reductions[rule])).collect()
    }

    fn bottom_up(&self, tables: &LrTables, reductions: &Reductions) -> Value {
        let (grammar, machine) = (self.grammar, &tables.automaton);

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
        record! {
            kind: "lr",
            numbers: vec![
                number("states", tables.states),
                number("first_blind_state", tables.first_blind_state),
                number("rules", tables.rules),
            ],
            matrices: vec![matrix("actions", &tables.actions), matrix("gotos", &tables.gotos)],
            lists: vec![
                list("lengths", &tables.lengths),
                list("heads", &tables.heads),
                list("awaited_starts", &tables.awaited_starts),
                list("awaited", &tables.awaited),
            ],
            arms: arms.collect::<Vec<_>>(),
            reductions: self.reduction_views(reductions, &machine.reduced),
            code: self.direct_lr_code(machine),
            discards: self.discards(machine),
        }
    }

    /// What recovery by rules has to pop with each state.
    fn discards(&self, machine: &lr::compact::CompactAutomaton) -> Vec<Value> {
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

    fn top_down(&self, table: &ll::Table, machine: &ll::program::Program, reductions: &Reductions) -> Value {
        let grammar = self.grammar;
        let is_descent = grammar.settings.parser == ParserKind::Descent;
        let is_noop = |rule: RuleId| reductions[rule].is_empty();
        let code = match is_descent {
            true => Some(self.descent(table, machine, &is_noop)),
            false => self.direct_ll_code(table, &machine.starts, &is_noop).map(Value::from),
        };
        record! {
            kind: if is_descent { "descent" } else { "ll" },
            numbers: vec![number("first_blind_nonterminal", machine.first_defaulted_row)],
            matrices: vec![matrix("predictions", &machine.predictions)],
            lists: vec![list("program", &machine.instructions)],
            reductions: if is_descent { Vec::new() } else { self.reduction_views(reductions, &machine.reduced) },
            code: code,
        }
    }
}
