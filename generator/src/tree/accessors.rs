//! Finds the accessors of one struct of the typed view. Each child of a valid node is reached by one at least.

use super::kinds::{Kind, Kinds, parts};
use super::roles::{Role, Roles};
use crate::base::Order;
use crate::grammar::{Grammar, Member};

/// Which children an accessor looks among.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Among<'a> {
    Field(&'a str),
    /// Those with the role `After`.
    After(usize),
    Unnamed,
}

pub struct Accessor<'a> {
    pub among: Among<'a>,
    /// The token or rule that it gives. `None` for a field that can be several.
    pub kind: Option<usize>,
    pub is_list: bool,
    /// For one that is `After`: how many such come before it for its kind.
    pub rank: usize,
}

/// Those of fields come first.
pub fn find<'a>(grammar: &'a Grammar, kinds: &Kinds, roles: &Roles, kind: &Kind) -> Vec<Accessor<'a>> {
    let mut found = Vec::<Accessor>::new();
    // The kind of each child outside fields, and its `After`, or none if it needs a list.
    let mut unnamed = Vec::<(usize, Option<usize>)>::new();
    for &id in &kind.productions {
        let parts = parts(&grammar.productions[id]);
        for (position, part) in parts.iter().enumerate() {
            let mut contents = Vec::new();
            for Member { child, is_repeated, is_separator } in &part.members {
                match roles.of(grammar, id, position) {
                    Role::After(earlier) => unnamed.push((kinds.of(child), Some(earlier).filter(|_| !is_repeated))),
                    _ if *is_separator => unnamed.push((kinds.of(child), None)),
                    _ => contents.push(kinds.of(child)),
                }
            }
            let Some(name) = part.name.as_ref().filter(|_| !contents.is_empty()) else { continue };
            let (among, kind) = (Among::Field(name), Some(contents[0]).filter(|_| contents.len() == 1));
            let is_repeated = part.members.iter().any(|member| member.is_repeated && !member.is_separator);
            let is_list = part.holds_several || is_repeated || parts[..position].iter().any(|it| it.name == part.name);
            match found.iter_mut().find(|known| known.among == among) {
                Some(known) => {
                    (known.kind, known.is_list) = (kind.filter(|_| known.kind == kind), known.is_list | is_list)
                }
                None => found.push(Accessor { among, kind, is_list, rank: 0 }),
            }
        }
    }
    unnamed.order_by(|&(kind, earlier)| (kind, earlier.map_or(0, |earlier| earlier + 1)));
    unnamed.dedup();
    for (kind, earlier) in unnamed {
        let previous = found.last().filter(|last| last.kind == Some(kind) && !matches!(last.among, Among::Field(_)));
        if previous.is_none_or(|previous| !previous.is_list) {
            let (among, rank) = (earlier.map_or(Among::Unnamed, Among::After), previous.map_or(0, |it| it.rank + 1));
            found.push(Accessor { among, kind: Some(kind), is_list: earlier.is_none(), rank });
        }
    }
    found
}
