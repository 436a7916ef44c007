//! The automaton, as tables and as the `match` on the rule.

use tera::Value;

use super::code::State;
use super::columns::{list, matrix, number};
use super::engine::StackReduction;
use super::names::Names;
use super::record::record;
use super::storage::{SPAN_FIELD, Storage};
use super::style::Style;
use super::{Emitter, Tables};
use crate::base::{BitSet, CollectVec, HashMap, IndexVec, SortedMap};
use crate::grammar::{Grammar, ParserKind, Recovery, RuleId, Sets, Symbol};
use crate::ll;
use crate::lr::compact::CompactAutomaton;
use crate::tables::{LrTables, Machine, Spec, Usage};

type Reductions = IndexVec<RuleId, StackReduction>;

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

pub(super) struct Views {
    pub machine: Value,
    /// `unstable.machine`.
    pub details: Value,
    pub recovery: Value,
    /// The start of each entry.
    pub starts: Vec<usize>,
}

impl Emitter<'_> {
    pub(super) fn machine(&self, tables: Tables) -> Views {
        let grammar = self.grammar;
        let reductions: Reductions = grammar.rule_ids().map(|rule| self.stack_reduction(rule)).collect();
        let usage = usage_of(grammar, &self.storage, &reductions);
        let spec = match tables {
            Tables::BottomUp(table) => Spec::bottom_up(grammar, table, usage),
            Tables::TopDown(table) => Spec::top_down(grammar, table, usage),
        };
        let (machine, details) = match (&spec.machine, tables) {
            (Machine::Lr(encoded), _) => self.bottom_up(encoded, &reductions),
            (Machine::Ll(program), Tables::TopDown(table)) => self.top_down(table, program, &reductions),
            (Machine::Ll(_), Tables::BottomUp(_)) => unreachable!("only a top-down table makes a program"),
        };
        Views { machine, details, recovery: recovery(&spec), starts: spec.starts }
    }

    /// The reductions as view 1 has them, and as the built-in templates take them.
    fn reduction_views(&self, reductions: &Reductions, reduced: &BitSet<RuleId>) -> (Vec<Value>, Vec<Value>) {
        let working = || {
            let rules = reduced.iter().filter(|&rule| !self.grammar.is_accept_rule(rule));
            rules.map(|rule| &reductions[rule]).filter(|reduction| !reduction.is_empty())
        };
        let stable = working().filter(|_| self.has_own_templates).map(|it| self.stack_reduction_view(it));
        (stable.collect_vec(), working().map(|reduction| self.print_reduction(reduction)).collect_vec())
    }

    /// The same for direct code.
    fn direct_views(&self, states: Option<Vec<State>>) -> (Option<Value>, Option<Value>) {
        let stable = states.as_ref().filter(|_| self.has_own_templates).map(|states| self.view1_states(states).into());
        (stable, states.map(|states| self.print_states(&states).into()))
    }

    /// The same for the arms of the `match` on the rule.
    fn arms(&self, machine: &CompactAutomaton, reductions: &Reductions) -> (Vec<Value>, Vec<Value>) {
        let grammar = self.grammar;
        // Rules with no work and the same effect on the stack share an arm.
        let (mut arms, mut shared) = (Vec::<Vec<RuleId>>::new(), HashMap::new());
        for rule in machine.reduced.iter().filter(|&rule| !grammar.is_accept_rule(rule)) {
            let effect = (grammar.rules[rule].lhs, grammar.rules[rule].rhs.len());
            let at = if reductions[rule].is_empty() { *shared.entry(effect).or_insert(arms.len()) } else { arms.len() };
            arms.resize(arms.len().max(at + 1), Vec::new());
            arms[at].push(rule);
        }
        let (mut stable, mut named) = (Vec::new(), Vec::new());
        for rules in arms {
            let (rule, reduction) = (&grammar.rules[rules[0]], &reductions[rules[0]]);
            let numbers = Value::from(rules.iter().map(|rule| rule.0).collect_vec());
            let target = machine.only_target(rule.lhs).map(|target| machine.state_code(target));
            if self.has_own_templates {
                stable.push(record! {
                    rules: numbers.clone(),
                    has_work: !reduction.is_empty(),
                    is_fallible: reduction.is_fallible,
                    length: rule.rhs.len(),
                    nonterminal: rule.lhs.0,
                    target: target,
                });
            }
            named.push(record! {
                rules: numbers,
                head: self.names.words.of(Symbol::Nonterminal(rule.lhs)),
                function: (!reduction.is_empty()).then(|| self.reduction_function(rules[0])),
                is_fallible: reduction.is_fallible,
                length: rule.rhs.len(),
                nonterminal: rule.lhs.0,
                target: target,
            });
        }
        (stable, named)
    }

    /// `machine` and `unstable.machine`.
    fn bottom_up(&self, tables: &LrTables, reductions: &Reductions) -> (Value, Value) {
        let machine = &tables.automaton;
        let (arms, named_arms) = self.arms(machine, reductions);
        let (reductions, printed_reductions) = self.reduction_views(reductions, &machine.reduced);
        let (code, printed_code) = self.direct_views(self.direct_lr_code(machine));
        let details = record! {
            arms: named_arms,
            reductions: printed_reductions,
            is_code: printed_code.is_some(),
            code: printed_code,
            goto_rows: self.goto_rows(machine),
            glr: tables.glr.as_ref().map(|glr| self.glr(tables, glr)),
        };
        let view = record! {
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
            arms: arms,
            reductions: reductions,
            code: code,
            discards: self.discards(machine),
        };
        (view, details)
    }

    /// What recovery by rules has to pop with each state.
    fn discards(&self, machine: &CompactAutomaton) -> Vec<Value> {
        if self.grammar.recovery() != Recovery::Rules {
            return Vec::new();
        }
        let mut states_by_storage = SortedMap::<_, Vec<usize>>::default();
        for (state, symbol) in machine.symbols.iter().enumerate() {
            let stored = symbol
                .map(|symbol| (self.storage.field_of(symbol), self.storage.is_spanned(symbol).then_some(SPAN_FIELD)));
            if let Some(stored) = stored.filter(|stored| *stored != (None, None)) {
                states_by_storage.get_or_default(stored).push(state);
            }
        }
        states_by_storage
            .into_entries()
            .into_iter()
            .map(|((stack, span_stack), states)| record! { states: states, stack: stack, span_stack: span_stack })
            .collect_vec()
    }

    fn top_down(&self, table: &ll::Table, program: &ll::program::Program, reductions: &Reductions) -> (Value, Value) {
        let is_descent = self.grammar.settings.parser == ParserKind::Descent;
        let is_noop = |rule: RuleId| reductions[rule].is_empty();
        let descent = |style, is_needed: bool| is_needed.then(|| self.descent(table, &program.starts, style, &is_noop));
        let (code, printed_code) = match is_descent {
            true => {
                (descent(Style::Plain, self.has_own_templates), descent(Style::Readable, self.style == Style::Readable))
            }
            false if table.lookahead() > 1 => (None, None),
            false => self.direct_views(self.direct_ll_code(table, &program.starts, &is_noop)),
        };
        let (reductions, printed_reductions) =
            if is_descent { Default::default() } else { self.reduction_views(reductions, &program.reduced) };
        let details = record! {
            reductions: printed_reductions,
            looks_ahead: table.lookahead() > 1,
            is_code: is_descent || printed_code.is_some(),
            code: printed_code,
        };
        let view = record! {
            kind: if is_descent { "descent" } else { "ll" },
            numbers: vec![number("first_blind_nonterminal", program.first_defaulted_row)],
            matrices: vec![matrix("predictions", &program.predictions)],
            lists: vec![list("program", &program.instructions)],
            reductions: reductions,
            code: code,
        };
        (view, details)
    }
}
