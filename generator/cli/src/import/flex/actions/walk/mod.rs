//! Follows every path through an action, and into the file's functions. A condition can go either way, unless
//! constants and the situation decide it.
//!
//! `if (bad) exit(1); BEGIN(x); return A;` has two paths. One is fatal and does not count; the other goes to `x` and
//! returns `A`. So the action always does that.

use super::effect::{Doubt, Needs, Situation};
use super::lexemes::{Bracket, Lexeme, leaves, message};
use super::names::{Names, builtin, is_fatal, mentions, reports_error};
use super::path::{Flow, Path, Value};
use super::statements::Statement;
use super::variables::StateVariables;
use std::collections::HashMap;

mod calls;
mod conditions;
mod expressions;

const MAX_PATHS: usize = 48;
const MAX_STEPS: usize = 30_000;
/// Of statements, expressions and calls together.
const MAX_NESTING: usize = 150;

pub struct Function {
    pub parameters: Vec<String>,
    pub body: Statement,
}

pub struct Walk<'a> {
    names: &'a Names,
    functions: &'a HashMap<String, Function>,
    variables: &'a StateVariables,
    situation: &'a Situation,
    pub needs: Needs,
    /// The functions that are being followed.
    calls: Vec<&'a str>,
    pub steps: usize,
    nesting: usize,
    pub doubts: Vec<Doubt>,
    pub has_other_code: bool,
}

/// The paths after an expression, each with the value that it has there.
type Results = Vec<(Path, Value)>;

impl<'a> Walk<'a> {
    pub fn new(
        names: &'a Names,
        functions: &'a HashMap<String, Function>,
        variables: &'a StateVariables,
        situation: &'a Situation,
    ) -> Self {
        let (needs, calls, doubts) = Default::default();
        Self {
            names,
            functions,
            variables,
            situation,
            needs,
            calls,
            steps: 0,
            nesting: 0,
            doubts,
            has_other_code: false,
        }
    }

    pub fn doubt(&mut self, doubt: Doubt) {
        if self.doubts.len() < 8 && !self.doubts.contains(&doubt) {
            self.doubts.push(doubt);
        }
    }

    /// Whether there is time and stack for work of that size.
    fn can_afford(&mut self, steps: usize) -> bool {
        self.steps += steps;
        let can = self.steps < MAX_STEPS && self.nesting < MAX_NESTING;
        if !can {
            self.doubt(Doubt::TooComplex);
        }
        can
    }

    fn distinct<T: PartialEq>(&mut self, all: Vec<T>) -> Vec<T> {
        let mut kept = Vec::new();
        for item in all {
            if kept.len() == MAX_PATHS {
                self.doubt(Doubt::TooComplex);
                break;
            } else if !kept.contains(&item) {
                kept.push(item);
            }
        }
        kept
    }

    pub fn run(&mut self, statement: &Statement, paths: Vec<Path>) -> Vec<Path> {
        let mut after = Vec::new();
        self.nesting += 1;
        for path in paths {
            if path.flow == Flow::Next && self.can_afford(1) {
                after.extend(self.step(statement, path));
            } else {
                after.push(path);
            }
        }
        self.nesting -= 1;
        self.distinct(after)
    }

    fn run_all(&mut self, statements: &[Statement], mut paths: Vec<Path>) -> Vec<Path> {
        for statement in statements {
            if paths.iter().all(|path| path.flow != Flow::Next) || !self.can_afford(0) {
                break;
            }
            paths = self.run(statement, paths);
        }
        paths
    }

    /// The paths after an expression whose value is of no interest.
    fn perform(&mut self, code: &[Lexeme], path: Path) -> Vec<Path> {
        self.evaluate(code, path).into_iter().map(|(path, _)| path).collect()
    }

    fn step(&mut self, statement: &Statement, mut path: Path) -> Vec<Path> {
        match statement {
            Statement::Block(statements) => self.run_all(statements, vec![path]),
            Statement::Expression(code) if code.is_empty() => vec![path],
            Statement::Expression(code) => {
                path.last_macro = self.foreign_macro(code);
                self.has_other_code |= code[0].word().and_then(builtin).is_none();
                self.perform(code, path)
            }
            Statement::If(condition, branches) => {
                self.has_other_code = true;
                let mut after = Vec::new();
                for (path, value) in self.evaluate(condition, path) {
                    let taken = match self.truth(&value) {
                        Some(true) => &branches[..1],
                        Some(false) => &branches[1..],
                        None => &branches[..],
                    };
                    taken.iter().for_each(|branch| after.extend(self.run(branch, vec![path.clone()])));
                }
                after
            }
            Statement::Once(body) => resume(self.run(body, vec![path]), &[Flow::Break, Flow::Continue]),
            Statement::Loop(header, body) => {
                self.has_other_code = true;
                // No round, one and two: if these agree, so do the rest.
                let mut round = self.perform(header, path);
                let mut after = round.clone();
                for _ in 0..2 {
                    round = resume(self.run(body, round), &[Flow::Continue]);
                    after.extend(round.iter().cloned());
                }
                resume(after, &[Flow::Break])
            }
            Statement::Switch(subject, statements) => {
                self.has_other_code = true;
                let mut after = Vec::new();
                for (path, value) in self.evaluate(subject, path) {
                    let (entries, mut paths) = (self.entries(&value, statements, &path), Vec::new());
                    for (position, statement) in statements.iter().enumerate() {
                        paths.extend(entries.binary_search(&position).is_ok().then(|| path.clone()));
                        paths = self.run(statement, paths);
                    }
                    after.extend(paths.into_iter().chain(entries.contains(&statements.len()).then_some(path)));
                }
                resume(after, &[Flow::Break])
            }
            Statement::Return(code) => {
                let leave = |(path, value): (Path, Value)| match path.flow {
                    Flow::Next => Path { flow: Flow::Return(value), ..path },
                    _ => path,
                };
                self.evaluate(code, path).into_iter().map(leave).collect()
            }
            Statement::Throw(code) => {
                self.has_other_code = true;
                path.error.get_or_insert_with(|| message(code));
                vec![Path { flow: Flow::Fatal, ..path }]
            }
            Statement::Break => vec![Path { flow: Flow::Break, ..path }],
            Statement::Continue => vec![Path { flow: Flow::Continue, ..path }],
            Statement::Case(_) => vec![path],
            Statement::Goto => {
                // In a function it stays in that function, and going on reaches its label or passes it.
                if self.calls.is_empty() {
                    self.doubt(Doubt::Jumps);
                    return vec![path];
                }
                vec![Path { flow: Flow::Return(Value::Unknown("goto".to_owned())), ..path.clone() }, path]
            }
            Statement::TooDeep => {
                self.doubt(Doubt::TooComplex);
                vec![path]
            }
        }
    }

    /// The name of a macro from a header that is used as a statement, if that could hide a `return`.
    fn foreign_macro(&mut self, code: &[Lexeme]) -> Option<String> {
        let ([Lexeme::Word(name)] | [Lexeme::Word(name), Lexeme::Group(Bracket::Round, _)]) = code else { return None };
        let is_harmless = self.names.is_reserved(name)
            || self.functions.contains_key(name)
            || is_fatal(name)
            || reports_error(name)
            || mentions(name, "debug dbg trace log assert print warn free");
        if is_harmless || name.contains(char::is_lowercase) || !self.calls.is_empty() {
            return None;
        }
        let mut arguments = leaves(&code[1..]).filter_map(Lexeme::word);
        if mentions(name, "ret tok keyword begin state") || arguments.any(|word| self.names.state(word).is_some()) {
            self.doubt(Doubt::UnknownMacro(name.clone()));
        }
        Some(name.clone())
    }
}

/// Lets the paths that left a statement in one of these ways go on after it.
fn resume(mut paths: Vec<Path>, flows: &[Flow]) -> Vec<Path> {
    paths.iter_mut().filter(|path| flows.contains(&path.flow)).for_each(|path| path.flow = Flow::Next);
    paths
}
