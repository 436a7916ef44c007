//! Finds out what the C or C++ action of a flex rule means to the lexer: its token, and its next start condition.

mod effect;
mod lexemes;
mod macros;
mod names;
mod path;
mod statements;
mod walk;

pub use effect::{Doubt, Effect, Keep, Outcome};

use grmgen::grammar::{Grammar, TokenId};
use lexemes::{Bracket, INVALID_TOKEN, Lexeme, leaves, lex, nest};
use macros::{Expansion, Macros};
use names::{Names, sounds_like_error};
use path::{Flow, Path, Value};
use std::collections::HashMap;
use walk::{Function, Walk};

pub struct Analyser {
    names: Names,
    macros: Macros,
    functions: HashMap<String, Function>,
    keywords: Vec<(String, TokenId)>,
}

impl Analyser {
    /// `code_sections` is the file's code outside actions. `states` starts with `INITIAL`.
    pub fn new(code_sections: &[&str], states: &[&str], grammar: &Grammar, token_prefix: &str) -> Self {
        let names = Names::new(states, grammar, token_prefix);
        let mut macros = Macros::default();
        let mut code = Vec::new();
        for lexeme in code_sections.iter().flat_map(|section| macros::live(lex(section))) {
            match lexeme {
                Lexeme::Directive(text) => macros.read(&text, |name| names.is_reserved(name)),
                _ => code.push(lexeme),
            }
        }
        let mut analyser = Self { names, macros, functions: HashMap::new(), keywords: Vec::new() };
        analyser.read_definitions(&nest(analyser.expand(&code).lexemes).0);
        analyser
    }

    /// The pairs `{"word", TOKEN}` in the file's code.
    pub fn keyword_table(&self) -> Vec<(String, TokenId)> {
        self.keywords.clone()
    }

    pub fn analyse(&self, action: &str) -> Effect {
        let written = macros::conditions_as_statements(macros::live(lex(action)));
        let expansion = self.expand(&written);
        let (code, is_sound) = nest(expansion.lexemes);
        let mut walk = Walk::new(&self.names, &self.functions);
        if expansion.is_cut_short || !is_sound {
            walk.doubt(Doubt::TooComplex);
        }
        expansion.ambiguous.into_iter().for_each(|name| walk.doubt(Doubt::AmbiguousMacro(name)));
        let mut paths = walk.run(&statements::read(&code), vec![Path::default()]);
        if paths.iter().any(|path| path.flow != Flow::Fatal) {
            paths.retain(|path| path.flow != Flow::Fatal);
        }
        let always_reports = paths.iter().all(|path| path.error.is_some());
        let outcomes: Vec<_> = paths.iter().map(|path| self.outcome(path, always_reports, &code, &mut walk)).collect();

        let own_tokens = self.tokens_in(&written);
        let likeliest = (0..paths.len()).max_by_key(|&path| self.likelihood(&outcomes[path], &own_tokens));
        let likeliest = likeliest.unwrap_or_default();
        let mut choices: Vec<_> = Vec::new();
        for choice in outcomes.iter().map(|outcome| self.described(outcome)) {
            if !choices.contains(&choice) {
                choices.push(choice);
            }
        }
        if choices.len() > 1 {
            walk.doubt(Doubt::ChoosesToken(choices));
        }
        let Path { states, keep, .. } = &paths[likeliest];
        if paths.iter().any(|path| path.states != *states) {
            walk.doubt(Doubt::ChoosesState);
        } else if states.pops > 1 || states.pushes.len() > 1 {
            walk.doubt(Doubt::SeveralStates);
        }
        if paths.iter().any(|path| path.keep != *keep) {
            walk.doubt(Doubt::ChoosesLength);
        }
        Effect {
            outcome: outcomes[likeliest].clone(),
            pop: states.pops > 0 && states.pushes.len() < 2,
            push: states.pushes.last().copied(),
            keep: *keep,
            has_other_code: walk.has_other_code,
            doubts: walk.doubts,
        }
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

    fn tokens_in(&self, code: &[Lexeme]) -> Vec<TokenId> {
        let words = leaves(code).filter_map(Lexeme::word);
        let tokens = words.filter_map(|word| self.names.token(word).or(self.names.made_token(word)));
        tokens.filter(|&token| token > TokenId::UNDEFINED).collect()
    }

    fn outcome(&self, path: &Path, always_reports: bool, code: &[Lexeme], walk: &mut Walk) -> Outcome {
        let invalid = || Outcome::Invalid(path.error.clone().unwrap_or_else(|| INVALID_TOKEN.to_owned()));
        let of_token = |token| match token {
            TokenId::END if path.error.is_none() => Outcome::End,
            TokenId::END | TokenId::ERROR | TokenId::UNDEFINED => invalid(),
            _ => Outcome::Token(token),
        };
        let unknown = match &path.flow {
            Flow::Fatal => return invalid(),
            Flow::Next | Flow::Break | Flow::Continue => {
                let Some(name) = &path.last_macro else {
                    return if always_reports { invalid() } else { Outcome::Skip };
                };
                walk.doubt(Doubt::UnknownMacro(name.clone()));
                return self.tokens_in(code).last().map_or(Outcome::Skip, |&token| Outcome::Token(token));
            }
            Flow::Return(Value::Token(token)) => return of_token(*token),
            Flow::Return(Value::FirstByte) => return Outcome::FirstByte,
            Flow::Return(Value::Number(..=0)) => return of_token(TokenId::END),
            Flow::Return(Value::Number(code)) => match self.names.token_with_code(*code) {
                Some(token) => return of_token(token),
                // Bison's parser takes a character that the grammar lacks as an invalid token.
                None if (9..=255).contains(code) => return invalid(),
                None => code.to_string(),
            },
            Flow::Return(Value::Unknown(code) | Value::Stored(code)) => code.clone(),
            Flow::Return(_) => "…".to_owned(),
        };
        let is_constant = !unknown.contains(|character: char| character.is_lowercase() || character == '(');
        walk.doubt(Doubt::UnknownToken(unknown));
        match self.tokens_in(code).last().copied().or(self.names.identifier.filter(|_| !is_constant)) {
            Some(token) if path.error.is_none() => Outcome::Token(token),
            _ => invalid(),
        }
    }

    /// Orders the outcomes of an action that has several. Of equals the last is taken: it is what is left when no
    /// special case applies.
    fn likelihood(&self, outcome: &Outcome, own_tokens: &[TokenId]) -> (u8, bool, bool) {
        match *outcome {
            Outcome::Token(token) if sounds_like_error(self.names.written(token)) => (1, false, false),
            Outcome::Token(token) => (4, own_tokens.contains(&token), Some(token) == self.names.identifier),
            Outcome::FirstByte => (4, true, false),
            Outcome::Skip => (3, false, false),
            Outcome::End => (2, false, false),
            Outcome::Invalid(_) => (0, false, false),
        }
    }

    fn described(&self, outcome: &Outcome) -> String {
        match outcome {
            Outcome::Token(token) => self.names.written(*token),
            Outcome::FirstByte => "its first character",
            Outcome::Skip => "no token",
            Outcome::End => "the end of input",
            Outcome::Invalid(_) => "an error",
        }
        .to_owned()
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
