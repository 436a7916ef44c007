//! The variables that `BEGIN` is given, by the last name in each. There are two customs:
//!
//! - A bookmark is set with `saved = YY_START`, so that `BEGIN(saved)` goes back. That is a stack.
//! - A register is only ever set to named start conditions. Which it holds can be traced through the rules.

use super::lexemes::{Bracket, Lexeme};
use super::names::Names;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
struct Uses {
    is_begun: bool,
    takes_current: bool,
    takes_other: bool,
    /// The start conditions that it is set to.
    states: BTreeSet<usize>,
    /// Those of them that it is set to outside the actions.
    initial_states: BTreeSet<usize>,
}

#[derive(Default)]
pub struct StateVariables {
    bookmarks: BTreeSet<String>,
    pub register: Option<Register>,
}

pub struct Register {
    name: String,
    pub initial_states: Vec<usize>,
    /// All that it can hold, the initial ones first.
    pub states: Vec<usize>,
}

impl StateVariables {
    pub fn find(code: &[Lexeme], actions: impl Iterator<Item = Vec<Lexeme>>, names: &Names) -> Self {
        let mut variables = BTreeMap::new();
        note(code, names, &mut variables);
        variables.values_mut().for_each(|uses| uses.initial_states.clone_from(&uses.states));
        actions.for_each(|action| note(&action, names, &mut variables));

        let mut found = Self::default();
        for (name, uses) in variables.into_iter().filter(|(_, uses)| uses.is_begun) {
            if uses.takes_current {
                found.bookmarks.insert(name);
            } else if !uses.takes_other && !uses.states.is_empty() && found.register.is_none() {
                // A variable that nothing sets is 0.
                let unset = uses.initial_states.is_empty().then_some(0);
                let initial_states: Vec<_> = uses.initial_states.iter().copied().chain(unset).collect();
                let later = uses.states.iter().filter(|state| !initial_states.contains(state));
                let states = initial_states.iter().chain(later).copied().collect();
                found.register = Some(Register { name, initial_states, states });
            }
        }
        found
    }

    pub fn is_bookmark(&self, name: &str) -> bool {
        self.bookmarks.contains(name)
    }

    pub fn is_register(&self, name: &str) -> bool {
        self.register.as_ref().is_some_and(|register| register.name == name)
    }
}

fn note(code: &[Lexeme], names: &Names, variables: &mut BTreeMap<String, Uses>) {
    for statement in code.split(|lexeme| lexeme.is(";") || lexeme.is(",")) {
        for (position, lexeme) in statement.iter().enumerate() {
            match (lexeme, &statement[position + 1..]) {
                (Lexeme::Group(_, inner), _) => note(inner, names, variables),
                (Lexeme::Word(word), argument) if word == "BEGIN" => {
                    if let Some(Lexeme::Word(name)) = bare(argument).last() {
                        variables.entry(name.clone()).or_default().is_begun = true;
                    }
                }
                (Lexeme::Word(name), [Lexeme::Mark("="), value @ ..]) => {
                    let uses = variables.entry(name.clone()).or_default();
                    match bare(value) {
                        [only] if only.is("YY_START") || only.is("YYSTATE") => uses.takes_current = true,
                        [Lexeme::Word(state)] if names.state(state).is_some() => uses.states.extend(names.state(state)),
                        _ => uses.takes_other = true,
                    }
                }
                _ => {}
            }
        }
    }
}

fn bare(mut code: &[Lexeme]) -> &[Lexeme] {
    while let [Lexeme::Group(Bracket::Round, inner)] = code {
        code = inner;
    }
    code
}
