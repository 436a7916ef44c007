//! Finds out what the C or C++ action of a flex rule means to the lexer: its token, and its next start condition.

mod effect;
mod lexemes;
mod macros;
mod names;
mod path;
mod statements;
mod variables;
mod verdict;
mod walk;

pub use effect::{Doubt, Effect, Finding, Keep, NextState, Outcome, Situation};

use grmgen::grammar::{Grammar, TokenId};
use lexemes::{Bracket, Lexeme, lex, nest};
use macros::{Expansion, Macros};
use names::Names;
use path::{Flow, Path};
use std::collections::HashMap;
use variables::StateVariables;
use verdict::Verdict;
use walk::{Function, Walk};

pub struct Analyser {
    names: Names,
    macros: Macros,
    functions: HashMap<String, Function>,
    keywords: Vec<(String, TokenId)>,
    variables: StateVariables,
}

impl Analyser {
    /// `code_sections` is the file's code outside actions. `states` starts with `INITIAL`.
    pub fn new(
        code_sections: &[&str],
        actions: &[&str],
        states: &[&str],
        grammar: &Grammar,
        token_prefix: &str,
    ) -> Self {
        let names = Names::new(states, grammar, token_prefix);
        let mut macros = Macros::default();
        let mut code = Vec::new();
        for lexeme in code_sections.iter().flat_map(|section| macros::live(lex(section))) {
            match lexeme {
                Lexeme::Directive(text) => macros.read(&text, |name| names.is_reserved(name)),
                _ => code.push(lexeme),
            }
        }
        let (functions, keywords, variables) = Default::default();
        let mut analyser = Self { names, macros, functions, keywords, variables };
        // flex runs this macro before the first match.
        code.extend(lex("; YY_USER_INIT;"));
        let code = nest(analyser.expand(&code).lexemes).0;
        analyser.read_definitions(&code);
        let actions = actions.iter().map(|action| nest(analyser.expand(&macros::live(lex(action))).lexemes).0);
        analyser.variables = StateVariables::find(&code, actions, &analyser.names);
        analyser
    }

    /// The pairs `{"word", TOKEN}` in the file's code.
    pub fn keyword_table(&self) -> Vec<(String, TokenId)> {
        self.keywords.clone()
    }

    /// What the file's register may hold at first: the variable that is only set to named start conditions, and that
    /// `BEGIN` is given. Empty if there is none.
    pub fn initial_register(&self) -> &[usize] {
        self.variables.register.as_ref().map_or(&[], |register| &register.initial_states)
    }

    pub fn analyse(&self, action: &str, situation: &Situation) -> Finding {
        let written = macros::conditions_as_statements(macros::live(lex(action)));
        let expansion = self.expand(&written);
        let size = action.len() / 8 + expansion.lexemes.len();
        let (code, is_sound) = nest(expansion.lexemes);
        let mut walk = Walk::new(&self.names, &self.functions, &self.variables, situation);
        if expansion.is_cut_short || !is_sound {
            walk.doubt(Doubt::TooComplex);
        }
        expansion.ambiguous.into_iter().for_each(|name| walk.doubt(Doubt::AmbiguousMacro(name)));
        let starts = match &self.variables.register {
            None => vec![Path::default()],
            Some(register) => {
                let states = if situation.register.is_empty() { &register.states } else { &situation.register };
                // Of equal outcomes the last is taken.
                states.iter().rev().map(|&state| Path { register: Some(state), ..Path::default() }).collect()
            }
        };
        let paths = walk.run(&statements::read(&code), starts);
        let exits = paths.iter().filter(|path| path.flow != Flow::Fatal).map(Path::exit).collect();
        let (needs, cost) = (walk.needs, walk.steps + size);
        Finding { effect: Verdict { names: &self.names }.effect(paths, &written, &code, walk), needs, exits, cost }
    }

    fn expand(&self, code: &[Lexeme]) -> Expansion {
        self.macros
            .expand(code, &|word| word == "return" || (self.names.is_reserved(word) && !word.starts_with("yyte")))
    }

    /// Finds functions and tables of keywords, also inside namespaces and classes.
    fn read_definitions(&mut self, code: &[Lexeme]) {
        for (position, lexeme) in code.iter().enumerate() {
            let Some(inner) = lexeme.inside(Bracket::Curly) else { continue };
            if let Some((name, parameters)) = function_head(&code[..position]) {
                let function = Function { parameters, body: statements::read(inner) };
                self.functions.entry(name.to_owned()).or_insert(function);
            }
            for entry in inner.windows(3) {
                if let [Lexeme::String(word), Lexeme::Mark(","), Lexeme::Word(name)] = entry {
                    self.keywords.extend(self.names.token(name).map(|token| (word.clone(), token)));
                }
            }
            self.read_definitions(inner);
        }
    }
}

/// The name and the parameters of the function whose body follows `before`.
fn function_head(before: &[Lexeme]) -> Option<(&str, Vec<String>)> {
    // Qualifiers may stand before the body, and in old C the declarations of the parameters.
    let is_between = |lexeme: &&Lexeme| matches!(lexeme, Lexeme::Word(_) | Lexeme::Mark("*" | "," | ";"));
    let between = before.iter().rev().take(40).take_while(is_between).count();
    let (head, between) = before.split_at(before.len() - between);
    let [.., Lexeme::Word(name), Lexeme::Group(Bracket::Round, list)] = head else { return None };
    let is_qualifier = |lexeme: &Lexeme| ["const", "noexcept", "override"].iter().any(|word| lexeme.is(word));
    let is_old_style = between.len() > 1 && between.last().is_some_and(|last| last.is(";"));
    let is_keyword = ["if", "while", "for", "switch", "catch"].contains(&name.as_str());
    let last_word = |code: &[Lexeme]| code.iter().rev().find_map(Lexeme::word).unwrap_or_default().to_owned();
    (!is_keyword && (is_old_style || between.iter().all(is_qualifier)))
        .then(|| (name.as_str(), list.split(|lexeme| lexeme.is(",")).map(last_word).collect()))
}
