//! The file's own `#define`s, and as much of the preprocessor as actions need.

use super::lexemes::{Lexeme, MAX_DEPTH, is_word_character, lex, spelled};
use std::collections::HashMap;

/// How many lexemes the macros of one piece of code may add to it, beyond a few for each of its own.
const MAX_GROWTH: usize = 20_000;

#[derive(PartialEq)]
struct Macro {
    parameters: Option<Vec<String>>,
    body: Vec<Lexeme>,
}

#[derive(Default)]
pub struct Macros {
    /// Several for one name if `#if` chooses among them.
    definitions: HashMap<String, Vec<Macro>>,
}

#[derive(Default)]
pub struct Expansion {
    pub lexemes: Vec<Lexeme>,
    pub is_cut_short: bool,
    /// Macros that were used, and that have other definitions which mean something else to the lexer.
    pub ambiguous: Vec<String>,
    room: usize,
}

/// A directive's name and the rest of it.
fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(|character| !is_word_character(character)).unwrap_or(text.len()))
}

/// Leaves out what stands under `#if 0`.
pub fn live(lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
    let mut dead_depth = 0usize;
    let keep = |lexeme: Lexeme| {
        let (name, rest) = if let Lexeme::Directive(text) = &lexeme { split_name(text) } else { ("", "") };
        match (name, dead_depth) {
            ("if", 0) if lex(rest) == [Lexeme::Number(0)] => dead_depth = 1,
            (_, 0) => return Some(lexeme),
            ("if" | "ifdef" | "ifndef", _) => dead_depth += 1,
            ("endif", _) => dead_depth -= 1,
            ("else" | "elif", 1) => {
                dead_depth = 0;
                return Some(Lexeme::Directive(if name == "else" { "if 1" } else { "if unknown" }.to_owned()));
            }
            _ => {}
        }
        None
    };
    lexemes.into_iter().filter_map(keep).collect()
}

/// Turns `#if` into `if`: which way the build goes is as unknown as any other condition.
pub fn conditions_as_statements(lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
    let convert = |lexeme: Lexeme| match &lexeme {
        Lexeme::Directive(text) => lex(match split_name(text) {
            ("if", " 1") => "if (1) {",
            ("if" | "ifdef" | "ifndef", _) => "if (unknown) {",
            ("elif", _) => "} else if (unknown) {",
            ("else", _) => "} else {",
            ("endif", _) => "}",
            _ => "",
        }),
        _ => vec![lexeme],
    };
    lexemes.into_iter().flat_map(convert).collect()
}

impl Macros {
    /// Takes note of a directive if it is a definition, and of a name that `is_reserved` leaves free.
    pub fn read(&mut self, directive: &str, is_reserved: impl Fn(&str) -> bool) {
        let ("define", rest) = split_name(directive) else { return };
        let (name, rest) = split_name(rest.trim_start());
        let (parameters, body) = match rest.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
            Some((list, body)) => (Some(list.split(',').map(|name| name.trim().to_owned()).collect()), body),
            None => (None, rest),
        };
        if !is_reserved(name) {
            // With something before it, a leading `#` starts no directive.
            let body = lex(&format!("; {body}")).split_off(1);
            let definitions = self.definitions.entry(name.to_owned()).or_default();
            if definitions.len() < MAX_DEPTH {
                definitions.push(Macro { parameters, body });
            }
        }
    }

    /// `matters` tells the words that can change an action's outcome.
    pub fn expand(&self, lexemes: &[Lexeme], matters: &dyn Fn(&str) -> bool) -> Expansion {
        let mut expansion = Expansion { room: MAX_GROWTH + 4 * lexemes.len(), ..Expansion::default() };
        self.expand_into(lexemes, matters, &mut Vec::new(), &mut expansion);
        expansion
    }

    fn expand_into<'a>(
        &'a self,
        mut rest: &[Lexeme],
        matters: &dyn Fn(&str) -> bool,
        active: &mut Vec<&'a str>,
        expansion: &mut Expansion,
    ) {
        while let [first, after @ ..] = rest {
            rest = after;
            let found = first.word().and_then(|word| self.definitions.get_key_value(word));
            // A macro may stand in its own argument, which looks like recursion here. Real recursion ends at the third.
            let found = found.filter(|(name, _)| active.iter().filter(|open| open == name).count() < 2);
            let Some((name, definitions)) = found.filter(|_| !expansion.is_cut_short) else {
                expansion.lexemes.push(first.clone());
                continue;
            };
            let mut arguments = Vec::new();
            if definitions[0].parameters.is_some() {
                if !rest.first().is_some_and(|next| next.is("(")) {
                    expansion.lexemes.push(first.clone());
                    continue;
                }
                (arguments, rest) = split_arguments(&rest[1..]);
            }
            let replacement = definitions[0].applied(&arguments, expansion.room);
            let Some(replacement) = replacement.filter(|_| active.len() < MAX_DEPTH) else {
                expansion.is_cut_short = true;
                continue;
            };
            expansion.room -= replacement.len();
            let gist = |definition: &'a Macro| {
                definition.body.iter().filter_map(Lexeme::word).filter(|word| matters(word)).collect::<Vec<_>>()
            };
            if definitions[1..].iter().any(|other| gist(other) != gist(&definitions[0])) {
                expansion.ambiguous.push(name.clone());
            }
            active.push(name);
            self.expand_into(&replacement, matters, active, expansion);
            active.pop();
        }
    }
}

/// The arguments up to the closing parenthesis, and what follows it.
fn split_arguments(lexemes: &[Lexeme]) -> (Vec<&[Lexeme]>, &[Lexeme]) {
    let (mut arguments, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (position, lexeme) in lexemes.iter().enumerate() {
        match lexeme {
            Lexeme::Mark("," | ")") if depth == 0 => {
                arguments.push(&lexemes[start..position]);
                start = position + 1;
                if lexeme.is(")") {
                    break;
                }
            }
            Lexeme::Mark("(") => depth += 1,
            Lexeme::Mark(")") => depth -= 1,
            _ => {}
        }
        if position + 1 == lexemes.len() {
            start = lexemes.len();
        }
    }
    (arguments, &lexemes[start..])
}

impl Macro {
    /// The body with the arguments in it. `None` if that is longer than `room`.
    fn applied(&self, arguments: &[&[Lexeme]], room: usize) -> Option<Vec<Lexeme>> {
        let parameters = self.parameters.as_deref().unwrap_or_default();
        let argument = |word: &str| {
            let position = parameters.iter().position(|parameter| {
                parameter.trim_end_matches("...") == word || (parameter == "..." && word == "__VA_ARGS__")
            })?;
            let count = if parameters[position].ends_with("...") { arguments.len() } else { 1 };
            Some(arguments.iter().skip(position).take(count).copied().collect::<Vec<_>>().join(&Lexeme::Mark(",")))
        };
        let mut result: Vec<Lexeme> = Vec::new();
        let mut operator = "";
        for lexeme in &self.body {
            if let Lexeme::Mark(mark @ ("#" | "##")) = lexeme {
                operator = mark;
                continue;
            }
            let mut piece = lexeme.word().and_then(argument).unwrap_or_else(|| vec![lexeme.clone()]);
            match (std::mem::take(&mut operator), result.last_mut(), piece.first()) {
                ("#", ..) => piece = vec![Lexeme::String(spelled(&piece))],
                ("##", Some(Lexeme::Word(left)), Some(Lexeme::Word(_) | Lexeme::Number(_))) => {
                    *left += &spelled(&[piece.remove(0)]);
                }
                _ => {}
            }
            result.extend(piece);
            // Pasting and quoting can double a word's length at each level.
            let is_huge = matches!(result.last(), Some(Lexeme::Word(text) | Lexeme::String(text)) if text.len() > 4096);
            if result.len() > room || is_huge {
                return None;
            }
        }
        Some(result)
    }
}
