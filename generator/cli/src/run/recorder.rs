//! Runs the runtime's engines on tables in memory, and records what they do.

use grmgen::grammar::{Grammar, RuleId};
use grmgen_runtime::v1::{self as rt, BoxError, Error, Input, TokenKind};

use super::Event;
use super::tables::Loaded;

/// `T` is the token type of its input.
pub struct Recorder<'a, 'input, T> {
    grammar: &'a Grammar,
    spec: &'static rt::Spec,
    pub events: Vec<Event>,
    split: rt::Split<'input, T, BoxError>,
}

impl<'a, 'input, T> Recorder<'a, 'input, T> {
    pub fn new(grammar: &'a Grammar, loaded: &Loaded) -> Self {
        Self { grammar, spec: loaded.spec, events: Vec::new(), split: rt::Split::default() }
    }
}

/// Parses from the start symbol at that place among the grammar's.
pub fn parse<'input, I: Input<'input, Error = BoxError>>(
    grammar: &Grammar,
    loaded: &Loaded,
    entry: usize,
    input: I,
) -> Result<Vec<Event>, Error> {
    let mut recorder = Recorder::new(grammar, loaded);
    rt::parse(&mut recorder, loaded.starts[entry], input)?;
    // That of the end of the input, which is in no tree.
    recorder.events.pop();
    Ok(recorder.events)
}

impl<'input, T> rt::Actions<'input> for Recorder<'_, 'input, T> {
    type Token = T;
    type Error = BoxError;

    fn spec(&self) -> &'static rt::Spec {
        self.spec
    }

    fn shift<I: Input<'input>>(&mut self, _: TokenKind, _: &mut I) -> Result<(), Error> {
        self.events.push(Event::Shift);
        Ok(())
    }
}

impl<'input, T> rt::LrActions<'input> for Recorder<'_, 'input, T> {
    fn reduce(&mut self, rule: usize) -> Result<rt::Shape, Error> {
        if rule == 0 || rule >= self.grammar.useful_rules {
            return Ok(rt::Shape::Stop);
        }
        let id = RuleId(rule as u32);
        self.events.push(Event::Reduce(id));
        Ok(rt::Shape::Goto(self.grammar.rules[id].rhs.len(), self.grammar.rules[id].lhs.0 as usize))
    }
}

/// It joins no values, so it is played one derivation of a symbol that has a `%merge`.
impl<'input, T> rt::GlrActions<'input> for Recorder<'_, 'input, T> {
    fn split(&mut self) -> &mut rt::Split<'input, T, BoxError> {
        &mut self.split
    }
}

impl<'input, T> rt::LlActions<'input> for Recorder<'_, 'input, T> {
    fn reduce(&mut self, rule: usize) -> Result<(), Error> {
        self.events.push(Event::Reduce(RuleId(rule as u32)));
        Ok(())
    }
}

impl<'input, T> rt::Engine<'input> for Recorder<'_, 'input, T> {
    fn run<I: Input<'input, Token = T, Error = BoxError>>(
        &mut self,
        cursor: &mut rt::Cursor,
        input: &mut I,
    ) -> rt::Exit<BoxError> {
        match self.spec.machine {
            rt::Machine::Lr(_) => rt::run_lr(self, cursor, input),
            rt::Machine::Glr(_) => rt::run_glr(self, cursor, input),
            rt::Machine::Ll(_) => rt::run_llk(self, cursor, input),
        }
    }
}
