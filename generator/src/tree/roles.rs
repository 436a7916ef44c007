//! Gives each part of an alternative the role that its nodes have in their parent.
//!
//! In `"for" NAME '=' expr ',' expr (',' expr)?[step]`, the nodes of the last part are in the field `step`. A typed
//! view also has to tell the other two `expr`s apart, even when recovery has lost the first. So the second has the
//! role "after one such part". Most parts come after none, and their nodes need no mark.

use super::kinds::{Kinds, add_once, parts};
use crate::base::{HashMap, IndexVec};
use crate::grammar::{Grammar, Outline, Part, ProductionId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Without a name, after so many such parts that could give one of its kinds.
    After(usize),
    /// All that an alternative has, and a variant of its rule's enum.
    Alone,
    Field(usize),
}

impl Role {
    /// The runtime's `Role`.
    pub fn code(self) -> usize {
        match self {
            Self::After(earlier) => 2 * earlier,
            Self::Alone => 1,
            Self::Field(number) => 2 * number + 3,
        }
    }
}

pub struct Field<'a> {
    pub name: &'a str,
    /// The kinds in its part that the name is not for.
    pub separators: Vec<usize>,
}

pub struct Roles<'a> {
    by_part: IndexVec<ProductionId, Vec<Role>>,
    pub fields: Vec<Field<'a>>,
    /// The first field with each name.
    by_name: HashMap<&'a str, usize>,
}

impl<'a> Roles<'a> {
    pub fn new(grammar: &'a Grammar, kinds: &Kinds) -> Self {
        let by_part = IndexVec::filled(Vec::new(), grammar.productions.len());
        let mut roles = Self { by_part, fields: Vec::new(), by_name: HashMap::new() };
        let is_typed = grammar.settings.tree.is_some_and(|tree| tree.is_typed);
        let (mut parts_so_far, mut seen) = (vec![0; kinds.count()], Vec::new());
        for (id, production) in grammar.productions.entries().filter(|(_, production)| production.is_visible()) {
            let kind = &kinds.named[kinds.of_productions[id] - kinds.first];
            let is_passed_on = !kind.passed_to.is_empty() && kinds.lone_rule(production).is_some();
            for part in parts(production) {
                let role = match &part.name {
                    Some(name) => Role::Field(roles.field(name, part, kinds)),
                    None if is_passed_on => Role::Alone,
                    None if !is_typed => Role::After(0),
                    None => {
                        let first = seen.len();
                        part.members.iter().for_each(|member| kinds.add_all_of(&member.child, &mut seen));
                        let earlier = seen[first..].iter().fold(0, |most, &kind| most.max(parts_so_far[kind]));
                        seen[first..].iter().for_each(|&kind| parts_so_far[kind] = earlier + 1);
                        Role::After(earlier)
                    }
                };
                roles.by_part[id].push(role);
            }
            seen.drain(..).for_each(|kind| parts_so_far[kind] = 0);
        }
        roles
    }

    fn field(&mut self, name: &'a str, part: &Part, kinds: &Kinds) -> usize {
        let (mut all, mut contents, mut separators) = (Vec::new(), Vec::new(), Vec::new());
        for member in &part.members {
            kinds.add_all_of(&member.child, if member.is_separator { &mut all } else { &mut contents });
        }
        all.iter().filter(|kind| !contents.contains(kind)).for_each(|&kind| add_once(&mut separators, kind));
        let first = *self.by_name.entry(name).or_insert(self.fields.len());
        let is_same = |&at: &usize| self.fields[at].name == name && self.fields[at].separators == separators;
        (first..self.fields.len()).find(is_same).unwrap_or_else(|| {
            self.fields.push(Field { name, separators });
            self.fields.len() - 1
        })
    }

    pub fn of(&self, grammar: &Grammar, production: ProductionId, operand: usize) -> Role {
        let (production, position) = match &grammar.productions[production].outline {
            Outline::Rest { host, positions } => (*host, positions.get(operand).copied()),
            _ => (production, Some(operand)),
        };
        position.and_then(|position| self.by_part[production].get(position)).copied().unwrap_or(Role::After(0))
    }

    /// Whether the runtime has room for each in 32 bits, beside a node's kind and one flag.
    pub fn fit(&self, kinds: &Kinds) -> bool {
        let room = (1 << 31) / kinds.count().next_power_of_two();
        self.by_part.iter().all(|roles| roles.iter().all(|role| role.code() < room))
    }
}
