//! Decides which routines become functions, loops, or rungs of a ladder. A routine goes by its leader here.

use std::rc::Rc;

use super::alternatives::{Alternative, Alternatives};
use super::levels::Routines;
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, CollectVec, ConcatMap, HashMap, IndexVec, Order, PushAll};
use crate::emit::Emitter;
use crate::emit::style::Style;
use crate::grammar::{Origin, RuleId, Symbol, TokenId};
use crate::ll::{Choices, ProcedureId, Role, Table};
use crate::syntax::identifiers::{Namespace, camel_case, snake_case};

/// What a routine does on some tokens, or on all others if there are none.
pub struct Branch {
    pub tokens: Vec<TokenId>,
    /// `None` for all levels.
    pub levels: Option<Vec<usize>>,
    /// `None` is a syntax error.
    pub alternative: Option<usize>,
}

pub struct Layout<'a> {
    pub table: &'a Table,
    pub alternatives: Alternatives,
    pub routines: Routines,
    pub branches: IndexVec<ProcedureId, Vec<Branch>>,
    /// The routines that jump to each other, and to this one. Empty if it is in no loop.
    pub cycles: IndexVec<ProcedureId, Vec<ProcedureId>>,
    /// Those that are written where they are used: parts of rules, and EBNF forms, that are used only once.
    pub inlined: BitSet<ProcedureId>,
    pub names: IndexVec<ProcedureId, String>,
    /// Its variant, in a loop that it shares.
    pub variants: IndexVec<ProcedureId, Rc<str>>,
    /// Left-recursive rules that each start with the one before, which is how levels of precedence are
    /// written. One function parses them in turn and returns at the level asked for, since handing a
    /// large value up through a call for each level stalls. Empty if the routine is in no ladder.
    pub ladders: IndexVec<ProcedureId, Vec<ProcedureId>>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(emitter: &Emitter, table: &'a Table, style: Style, is_noop: &dyn Fn(RuleId) -> bool) -> Self {
        let (count, alternatives) = (table.choices.len(), emitter.alternatives(table, is_noop));
        let routines = match style {
            Style::Readable => Routines::merged(table, &alternatives),
            Style::Plain => Routines::unmerged(table),
        };
        let mut namespace = Namespace::default();
        let names = table.form.names(emitter.grammar);
        let names: IndexVec<_, _> =
            names.iter().map(|name| namespace.claim(format!("parse_{}", snake_case(name)))).collect();
        let variant = |name: &String| namespace.claim(camel_case(name)).into();
        let mut layout = Self {
            branches: table.choices.ids().map(|id| branches(table, &alternatives, &routines, id)).collect(),
            cycles: IndexVec::filled(Vec::new(), count),
            inlined: BitSet::new(count),
            variants: names.iter().map(variant).collect(),
            ladders: IndexVec::filled(Vec::new(), count),
            table,
            alternatives,
            routines,
            names,
        };
        let jumps: Edges<ProcedureId> = table.choices.ids().map(|id| layout.jumps(id).collect_vec()).collect();
        for members in digraph::cycles(&jumps) {
            members.iter().for_each(|&member| layout.cycles[member].clone_from(&members));
        }
        // A rung names its type inside the function, where the enum `Next` of view 1 may hide the user's.
        if style == Style::Readable || !emitter.storage.stacks.iter().any(|stack| stack.ty.mentions("Next")) {
            layout.find_ladders(emitter);
        }
        layout.find_inlined(emitter);
        layout
    }

    /// The routine whose function has this procedure's code.
    pub fn function_of(&self, id: ProcedureId) -> ProcedureId {
        self.ladders[id].last().copied().unwrap_or(self.routines.leaders[id])
    }

    /// The alternative of each branch.
    fn chosen(&self, id: ProcedureId) -> impl Iterator<Item = &Alternative> {
        self.branches[id].iter().filter_map(move |branch| Some(&self.alternatives[id][branch.alternative?]))
    }

    fn jumps(&self, id: ProcedureId) -> impl Iterator<Item = ProcedureId> {
        self.chosen(id).filter_map(|alternative| Some(self.routines.leaders[alternative.jump?]))
    }

    fn calls(&self, id: ProcedureId) -> impl Iterator<Item = ProcedureId> {
        self.chosen(id).concat_map(|it| &it.items).filter_map(|item| Some(self.routines.leaders[item.callee()?]))
    }

    fn find_inlined(&mut self, emitter: &Emitter) {
        let (count, form) = (self.table.choices.len(), &self.table.form);
        let entries = || form.entries.iter().map(|&entry| self.routines.leaders[entry]);
        let mut uses = IndexVec::filled(0, count);
        entries().for_each(|entry| uses[entry] += 2);
        for id in digraph::reachable(count, entries(), |id| self.calls(id).chain(self.jumps(id))).iter() {
            let leaves_cycle = |callee: &ProcedureId| {
                self.cycles[id].first() != self.cycles[*callee].first() || self.cycles[id].is_empty()
            };
            self.calls(id).chain(self.jumps(id).filter(leaves_cycle)).for_each(|callee| uses[callee] += 1);
        }
        let is_part = |id: ProcedureId| {
            let procedure = &form.procedures[id];
            procedure.role != Role::Whole || emitter.grammar.nonterminals[procedure.output].origin != Origin::Written
        };
        self.inlined =
            BitSet::of(count, uses.ids().filter(|&id| uses[id] == 1 && is_part(id) && self.ladders[id].is_empty()));
    }

    /// The only alternative of a left-recursive rule, if that needs no lookahead to start.
    fn rung(&self, id: ProcedureId) -> Option<&Alternative> {
        let procedures = &self.table.form.procedures;
        let only = &self.alternatives[id][self.table.choices[id].only()?];
        let is_plain = procedures[id].role == Role::Whole
            && procedures[id].inputs.is_empty()
            && self.cycles[id].is_empty()
            && !self.routines.has_levels(id);
        (is_plain && procedures[only.jump?].role == Role::Tail).then_some(only)
    }

    fn find_ladders(&mut self, emitter: &Emitter) {
        let procedures = &self.table.form.procedures;
        let stacks = |id: ProcedureId| emitter.storage.stacks_of(Symbol::Nonterminal(procedures[id].output));
        let mut above = IndexVec::filled(None, procedures.len());
        let mut is_above = BitSet::new(procedures.len());
        for id in procedures.ids() {
            let first = self.rung(id).and_then(|only| only.items.first()?.callee());
            if let Some(below) = first.filter(|&below| self.rung(below).is_some() && stacks(below) == stacks(id))
                && above[below].is_none()
            {
                above[below] = Some(id);
                is_above.insert(id);
            }
        }
        for lowest in procedures.ids().filter(|&id| above[id].is_some() && !is_above.contains(id)) {
            let rungs = std::iter::successors(Some(lowest), |&id| above[id]).collect_vec();
            rungs.iter().for_each(|&id| self.ladders[id].clone_from(&rungs));
        }
    }
}

/// For a choice by several tokens. Each branch has its alternative's number in place of a level.
fn numbered_branches(choices: &Choices, count: usize) -> Vec<Branch> {
    let chosen = (0..count).filter(|&index| choices.can_choose(index)).map(Some);
    let rejects = choices.default.is_none() || choices.forbids_a_token();
    let branch = |alternative: Option<usize>| Branch {
        tokens: Vec::new(),
        levels: alternative.map(|index| vec![index]),
        alternative,
    };
    let mut branches = chosen.chain(rejects.then_some(None)).map(branch).collect_vec();
    branches.last_mut().into_iter().for_each(|last| last.levels = None);
    branches
}

/// In the order of the alternatives, and last the default. There are none for a procedure that leads no routine.
fn branches(table: &Table, alternatives: &Alternatives, routines: &Routines, leader: ProcedureId) -> Vec<Branch> {
    let members = &routines.members[leader];
    if members.is_empty() {
        return Vec::new();
    }
    if !table.choices[leader].deep.is_empty() {
        return numbered_branches(&table.choices[leader], alternatives[leader].len());
    }
    // Alternatives that were folded to the same items share a branch.
    let mut first_with = HashMap::new();
    let same = (0..alternatives[leader].len())
        .map(|index| {
            let jumps: Vec<_> = members.iter().map(|&member| alternatives[member][index].jump).collect_vec();
            *first_with.entry((&alternatives[leader][index].items, jumps)).or_insert(index)
        })
        .collect_vec();
    const REJECT: usize = usize::MAX;
    let mut cases = Vec::new();
    for &member in members {
        let listed = table.choices[member].listed.iter();
        cases.push_all(
            listed.map(|&(token, chosen)| (chosen.map_or(REJECT, |index| same[index]), token, routines.levels[member])),
        );
    }
    cases.order();
    let mut branches = Vec::<Branch>::new();
    for case in cases.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
        let (alternative, token) = (Some(case[0].0).filter(|&index| index != REJECT), case[0].1);
        let levels = (case.len() < members.len()).then(|| case.iter().map(|&(.., level)| level).collect_vec());
        let mut siblings = branches.iter_mut().rev().take_while(|branch| branch.alternative == alternative);
        match siblings.find(|branch| branch.levels == levels) {
            Some(branch) => branch.tokens.push(token),
            None => branches.push(Branch { tokens: vec![token], levels, alternative }),
        }
    }
    branches.push(Branch { tokens: Vec::new(), levels: None, alternative: table.choices[leader].default });
    branches
}
