//! Runs the runtime's engines on tables in memory, and records the rules that they reduce.

use grmgen::grammar::{Grammar, RuleId, TokenId};
use grmgen_cli::run::tables::Loaded;
use grmgen_runtime::v1::{self as rt, Error, Input, TokenKind};

pub struct Recorder<'a> {
    grammar: &'a Grammar,
    spec: &'static rt::Spec,
    pub rules: Vec<RuleId>,
}

impl<'a> Recorder<'a> {
    pub fn new(grammar: &'a Grammar, loaded: &Loaded) -> Self {
        Self { grammar, spec: loaded.spec, rules: Vec::new() }
    }
}

pub struct ByNumber;

impl rt::Classify<TokenId> for ByNumber {
    fn classify(token: &TokenId) -> TokenKind {
        TokenKind(token.0)
    }
}

/// Each token is one byte long.
pub fn input(tokens: &[TokenId]) -> impl Input<'static, Token = TokenId, Error = rt::BoxError> {
    rt::Tokens::<_, ByNumber, _, _>::new(tokens.iter().enumerate().map(|(at, &token)| (at, token, at + 1)))
}

pub fn run(grammar: &Grammar, loaded: &Loaded, tokens: &[TokenId]) -> Result<Vec<RuleId>, Error> {
    let mut recorder = Recorder::new(grammar, loaded);
    rt::parse(&mut recorder, loaded.starts[0], input(tokens)).map(|()| recorder.rules)
}

impl rt::Actions<'static> for Recorder<'_> {
    type Token = TokenId;
    type Error = rt::BoxError;

    fn spec(&self) -> &'static rt::Spec {
        self.spec
    }

    fn shift<I: Input<'static>>(&mut self, _: TokenKind, _: &mut I) -> Result<(), Error> {
        Ok(())
    }
}

impl rt::LrActions<'static> for Recorder<'_> {
    fn reduce(&mut self, rule: usize) -> Result<rt::Shape, Error> {
        if rule == 0 || rule == self.grammar.useful_rules {
            return Ok(rt::Shape::Stop);
        }
        let id = RuleId(rule as u32);
        self.rules.push(id);
        Ok(rt::Shape::Goto(self.grammar.rules[id].rhs.len(), self.grammar.rules[id].lhs.0 as usize))
    }
}

impl rt::LlActions<'static> for Recorder<'_> {
    fn reduce(&mut self, rule: usize) -> Result<(), Error> {
        self.rules.push(RuleId(rule as u32));
        Ok(())
    }
}

impl rt::Engine<'static> for Recorder<'_> {
    fn run<I: Input<'static, Token = TokenId>>(
        &mut self,
        cursor: &mut rt::Cursor,
        input: &mut I,
    ) -> rt::Exit<rt::BoxError> {
        match self.spec.machine {
            rt::Machine::Lr(_) => rt::run_lr(self, cursor, input),
            rt::Machine::Ll(_) => rt::run_ll(self, cursor, input),
        }
    }
}
