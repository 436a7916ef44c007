//! Merges the copies of a rule that precedence made into one routine with a `level`: precedence climbing.
//!
//! For `e : e '+' e | e '*' e | N`, the rewritten grammar has a copy of `e` for each place where an operand can stand:
//!
//! ```text
//! e       : N tail ;     tail  : '+' product tail  | '*' factor tail  | %empty ;
//! product : N tail2 ;    tail2 : '+' product tail2 | '*' factor tail2 | %empty ;   // never chooses '+'
//! factor  : N tail3 ;    tail3 : '+' product tail3 | '*' factor tail3 | %empty ;   // nor '*'
//! ```
//!
//! Each column is a *routine*: its members differ only in what they choose, and in which member of another routine
//! they end in. Each row is a *level*. So two functions do: `e(level)` ends in `tail(level)`, which takes `'+'` only at
//! level 0, and `'*'` up to level 1.

use super::alternatives::Alternatives;
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, CollectVec, HashMap, HashSet, IndexVec, Order};
use crate::ll::{ProcedureId, Table};

/// The first member of each procedure's routine, which stands for it.
type Leaders = IndexVec<ProcedureId, ProcedureId>;

pub struct Routines {
    pub leaders: Leaders,
    /// By leader, and in order of their levels.
    pub members: IndexVec<ProcedureId, Vec<ProcedureId>>,
    pub levels: IndexVec<ProcedureId, usize>,
}

impl Routines {
    /// Each procedure by itself.
    pub fn unmerged(table: &Table) -> Self {
        let ids = || table.choices.ids();
        let levels = ids().map(|_| 0).collect();
        Self { leaders: ids().collect(), members: ids().map(|id| vec![id]).collect(), levels }
    }

    pub fn merged(table: &Table, alternatives: &Alternatives) -> Self {
        let procedures = &table.form.procedures;
        let mut leaders = split(table, &|id| {
            let items = alternatives[id].iter().map(|it| (&it.items, it.jump.is_some())).collect_vec();
            // A choice by several tokens has no levels.
            let alone = (!table.choices[id].deep.is_empty()).then_some(id);
            (&procedures[id].inputs, procedures[id].output, table.choices[id].default, items, alone)
        });
        loop {
            leaders = refine(table, alternatives, leaders);
            let mut routines = Self::of(leaders);
            let torn = routines.number_levels(table, alternatives);
            if torn.is_empty() {
                return routines;
            }
            let old = routines.leaders;
            leaders = old.ids().map(|id| if torn.contains(old[id]) { id } else { old[id] }).collect();
        }
    }

    pub fn has_levels(&self, id: ProcedureId) -> bool {
        self.members[self.leaders[id]].len() > 1
    }

    /// Whether the members of a routine end this alternative in different procedures, each at its own level.
    pub fn passes_level(&self, alternatives: &Alternatives, leader: ProcedureId, index: usize) -> bool {
        self.members[leader].iter().any(|&member| alternatives[member][index].jump != alternatives[leader][index].jump)
    }

    fn of(leaders: Leaders) -> Self {
        let mut members = IndexVec::filled(Vec::new(), leaders.len());
        leaders.entries().for_each(|(id, &leader)| members[leader].push(id));
        Self { levels: IndexVec::filled(0, leaders.len()), leaders, members }
    }

    /// The level that takes the most tokens is 0. Returns the routines that would have two members at one level.
    fn number_levels(&mut self, table: &Table, alternatives: &Alternatives) -> BitSet<ProcedureId> {
        let count = self.leaders.len();
        // Procedures that have to be at the same level, and those that are numbered together.
        let (mut same_level, mut same_scale) = (Edges::filled(Vec::new(), count), Edges::filled(Vec::new(), count));
        let join = |edges: &mut Edges<ProcedureId>, one: ProcedureId, other: ProcedureId| {
            edges[one].push(other);
            edges[other].push(one);
        };
        for leader in self.leaders.ids().filter(|&id| self.members[id].len() > 1) {
            self.members[leader].iter().for_each(|&member| join(&mut same_scale, leader, member));
            for index in (0..alternatives[leader].len()).filter(|&index| self.passes_level(alternatives, leader, index))
            {
                for (member, target) in
                    self.members[leader].iter().filter_map(|&it| Some((it, alternatives[it][index].jump?)))
                {
                    join(&mut same_level, member, target);
                    join(&mut same_scale, member, target);
                }
            }
        }
        let mut level_of: Leaders = self.leaders.ids().collect();
        let mut taken = IndexVec::filled(0, count);
        for level in digraph::cycles(&same_level) {
            level.iter().for_each(|&id| level_of[id] = level[0]);
        }
        for (id, choices) in table.choices.entries() {
            taken[level_of[id]] += choices.listed.iter().filter(|(_, chosen)| chosen.is_some()).count();
        }
        for mut scale in digraph::cycles(&same_scale) {
            scale.order_by(|&id| (usize::MAX - taken[level_of[id]], level_of[id]));
            for (number, level) in scale.chunk_by(|&one, &other| level_of[one] == level_of[other]).enumerate() {
                level.iter().for_each(|&id| self.levels[id] = number);
            }
        }
        self.members.iter_mut().for_each(|members| members.order_by(|&id| self.levels[id]));
        let mut seen = HashSet::new();
        let twice = self.leaders.entries().filter(|&(id, &leader)| !seen.insert((leader, self.levels[id])));
        BitSet::of(count, twice.map(|(_, &leader)| leader))
    }
}

/// Groups the procedures that have the same key.
fn split<K: std::hash::Hash + Eq>(table: &Table, key: &dyn Fn(ProcedureId) -> K) -> Leaders {
    let mut first_with = HashMap::new();
    table.choices.ids().map(|id| *first_with.entry(key(id)).or_insert(id)).collect()
}

/// Splits the groups until the members of each end in the same groups.
fn refine(table: &Table, alternatives: &Alternatives, mut leaders: Leaders) -> Leaders {
    loop {
        let finer = split(table, &|id| {
            let targets = alternatives[id].iter().filter_map(|alternative| alternative.jump);
            [id].into_iter().chain(targets).map(|id| leaders[id]).collect_vec()
        });
        if finer.iter().eq(leaders.iter()) {
            return leaders;
        }
        leaders = finer;
    }
}
