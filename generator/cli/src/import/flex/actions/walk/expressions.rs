//! The values of expressions, where they are tokens, start conditions or parts of the match.

use super::super::lexemes::{Bracket, Lexeme, spelled};
use super::super::names::builtin;
use super::super::path::{Flow, Path, Value};
use super::{Results, Walk};
use Bracket::{Curly, Round, Square};
use Lexeme::{Group, Mark, Word};
use grmgen::grammar::TokenId;

/// The start of some code, for a message.
pub fn excerpt(code: &[Lexeme]) -> String {
    let text = spelled(code);
    if text.chars().count() > 40 { text.chars().take(39).chain(['…']).collect() } else { text }
}

/// `a::b::name` without its qualifiers.
fn unqualified(mut code: &[Lexeme]) -> &[Lexeme] {
    while let [Word(_), Mark("::"), rest @ ..] | [Mark("::"), rest @ ..] | [_, Mark("->"), rest @ ..] = code {
        if code[1..].first() == Some(&Mark("->")) && !code[0].is("this") {
            break;
        }
        code = rest;
    }
    code
}

/// Whether it is a variable, or a field of one.
fn is_place(code: &[Lexeme]) -> bool {
    matches!(code.last(), Some(Word(_)))
        && !code[0].is("BEGIN")
        && code.iter().all(|lexeme| matches!(lexeme, Word(_) | Mark("." | "->" | "::") | Group(Round, _)))
}

/// The variable on the left of `=`, without the type that declares it.
fn assigned(left: &[Lexeme]) -> String {
    let start = left.windows(2).rposition(|pair| matches!(pair, [Word(_) | Mark("*" | "&" | ">"), Word(_)]));
    match left {
        [Mark("*"), ..] => spelled(left),
        _ => spelled(&left[start.map_or(0, |start| start + 1)..]),
    }
}

impl Walk<'_> {
    pub(super) fn evaluate(&mut self, code: &[Lexeme], path: Path) -> Results {
        if path.flow != Flow::Next || !self.can_afford(1 + code.len() / 8) {
            return vec![(path, Value::Unknown(String::new()))];
        }
        self.nesting += 1;
        let results = self.operators(code, path);
        self.nesting -= 1;
        self.distinct(results)
    }

    /// Evaluates `code` after each of `results`.
    fn then(&mut self, results: Results, code: &[Lexeme]) -> Results {
        let results = results.into_iter().flat_map(|(path, _)| self.evaluate(code, path)).collect();
        self.distinct(results)
    }

    fn operators(&mut self, code: &[Lexeme], path: Path) -> Results {
        let find = |marks: &[&str]| code.iter().position(|lexeme| marks.iter().any(|mark| lexeme.is(mark)));
        if find(&[",", ";"]).is_some() {
            let parts = code.split(|lexeme| lexeme.is(",") || lexeme.is(";"));
            return parts.fold(vec![(path, Value::Number(0))], |results, part| self.then(results, part));
        }
        match find(&["=", "?", "+=", "-=", "|=", "&=", "^=", "*="]).map(|at| (&code[..at], &code[at], &code[at + 1..]))
        {
            Some((condition, Mark("?"), branches)) => {
                let mut open = 1;
                let colon = branches.iter().position(|lexeme| {
                    open += i32::from(lexeme.is("?")) - i32::from(lexeme.is(":"));
                    open == 0
                });
                let (then, otherwise) = branches.split_at(colon.unwrap_or(branches.len()));
                let mut results = Vec::new();
                for (path, value) in self.evaluate(condition, path) {
                    let truth = self.truth(&value);
                    for (branch, excluded) in [(then, false), (otherwise.get(1..).unwrap_or_default(), true)] {
                        if truth != Some(excluded) {
                            results.extend(self.evaluate(branch, path.clone()));
                        }
                    }
                }
                return results;
            }
            Some((left, operator, right)) => {
                self.has_other_code = true;
                let name = assigned(left);
                let mut results = self.evaluate(right, path);
                for (path, value) in &mut results {
                    if !operator.is("=") {
                        *value = Value::Unknown(name.clone());
                    }
                    self.assign(left, value, path);
                }
                return results;
            }
            None => {}
        }
        if let Some(results) = self.condition(code, &path) {
            return results;
        }
        let is_register =
            is_place(code) && code.last().and_then(Lexeme::word).is_some_and(|field| self.variables.is_register(field));
        if let Some(state) = path.register.filter(|_| is_register) {
            self.needs.state = true;
            return vec![(path, Value::State(state))];
        }
        match self.constant(code, &path, 0) {
            Some(value) => vec![(path, value)],
            None => self.operand(code, path),
        }
    }

    fn assign(&mut self, left: &[Lexeme], value: &Value, path: &mut Path) {
        let (name, field) = (assigned(left), left.last().and_then(Lexeme::word).unwrap_or_default());
        match value {
            Value::State(state) if self.variables.is_register(field) => path.register = Some(*state),
            Value::CurrentState | Value::State(_) => {
                if self.variables.is_bookmark(field) {
                    path.saved_state = Some(value.clone());
                }
                path.assign(&name, value.clone());
            }
            Value::Token(_) | Value::FirstByte | Value::LastByte | Value::Number(32..127) => {
                path.assign(&name, value.clone())
            }
            // To remember every counter and flag would multiply the paths.
            _ => path.forget(&name),
        }
    }

    /// The value of code that does nothing.
    pub(super) fn constant(&self, code: &[Lexeme], path: &Path, depth: usize) -> Option<Value> {
        if depth > 8 {
            return None;
        }
        let inner = |code: &[Lexeme]| self.constant(code, path, depth + 1);
        Some(match unqualified(code) {
            [Lexeme::Number(number)] => Value::Number(*number),
            [Mark("-"), Lexeme::Number(number)] => Value::Number(-number),
            [Group(Round, code)] => inner(code)?,
            [Word(name)] if builtin(name).is_none() => match name.as_str() {
                _ if path.variable(name).is_some() => path.variable(name)?.clone(),
                "yytext" => Value::Text,
                "yyleng" => Value::Length(0),
                "YY_START" | "YYSTATE" => match (path.states.pushes.last(), path.states.pops) {
                    (Some(&state), _) => Value::State(state),
                    (None, 0) => Value::CurrentState,
                    (None, _) => Value::Unknown(name.clone()),
                },
                _ => match (self.names.token(name), self.names.state(name), name.as_str()) {
                    (Some(token), ..) => Value::Token(token),
                    (_, Some(state), _) => Value::State(state),
                    (.., "EOF" | "YY_NULL") => Value::Token(TokenId::END),
                    (.., "true") => Value::Number(1),
                    (.., "false") => Value::Number(0),
                    _ => Value::Stored(name.clone()),
                },
            },
            [Word(name), Group(Round, arguments)] => match (name.as_str(), &arguments[..]) {
                ("YYText" | "yyget_text", _) => Value::Text,
                ("YYLeng" | "yyget_leng", _) => Value::Length(0),
                ("strlen", [Lexeme::String(text)]) => Value::Number(text.len() as i64),
                ("sizeof", [Lexeme::String(text)]) => Value::Number(text.len() as i64 + 1),
                ("strlen", text) if inner(text)? == Value::Text => Value::Length(0),
                _ => return None,
            },
            [left @ .., Mark("-"), Lexeme::Number(less)] => match inner(left)? {
                Value::Length(before) => Value::Length(before.checked_add(*less)?),
                Value::Number(number) => Value::Number(number.checked_sub(*less)?),
                _ => return None,
            },
            [Mark("*"), text @ ..] if inner(text)? == Value::Text => Value::FirstByte,
            [text @ .., Group(Square, index)] if inner(text)? == Value::Text => match inner(index)? {
                Value::Number(0) => Value::FirstByte,
                Value::Length(1) => Value::LastByte,
                _ => return None,
            },
            _ => return None,
        })
    }

    fn operand(&mut self, code: &[Lexeme], path: Path) -> Results {
        let is_type = |code: &[Lexeme]| code.iter().all(|lexeme| matches!(lexeme, Word(_) | Mark("::" | "*")));
        match unqualified(code) {
            [Group(Round, inner)] => self.evaluate(inner, path),
            [Group(Round, cast), rest @ ..]
                if is_type(cast) && matches!(rest[0], Word(_) | Lexeme::Number(_) | Mark("*") | Group(Round, _)) =>
            {
                self.evaluate(rest, path)
            }
            [Word(cast), Mark("<"), .., Mark(">"), Group(Round, inner)] if cast == "static_cast" => {
                self.evaluate(inner, path)
            }
            [Word(name), Group(Round, inner)] if matches!(name.as_str(), "int" | "token_type" | "token_kind_type") => {
                self.evaluate(inner, path)
            }
            [Word(name), Group(Round, arguments)] => self.call(name, arguments, path),
            [Word(name), argument @ ..] if name == "BEGIN" => self.call(name, argument, path),
            [Word(name)] => self.call(name, &[], path),
            _ => {
                let value = match path.variable(&spelled(code)) {
                    Some(value) => value.clone(),
                    None if is_place(code) => Value::Stored(spelled(code)),
                    None => Value::Unknown(excerpt(code)),
                };
                self.parts(code, path).into_iter().map(|(path, _)| (path, value.clone())).collect()
            }
        }
    }

    /// Does what the parts of an expression do, when the whole is not understood.
    fn parts(&mut self, code: &[Lexeme], mut path: Path) -> Results {
        for pair in code.windows(2) {
            if let [Mark("&" | "++" | "--"), Word(name)] | [Word(name), Mark("++" | "--")] = pair {
                path.forget(name);
            }
        }
        let mut results = vec![(path, Value::Number(0))];
        for (position, lexeme) in code.iter().enumerate() {
            let before = &code[..position];
            // Another object's `input()` is not the lexer's.
            let is_method = matches!(before, [.., Mark("." | "->"), _]);
            match (before.last(), lexeme) {
                (Some(Word(name)), Group(Round, _)) if !(is_method && name == "input") => {
                    results = self.then(results, &code[position - 1..=position]);
                }
                // The body of a lambda.
                (_, Group(Curly, _)) if before.first().is_some_and(|first| first.inside(Square).is_some()) => {}
                (_, Group(Round | Square | Curly, inner)) => results = self.then(results, inner),
                (_, Word(name)) if name == "REJECT" => results = self.then(results, &code[position..=position]),
                (_, Word(name)) if name == "BEGIN" => return self.then(results, &code[position..]),
                (_, Word(name)) if name == "return" => self.doubt(super::Doubt::TooComplex),
                _ => {}
            }
        }
        results
    }
}
