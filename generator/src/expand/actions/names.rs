//! Looks up the symbols of a rule by name.

use std::cell::OnceCell;

use super::place::Operand;
use crate::base::HashMap;

/// The operands of a rule by name. The index is built on first use, as most actions need none.
pub struct Names<'a> {
    operands: &'a [Operand],
    index: OnceCell<HashMap<(Naming, &'a str), Vec<usize>>>,
}

/// How an operand comes by a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Naming {
    Binding,
    Symbol,
    Repeated,
    /// The symbol's own name, which its binding hides.
    Hidden,
}

impl<'a> Names<'a> {
    pub fn new(operands: &'a [Operand]) -> Self {
        Self { operands, index: OnceCell::new() }
    }

    pub fn find(&self, naming: Naming, name: &'a str) -> Option<&[usize]> {
        let index = self.index.get_or_init(|| {
            let mut index = HashMap::<_, Vec<_>>::new();
            for (position, operand) in self.operands.iter().enumerate() {
                let names = match operand.binding {
                    Some(_) => [(Naming::Binding, &operand.binding), (Naming::Hidden, &operand.name)],
                    None => [(Naming::Symbol, &operand.name), (Naming::Repeated, &operand.inner_name)],
                };
                for key in names.into_iter().filter_map(|(naming, name)| Some((naming, name.as_deref()?))) {
                    index.entry(key).or_default().push(position);
                }
            }
            index
        });
        index.get(&(naming, name)).map(Vec::as_slice)
    }

    /// The operands that `name` could mean. A binding goes before a symbol's own name.
    pub fn positions(&self, name: &'a str) -> &[usize] {
        let namings = [Naming::Binding, Naming::Symbol, Naming::Repeated];
        namings.into_iter().find_map(|naming| self.find(naming, name)).unwrap_or_default()
    }
}
