//! The statements of C, as far as they direct the flow of control. Expressions stay as lexemes.

use super::lexemes::{Bracket, Lexeme, MAX_DEPTH};

#[derive(Debug)]
pub enum Statement {
    Block(Vec<Statement>),
    Expression(Vec<Lexeme>),
    If(Vec<Lexeme>, Box<[Statement; 2]>),
    /// `do … while (0)`.
    Once(Box<Statement>),
    Loop(Vec<Lexeme>, Box<Statement>),
    Switch(Vec<Lexeme>, Vec<Statement>),
    /// Without a value it is `default`.
    Case(Vec<Lexeme>),
    Return(Vec<Lexeme>),
    Throw(Vec<Lexeme>),
    Break,
    Continue,
    Goto,
    TooDeep,
}

pub fn read(lexemes: &[Lexeme]) -> Statement {
    Statement::Block(Reader { rest: lexemes }.all(0))
}

struct Reader<'a> {
    rest: &'a [Lexeme],
}

impl<'a> Reader<'a> {
    fn all(mut self, depth: usize) -> Vec<Statement> {
        std::iter::from_fn(|| (!self.rest.is_empty()).then(|| self.statement(depth))).collect()
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.rest.first().is_some_and(|first| first.is(text));
        self.rest = &self.rest[usize::from(is_there)..];
        is_there
    }

    fn group(&mut self, bracket: Bracket) -> Option<&'a [Lexeme]> {
        let inner = self.rest.first()?.inside(bracket)?;
        self.rest = &self.rest[1..];
        Some(inner)
    }

    fn header(&mut self) -> Vec<Lexeme> {
        self.group(Bracket::Round).unwrap_or_default().to_vec()
    }

    /// Up to `end`. A keyword ends it too, for a macro from elsewhere may need no semicolon.
    fn until(&mut self, end: &str) -> Vec<Lexeme> {
        let keywords = ["return", "if", "else", "while", "for", "do", "switch", "break", "goto"];
        let is_end = |lexeme: &Lexeme| lexeme.is(end) || keywords.iter().any(|keyword| lexeme.is(keyword));
        let (taken, rest) = self.rest.split_at(self.rest.iter().position(is_end).unwrap_or(self.rest.len()));
        self.rest = rest;
        self.eat(end);
        taken.to_vec()
    }

    fn statement(&mut self, depth: usize) -> Statement {
        let depth = depth + 1;
        if depth > 3 * MAX_DEPTH {
            self.rest = &[];
            return Statement::TooDeep;
        }
        if let Some(rest) = self.group(Bracket::Curly) {
            return Statement::Block(Reader { rest }.all(depth));
        }
        let nothing = || Statement::Block(Vec::new());
        let whole = self.rest;
        let [first, rest @ ..] = whole else { return nothing() };
        self.rest = rest;
        match first.word().unwrap_or_default() {
            "if" => {
                let (condition, then) = (self.header(), self.statement(depth));
                let otherwise = if self.eat("else") { self.statement(depth) } else { nothing() };
                Statement::If(condition, Box::new([then, otherwise]))
            }
            "catch" => Statement::If(self.header(), Box::new([self.statement(depth), nothing()])),
            "try" | "else" => self.statement(depth),
            "while" | "for" => Statement::Loop(self.header(), Box::new(self.statement(depth))),
            "do" => {
                let body = Box::new(self.statement(depth));
                self.eat("while");
                let condition = self.header();
                self.eat(";");
                match &condition[..] {
                    [only] if *only == Lexeme::Number(0) || only.is("false") => Statement::Once(body),
                    _ => Statement::Loop(condition, body),
                }
            }
            "switch" => {
                let subject = self.header();
                Statement::Switch(subject, Reader { rest: self.group(Bracket::Curly).unwrap_or_default() }.all(depth))
            }
            "return" => Statement::Return(self.until(";")),
            "throw" => Statement::Throw(self.until(";")),
            "case" | "default" => Statement::Case(self.until(":")),
            word @ ("break" | "YY_BREAK" | "continue" | "goto") => {
                self.until(";");
                match word {
                    "continue" => Statement::Continue,
                    "goto" => Statement::Goto,
                    _ => Statement::Break,
                }
            }
            label if !label.is_empty() && self.eat(":") => nothing(),
            _ => match rest {
                // A loop that a macro from elsewhere makes: `foreach (x, list) { … }`.
                [Lexeme::Group(Bracket::Round, _), Lexeme::Group(Bracket::Curly, _), ..] => {
                    Statement::Loop(self.header(), Box::new(self.statement(depth)))
                }
                _ => {
                    self.rest = whole;
                    Statement::Expression(self.until(";"))
                }
            },
        }
    }
}
