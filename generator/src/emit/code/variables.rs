//! Local variables of generated code.

use std::rc::Rc;

use crate::base::{HashMap, HashSet};
use crate::syntax::rust;

/// What the templates' own code calls its arguments and variables.
const TEMPLATE_NAMES: [&str; 6] = ["reader", "depth", "start", "state", "states", "next"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// Tells it from the others of its function.
    pub number: usize,
    pub name: Rc<str>,
}

/// Names the variables of one function. A name is free again after its block, so that a new arm of a `match`
/// renames nothing in the others.
pub struct Variables<'a> {
    reserved: &'a HashSet<String>,
    in_scope: HashSet<Rc<str>>,
    /// By wish: how many of its names were tried.
    tried: HashMap<String, usize>,
    /// Each name in scope, with its wish and what `tried` was before.
    declared: Vec<(Rc<str>, String, usize)>,
    count: usize,
}

/// The variables that were in scope at some point.
#[derive(Clone, Copy)]
pub struct Scope(usize);

impl<'a> Variables<'a> {
    pub fn new(reserved: &'a HashSet<String>) -> Self {
        Self { reserved, in_scope: HashSet::new(), tried: HashMap::new(), declared: Vec::new(), count: 0 }
    }

    /// `expr`, or else `expr2` and so on.
    pub fn declare(&mut self, wish: &str) -> Variable {
        let wish = if rust::is_keyword(wish) { format!("{wish}_") } else { wish.to_owned() };
        let tried = self.tried.entry(wish.clone()).or_insert(0);
        let before = *tried;
        let name: Rc<str> = loop {
            *tried += 1;
            let name = if *tried == 1 { wish.clone() } else { format!("{wish}{tried}") };
            if !TEMPLATE_NAMES.contains(&&*name) && !self.reserved.contains(&name) && !self.in_scope.contains(&*name) {
                break name.into();
            }
        };
        self.in_scope.insert(name.clone());
        self.declared.push((name.clone(), wish, before));
        self.count += 1;
        Variable { number: self.count - 1, name }
    }

    pub fn scope(&self) -> Scope {
        Scope(self.declared.len())
    }

    /// Frees the names that were declared since then.
    pub fn restore(&mut self, scope: Scope) {
        for (name, wish, tried) in self.declared.drain(scope.0..).rev() {
            self.in_scope.remove(&name);
            self.tried.insert(wish, tried);
        }
    }
}
