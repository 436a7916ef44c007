//! Builds the numbers of the runtime's `Spec`. A generated parser has them as constants, and the
//! interpreter loads them, so both run the same automaton and repair errors alike.

use crate::base::{BitSet, CollectVec};
use crate::grammar::{Grammar, Recovery, RuleId};
use crate::ll::program::Program;
use crate::lr::compact::CompactAutomaton;
use crate::pack::{Column, Matrix};
use crate::{ll, lr};

/// What the tables have to know about the code that runs with them.
pub struct Usage {
    /// The rules whose reduction runs no code. The tables may leave these reductions out.
    pub noop_rules: BitSet<RuleId>,
    /// By token: 1 if an action reads its value, and a repair that inserts it cannot make one.
    pub needs_text: Column,
}

/// The runtime's `Spec` without the names of tokens. Fields are named as they are there.
pub struct Spec {
    pub machine: Machine,
    /// The state code or place where each start symbol begins.
    pub starts: Vec<usize>,
    pub recovery: Recovery,
    pub needs_text: Column,
}

/// The runtime's `Machine`.
pub enum Machine {
    Lr(Box<LrTables>),
    Ll(Box<Program>),
}

/// The runtime's `LrTables`, and the automaton that they encode.
pub struct LrTables {
    pub automaton: CompactAutomaton,
    pub states: usize,
    pub first_blind_state: usize,
    pub rules: usize,
    pub actions: Matrix,
    pub gotos: Matrix,
    pub lengths: Column,
    pub heads: Column,
    pub awaited_starts: Column,
    pub awaited: Column,
}

impl Spec {
    pub fn bottom_up(grammar: &Grammar, table: &lr::Table, usage: Usage) -> Self {
        // A tree has a node for each rule, and recovery by rules must find the states that Bison's would.
        let keeps_every_state = grammar.settings.tree || grammar.recovery() == Recovery::Rules;
        let can_bypass =
            |rule: RuleId| !keeps_every_state && grammar.rules[rule].rhs.len() == 1 && usage.noop_rules.contains(rule);
        let automaton = lr::compact::build(grammar, table, &can_bypass);
        let starts = automaton.starts.iter().map(|&start| automaton.state_code(start)).collect_vec();
        let (awaited_starts, awaited) = automaton.kernel_goto_columns();
        let tables = LrTables {
            states: automaton.rows.len(),
            first_blind_state: automaton.first_defaulted_row,
            rules: grammar.useful_rules,
            actions: automaton.action_matrix(),
            gotos: automaton.goto_matrix(),
            lengths: grammar.rule_ids().map(|rule| grammar.rules[rule].rhs.len()).collect(),
            heads: grammar.rule_ids().map(|rule| grammar.rules[rule].lhs.0 as usize).collect(),
            awaited_starts,
            awaited,
            automaton,
        };
        let machine = Machine::Lr(Box::new(tables));
        Self { machine, starts, recovery: grammar.recovery(), needs_text: usage.needs_text }
    }

    pub fn top_down(grammar: &Grammar, table: &ll::Table, usage: Usage) -> Self {
        let can_omit = |rule| !grammar.settings.tree && usage.noop_rules.contains(rule);
        let program = ll::program::build(grammar, table, &can_omit);
        let starts = program.starts.clone();
        let machine = Machine::Ll(Box::new(program));
        Self { machine, starts, recovery: grammar.recovery(), needs_text: usage.needs_text }
    }
}
