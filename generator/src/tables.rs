//! Builds the numbers of the runtime's `Spec`. A generated parser has them as constants, and the
//! interpreter loads them, so both run the same automaton and repair errors alike.

use crate::base::{BitSet, CollectVec};
use crate::grammar::{Grammar, NonterminalId, Recovery, RuleId};
use crate::ll::program::Program;
use crate::lr::compact::CompactAutomaton;
use crate::pack::{Column, Matrix};
use crate::source::Span;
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
    /// If the parser splits.
    pub glr: Option<GlrTables>,
}

/// The runtime's `GlrTables`, as far as they do not depend on the generated code.
pub struct GlrTables {
    pub conflicts: Column,
    pub ranks: Column,
    pub mergers: Column,
    /// What the numbers of `mergers` stand for, from 1.
    pub functions: Vec<Merger>,
}

/// A `%merge` function, with the nonterminal whose values it joins.
pub struct Merger {
    pub function: String,
    pub span: Span,
    pub symbol: NonterminalId,
}

impl GlrTables {
    fn new(grammar: &Grammar, automaton: &CompactAutomaton) -> Self {
        let mut functions = Vec::<Merger>::new();
        let merger = |rule: RuleId| {
            let Some((function, span)) = grammar.production(rule).merge.clone() else { return 0 };
            let symbol = grammar.rules[rule].lhs;
            1 + functions.iter().position(|it| it.symbol == symbol && it.function == function).unwrap_or_else(|| {
                functions.push(Merger { function, span, symbol });
                functions.len() - 1
            })
        };
        let mergers = grammar.rule_ids().map(merger).collect();
        let ranks = grammar.rule_ids().map(|rule| grammar.production(rule).rank as usize).collect();
        Self { conflicts: automaton.conflict_column().0, ranks, mergers, functions }
    }
}

/// The runtime's `Spec` can gain no field, so the guide follows a column of bytes whose length is known.
fn with_guide(mut needs_text: Column, grammar: &Grammar) -> Column {
    needs_text.bytes.extend_from_slice(&grammar.guide);
    needs_text
}

impl Spec {
    pub fn bottom_up(grammar: &Grammar, table: &lr::Table, usage: Usage) -> Self {
        // A tree has a node for each rule, and recovery by rules must find the states that Bison's would.
        let splits = lr::compact::keeps_conflicts(grammar, table);
        let keeps_every_state = splits || grammar.settings.tree.is_some() || grammar.recovery() == Recovery::Rules;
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
            glr: splits.then(|| GlrTables::new(grammar, &automaton)),
            automaton,
        };
        let machine = Machine::Lr(Box::new(tables));
        Self { machine, starts, recovery: grammar.recovery(), needs_text: with_guide(usage.needs_text, grammar) }
    }

    pub fn top_down(grammar: &Grammar, table: &ll::Table, usage: Usage) -> Self {
        let can_omit = |rule| grammar.settings.tree.is_none() && usage.noop_rules.contains(rule);
        let program = ll::program::build(grammar, table, &can_omit);
        let starts = program.starts.clone();
        let machine = Machine::Ll(Box::new(program));
        Self { machine, starts, recovery: grammar.recovery(), needs_text: with_guide(usage.needs_text, grammar) }
    }
}
