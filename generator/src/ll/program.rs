//! A table as the program that the runtime's `LlTables` describes.
//!
//! `list : N list | %empty` becomes `match N, jump list` for the first alternative, if its rule has no
//! work. The call is the last item, so it pushes no place to return to. The empty alternative is the
//! `return` at place 1, which all empty alternatives share. A token that does not settle a choice predicts a fork.

use super::{Decision, Item, ProcedureId, Table};
use crate::base::{BitSet, Index, IndexVec, PushAll};
use crate::base::{CollectVec, Order};
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::pack::{self, Column, Matrix, Row};

pub struct Program {
    pub instructions: Column,
    /// Rows from here on have one choice whatever comes next.
    pub first_defaulted_row: usize,
    pub predictions: Matrix,
    /// The place of each start symbol.
    pub starts: Vec<usize>,
    /// The rules that have markers in the program.
    pub reduced: BitSet<RuleId>,
}

const MATCH: u32 = 0;
const CALL: u32 = 1;
const JUMP: u32 = 2;
const OTHER: u32 = 3;

const REJECT: u32 = 0;
const RETURN: u32 = 1;
const ACCEPT: u32 = 2;
const FIRST_RULE: u32 = 3;

fn instruction(operation: u32, operand: u32) -> u32 {
    operand * 4 + operation
}

/// The place of a new fork. `branches` has each token before its place.
fn add_fork(program: &mut Vec<u32>, tokens: &[u32], alternatives: &[u32], default: u32, branches: &[u32]) -> u32 {
    let place = program.len() as u32;
    let counts = [tokens.len(), alternatives.len(), branches.len() / 2].map(|count| count as u32);
    program.push_all([&[instruction(OTHER, REJECT), default], &counts[..], tokens, alternatives, branches].concat());
    place
}

/// The place of a decision that comes after these tokens. `places` are those of the alternatives, and `empty` is that of
/// the one that can be empty.
fn add_forks(program: &mut Vec<u32>, decision: &Decision, tokens: &[u32], places: &[u32], empty: u32) -> u32 {
    let default = places[decision.default()];
    let Decision::Look { alternatives, .. } = decision else { return default };
    let mut branches = Vec::new();
    for (token, next) in decision.listed() {
        branches.push_all([token.0, add_forks(program, next, &[tokens, &[token.0]].concat(), places, empty)]);
    }
    // The runtime tries them in order, and trying an empty one can unwind the whole stack.
    let mut left = alternatives.iter().map(|&index| places[index]).collect_vec();
    left.order_by(|&place| place == empty);
    add_fork(program, tokens, &left, default, &branches)
}

/// The procedure of each row.
pub fn row_order(table: &Table) -> Vec<ProcedureId> {
    let mut procedures: Vec<ProcedureId> = table.choices.ids().collect_vec();
    procedures.order_by(|&id| table.choices[id].is_defaulted());
    procedures
}

/// Markers of the rules that `is_noop` tells are left out.
pub fn build(grammar: &Grammar, table: &Table, is_noop: &dyn Fn(RuleId) -> bool) -> Program {
    let procedures = row_order(table);
    let mut numbers = IndexVec::filled(0, procedures.len());
    procedures.iter().zip(0..).for_each(|(&id, number)| numbers[id] = number);

    // An instruction's operand and its place are the same number for these two.
    let mut program = vec![instruction(OTHER, REJECT), instruction(OTHER, RETURN)];
    let mut starts = Vec::new();
    for &entry in &table.form.entries {
        starts.push(program.len());
        program.push_all([
            instruction(CALL, numbers[entry]),
            instruction(MATCH, TokenId::END.0),
            instruction(OTHER, ACCEPT),
        ]);
    }
    let mut reduced = BitSet::new(grammar.useful_rules);
    let mut rows = Vec::new();
    for &id in &procedures {
        let alternatives = &table.form.procedures[id].alternatives;
        let mut places = vec![None; alternatives.len()];
        let mut place_of = |choice: Option<usize>| {
            let Some(index) = choice else { return REJECT };
            *places[index].get_or_insert_with(|| {
                let items = alternatives[index]
                    .iter()
                    .enumerate()
                    .filter(|(_, item)| !item.rule().is_some_and(is_noop))
                    .collect_vec();
                let start = program.len() as u32;
                for &(position, &item) in &items {
                    program.push(match item {
                        Item::Token(token) => instruction(MATCH, token.0),
                        Item::Call(callee) if position == items[items.len() - 1].0 => {
                            instruction(JUMP, numbers[callee])
                        }
                        Item::Call(callee) => instruction(CALL, numbers[callee]),
                        Item::Reduce(rule) => {
                            reduced.insert(rule);
                            instruction(OTHER, FIRST_RULE + rule.index() as u32)
                        }
                    });
                }
                match items.last() {
                    None => return RETURN,
                    Some((_, Item::Call(_))) => {}
                    Some(_) => program.push(instruction(OTHER, RETURN)),
                }
                start
            })
        };
        let choices = &table.choices[id];
        let default = place_of(choices.default);
        let mut cells = choices.listed.iter().map(|&(token, choice)| (token.0, place_of(choice))).collect_vec();
        if !choices.deep.is_empty() {
            let places = (0..alternatives.len()).map(|index| place_of(Some(index))).collect_vec();
            for (token, decision) in &choices.deep {
                let next = add_forks(&mut program, decision, &[token.0], &places, default);
                cells.push((token.0, add_fork(&mut program, &[], &[], REJECT, &[token.0, next])));
            }
            cells.order();
        }
        rows.push(Row { default, cells });
    }
    Program {
        instructions: Column::of(&program),
        first_defaulted_row: procedures.partition_point(|&id| !table.choices[id].is_defaulted()),
        predictions: pack::matrix(&rows, grammar.tokens.len()),
        starts,
        reduced,
    }
}
