//! The automaton that runs, as opposed to the one that is reported.
//!
//! States that can only reduce have no row. Reductions that only pass a value on are taken out of
//! the way, by merging the states that they lead through. Endless loops become syntax errors.
//! The runtime's `LrTables` gives the codes.
//!
//! Take `e : e '+' t | t` and `t : t '*' N | N`. The state after `t '*' N` can only reduce, so the shift
//! of that `N` names the rule in place of a row. If `e : t` runs no code, the state after a first `t` is
//! merged with the state after `e`. That row shifts both `'*'` and `'+'`, and `e : t` is never reduced.

use super::{Action, StateId, Table, splits, termination};
use crate::base::{BitSet, HashMap, Index, IndexVec, digraph};
use crate::base::{CollectVec, Order};
use crate::grammar::{Grammar, NonterminalId, ParserKind, RuleId, Symbol, TokenId};
use crate::pack::{self, Column, Matrix, Row};

pub struct CompactAutomaton {
    /// Each row's default move, and its others.
    pub rows: Vec<ActionRow>,
    /// For each nonterminal, the rows that have a goto on it, in order.
    pub goto_lists: IndexVec<NonterminalId, Vec<(usize, Target)>>,
    /// Rows from here on reduce by one rule whatever comes next.
    pub first_defaulted_row: usize,
    /// Where each start symbol begins.
    pub starts: Vec<Target>,
    /// The symbol that leads to each state. Merged states give that of their first member.
    pub symbols: Vec<Option<Symbol>>,
    /// The nonterminals after the dot in each row's kernel items. Panic mode may assume one.
    kernel_gotos: Vec<Vec<NonterminalId>>,
    /// The rules that can be reduced.
    pub reduced: BitSet<RuleId>,
    /// Under GLR: the moves of each cell that has several.
    pub splits: Vec<Vec<RowAction>>,
    rules: usize,
    tokens: usize,
}

pub type ActionRow = (RowAction, Vec<(TokenId, RowAction)>);

/// Where a shift or goto leads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    Row(usize),
    Reducing(RuleId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RowAction {
    Shift(Target),
    Reduce(RuleId),
    Error,
    /// All the moves of the split with that number.
    Split(usize),
}

struct Builder<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    listed: &'a IndexVec<StateId, Vec<(TokenId, Action)>>,
    /// The left-hand sides of the rules that each state could bypass.
    bypassed: IndexVec<StateId, Vec<NonterminalId>>,
    can_bypass: &'a dyn Fn(RuleId) -> bool,
    /// The states that each row stands for. The first is the one entered.
    rows: Vec<Vec<StateId>>,
    plain_rows: IndexVec<StateId, Option<usize>>,
    merged_rows: HashMap<Vec<StateId>, Option<usize>>,
    /// For a state that only passes a value on: the last state that it was entered from, and where that led.
    shortcuts: IndexVec<StateId, Option<(StateId, StateId)>>,
    /// How many more cells merged rows may take.
    allowance: usize,
}

/// `can_bypass` tells the rules of one symbol whose reduction may be left out.
pub fn build(grammar: &Grammar, table: &Table, can_bypass: &dyn Fn(RuleId) -> bool) -> CompactAutomaton {
    let conflicts = keeps_conflicts(grammar, table).then(|| splits::take_out(table));
    let table = conflicts.as_ref().map_or(table, |(rest, _)| rest);
    let terminating = termination::cut_loops(grammar, table);
    let table = terminating.as_ref().map_or(table, |terminating| &terminating.table);
    let states = &table.automaton.states;
    let listed: IndexVec<StateId, _> = states.ids().map(|state| table.listed_actions(state)).collect();
    // Bypassing after a token makes equal rows differ, which only a dense table can afford.
    let is_small = pack::is_dense(states.len(), grammar.tokens.len());
    let bypassed = states.iter().map(|state| {
        let may_bypass = is_small || state.symbol(grammar).is_some_and(|symbol| symbol.nonterminal().is_some());
        state
            .reductions
            .iter()
            .filter(|reduction| may_bypass && can_bypass(reduction.rule))
            .map(|reduction| grammar.rules[reduction.rule].lhs)
            .collect_vec()
    });
    let mut builder = Builder {
        grammar,
        table,
        bypassed: bypassed.collect(),
        allowance: (listed.iter().map(Vec::len).sum::<usize>() / 2).clamp(4_000, 40_000),
        listed: &listed,
        can_bypass,
        rows: Vec::new(),
        plain_rows: IndexVec::filled(None, states.len()),
        merged_rows: HashMap::new(),
        shortcuts: IndexVec::filled(None, states.len()),
    };
    let start_of = |selector: Option<TokenId>| {
        selector.and_then(|token| states[StateId::START].shift(token)).unwrap_or(StateId::START)
    };
    let starts = grammar.entries.iter().map(|entry| builder.plain(start_of(entry.selector))).collect_vec();

    let (mut moves, mut gotos, mut split_moves) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(members) = builder.rows.get(moves.len()).cloned() {
        for &member in &members {
            for &(nonterminal, to) in &states[member].gotos {
                gotos.push((nonterminal, moves.len(), builder.enter(member, to)));
            }
        }
        let (default, mut listed) = builder.moves(&members);
        if let Some((_, conflicts)) = &conflicts {
            let original = terminating.as_ref().map_or(members[0], |terminating| terminating.originals[members[0]]);
            for (token, actions) in conflicts[original].iter().map(|conflict| splits::actions(table, conflict)) {
                split_moves.push(actions.into_iter().map(|action| builder.translate(original, action)).collect());
                listed.retain(|&(other, _)| other != token);
                listed.insert(
                    listed.partition_point(|&(other, _)| other < token),
                    (token, RowAction::Split(split_moves.len() - 1)),
                );
            }
        }
        moves.push((default, listed));
    }
    defaulted_rows_last(&builder, &starts, moves, split_moves, &gotos)
}

/// Whether the parser splits anywhere. No rule may be bypassed then, since that would merge states.
pub fn keeps_conflicts(grammar: &Grammar, table: &Table) -> bool {
    grammar.settings.parser == ParserKind::Glr && !table.conflicts.is_empty()
}

impl Builder<'_> {
    /// The rule, if the state reduces by it whatever comes next.
    fn only_rule(&self, state: StateId) -> Option<RuleId> {
        let first = self.table.automaton.states[state].reductions.first()?.rule;
        if self.grammar.is_accept_rule(first) {
            Some(RuleId(0))
        } else {
            self.table.decisions[state].default.filter(|_| self.listed[state].is_empty())
        }
    }

    fn plain(&mut self, state: StateId) -> Target {
        if let Some(rule) = self.only_rule(state).filter(|&rule| !self.grammar.rules[rule].rhs.is_empty()) {
            return Target::Reducing(rule);
        }
        Target::Row(*self.plain_rows[state].get_or_insert_with(|| {
            self.rows.push(vec![state]);
            self.rows.len() - 1
        }))
    }

    fn enter(&mut self, from: StateId, mut state: StateId) -> Target {
        if self.bypassed[state].is_empty() {
            return self.plain(state);
        }
        let states = &self.table.automaton.states;
        let after = |nonterminal| {
            states[from].goto(nonterminal).expect("a rule of one symbol is reduced where it was predicted")
        };
        // Each link of a chain of such rules is entered in turn, and must not walk the rest again.
        let mut passed = Vec::new();
        while let Some(rule) = self.only_rule(state).filter(|&rule| (self.can_bypass)(rule)) {
            passed.push(state);
            let known = self.shortcuts[state].filter(|&(source, _)| source == from);
            state = known.map_or_else(|| after(self.grammar.rules[rule].lhs), |(_, end)| end);
        }
        passed.into_iter().for_each(|link| self.shortcuts[link] = Some((from, state)));
        if self.bypassed[state].is_empty() || self.only_rule(state).is_some() || self.allowance == 0 {
            return self.plain(state);
        }
        let others =
            digraph::reachable(states.len(), [state], |member| self.bypassed[member].iter().map(|&lhs| after(lhs)));
        let members = [state].into_iter().chain(others.iter().filter(|&member| member != state)).collect_vec();
        let row = *self.merged_rows.entry(members).or_insert_with_key(|members| {
            // One stack entry stands for all members, so they must not disagree on a goto.
            let mut seen = BitSet::new(self.grammar.nonterminals.len());
            members
                .iter()
                .flat_map(|&member| &states[member].gotos)
                .all(|&(nonterminal, _)| seen.insert(nonterminal))
                .then(|| {
                    let cells =
                        members.iter().map(|&member| 1 + self.listed[member].len() + states[member].gotos.len()).sum();
                    self.allowance = self.allowance.saturating_sub(cells);
                    self.rows.push(members.clone());
                    self.rows.len() - 1
                })
        });
        row.map_or_else(|| self.plain(state), Target::Row)
    }

    fn moves(&mut self, members: &[StateId]) -> ActionRow {
        let default = self.follow(members, None);
        if let [state] = *members {
            let listed = self.listed;
            let moves =
                listed[state].iter().map(|&(token, action)| (token, self.translate(state, action))).collect_vec();
            return (default, moves);
        }
        let tokens = BitSet::of(
            self.grammar.tokens.len(),
            members.iter().flat_map(|&member| &self.listed[member]).map(|&(token, _)| token),
        );
        (
            default,
            tokens
                .iter()
                .map(|token| (token, self.follow(members, Some(token))))
                .filter(|&(_, found)| found != default)
                .collect_vec(),
        )
    }

    /// The first move on `token` that is not a bypassed reduction.
    fn follow(&mut self, members: &[StateId], token: Option<TokenId>) -> RowAction {
        let mut state = members[0];
        loop {
            let action = token.map_or(self.table.default_action(state), |token| self.table.action(state, token));
            let next = match action {
                Action::Reduce(rule) if members.len() > 1 && (self.can_bypass)(rule) => {
                    let lhs = Some(Symbol::Nonterminal(self.grammar.rules[rule].lhs));
                    members.iter().find(|&&member| self.table.automaton.states[member].symbol(self.grammar) == lhs)
                }
                _ => None,
            };
            match next {
                Some(&next) => state = next,
                None => return self.translate(state, action),
            }
        }
    }

    fn kernel_gotos(&self, row: usize) -> Vec<NonterminalId> {
        let items = self.rows[row].iter().flat_map(|&member| &self.table.automaton.states[member].kernel);
        let mut kernel_gotos = items.filter_map(|item| item.next(self.grammar)?.nonterminal()).collect_vec();
        kernel_gotos.order();
        kernel_gotos.dedup();
        kernel_gotos
    }

    fn translate(&mut self, state: StateId, action: Action) -> RowAction {
        match action {
            Action::Shift(target) => RowAction::Shift(self.enter(state, target)),
            Action::Reduce(rule) => RowAction::Reduce(rule),
            Action::Error => RowAction::Error,
        }
    }
}

fn defaulted_rows_last(
    builder: &Builder,
    starts: &[Target],
    rows: Vec<ActionRow>,
    mut splits: Vec<Vec<RowAction>>,
    gotos: &[(NonterminalId, usize, Target)],
) -> CompactAutomaton {
    let grammar = builder.grammar;
    let is_defaulted = |moves: &ActionRow| matches!(moves, (RowAction::Reduce(_), listed) if listed.is_empty());
    let mut rows = rows.into_iter().enumerate().collect_vec();
    rows.order_by(|(_, moves)| is_defaulted(moves));
    let (order, mut rows): (Vec<usize>, Vec<ActionRow>) = rows.into_iter().unzip();
    let mut numbers = vec![0; rows.len()];
    order.iter().enumerate().for_each(|(number, &row)| numbers[row] = number);

    let mut reduced = BitSet::new(grammar.useful_rules);
    let renumber = |target, reduced: &mut BitSet<RuleId>| match target {
        Target::Row(row) => Target::Row(numbers[row]),
        Target::Reducing(rule) => {
            reduced.insert(rule);
            target
        }
    };
    let in_rows =
        rows.iter_mut().flat_map(|(default, listed)| listed.iter_mut().map(|(_, found)| found).chain([default]));
    for found in in_rows.chain(splits.iter_mut().flatten()) {
        match found {
            RowAction::Shift(target) => *target = renumber(*target, &mut reduced),
            RowAction::Reduce(rule) => _ = reduced.insert(*rule),
            RowAction::Error | RowAction::Split(_) => {}
        }
    }
    let mut goto_lists = IndexVec::filled(Vec::new(), grammar.useful_nonterminals);
    for &(nonterminal, row, target) in gotos {
        goto_lists[nonterminal].push((numbers[row], renumber(target, &mut reduced)));
    }
    goto_lists.iter_mut().for_each(|list| list.order());
    CompactAutomaton {
        first_defaulted_row: rows.partition_point(|moves| !is_defaulted(moves)),
        rows,
        goto_lists,
        starts: starts.iter().map(|&start| renumber(start, &mut reduced)).collect_vec(),
        symbols: order
            .iter()
            .map(|&row| builder.table.automaton.states[builder.rows[row][0]].symbol(grammar))
            .collect_vec(),
        kernel_gotos: order.iter().map(|&row| builder.kernel_gotos(row)).collect_vec(),
        reduced,
        splits,
        rules: grammar.useful_rules,
        tokens: grammar.tokens.len(),
    }
}

impl CompactAutomaton {
    pub fn state_code(&self, target: Target) -> usize {
        match target {
            Target::Row(row) => row,
            Target::Reducing(rule) => self.rows.len() + rule.index(),
        }
    }

    /// Where a nonterminal leads, if that is the same from everywhere.
    pub fn only_target(&self, nonterminal: NonterminalId) -> Option<Target> {
        let list = &self.goto_lists[nonterminal];
        list.first().map(|&(_, first)| first).filter(|&first| list.iter().all(|&(_, target)| target == first))
    }

    /// Where each row's kernel gotos start, and all of them.
    pub fn kernel_goto_columns(&self) -> (Column, Column) {
        let ends = self.kernel_gotos.iter().scan(0, |end, list| {
            *end += list.len();
            Some(*end)
        });
        ([0].into_iter().chain(ends).collect(), self.kernel_gotos.iter().flatten().map(|id| id.index()).collect())
    }

    /// `places` are those of the splits.
    fn action_code(&self, found: RowAction, places: &[usize]) -> u32 {
        let first_reduction = self.rows.len() + self.rules;
        (match found {
            RowAction::Shift(target) => self.state_code(target),
            RowAction::Reduce(rule) => first_reduction + rule.index(),
            RowAction::Error => first_reduction + self.rules,
            RowAction::Split(split) => first_reduction + self.rules + 1 + places[split],
        }) as u32
    }

    /// The runtime's `conflicts`, and each split's place there. Equal splits share one.
    pub fn conflict_column(&self) -> (Column, Vec<usize>) {
        let (mut codes, mut known) = (Vec::new(), HashMap::new());
        let place = |moves: &Vec<RowAction>| {
            let own: Vec<_> = moves.iter().map(|&found| self.action_code(found, &[])).collect();
            *known.entry(own).or_insert_with_key(|own| {
                codes.push(own.len() as u32);
                codes.extend(own);
                codes.len() - own.len() - 1
            })
        };
        let places = self.splits.iter().map(place).collect();
        (Column::of(&codes), places)
    }

    pub fn action_matrix(&self) -> Matrix {
        let (_, places) = self.conflict_column();
        let code = |found| self.action_code(found, &places);
        let row = |(default, listed): &ActionRow| Row {
            default: code(*default),
            cells: listed.iter().map(|&(token, found)| (token.0, code(found))).collect_vec(),
        };
        pack::matrix(&self.rows.iter().map(row).collect_vec(), self.tokens)
    }

    pub fn goto_matrix(&self) -> Matrix {
        let cells = self
            .goto_lists
            .iter()
            .map(|list| list.iter().map(|&(row, target)| (row as u32, self.state_code(target) as u32)).collect_vec());
        pack::matrix(&cells.map(Row::with_commonest_default).collect_vec(), self.rows.len())
    }
}
