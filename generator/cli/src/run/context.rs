//! Tells a lexer what the parser can take next.

use grmgen::grammar::{Grammar, TokenId};
use grmgen_runtime::v1::{self as rt, TokenKind};
use grmgen_runtime::workbench::Acceptor;

use super::Refusal;
use super::earley::Chart;
use super::tables::Loaded;

/// The parser that is asked.
#[derive(Clone, Copy)]
pub enum Guide<'a> {
    /// None: every token fits.
    Absent,
    Tables(&'static rt::Spec, rt::Start),
    /// Earley's, from the start symbol at that place. It allows what any derivation allows, as backtracking does.
    General(&'a Grammar, usize),
}

impl<'a> Guide<'a> {
    /// By the tables if there are any.
    pub fn new(grammar: &'a Grammar, tables: Option<&Loaded>, entry: usize) -> Self {
        tables.map_or(Self::General(grammar, entry), |loaded| Self::Tables(loaded.spec, loaded.starts[entry]))
    }

    /// Before the first token.
    pub fn context(self) -> Context<'a> {
        let state = match self {
            Self::Absent => State::Lost,
            Self::Tables(spec, start) => State::Tables(Acceptor::new(spec, start)),
            Self::General(grammar, entry) => {
                let mut chart = Chart::new(grammar);
                chart.begin(entry).map_or_else(State::stopped, |()| State::General(chart))
            }
        };
        Context { state, behind: Vec::new() }
    }
}

enum State<'a> {
    Tables(Acceptor),
    General(Chart<'a>),
    /// After a syntax error.
    Lost,
    /// At that limit of steps.
    GivenUp(usize),
}

impl State<'_> {
    fn stopped(refusal: Refusal) -> Self {
        if let Refusal::GivenUp(steps) = refusal { Self::GivenUp(steps) } else { Self::Lost }
    }
}

/// A parser that follows the tokens. It catches up only when it is asked, so most lexers pay nothing for it.
pub struct Context<'a> {
    state: State<'a>,
    behind: Vec<TokenId>,
}

impl Context<'_> {
    pub fn take(&mut self, token: TokenId) {
        self.behind.push(token);
    }

    /// After a syntax error, every token does.
    pub fn fits(&mut self, token: TokenId) -> bool {
        for taken in self.behind.drain(..) {
            let stopped = match &mut self.state {
                State::Tables(acceptor) => (!acceptor.take(TokenKind(taken.0))).then_some(State::Lost),
                State::General(chart) => chart.take(taken).err().map(State::stopped),
                State::Lost | State::GivenUp(_) => None,
            };
            if let Some(stopped) = stopped {
                self.state = stopped;
            }
        }
        match &mut self.state {
            State::Tables(acceptor) => acceptor.can_take(TokenKind(token.0)),
            State::General(chart) => chart.can_take(token),
            State::Lost | State::GivenUp(_) => true,
        }
    }

    /// The limit of steps, if a question went unanswered for it.
    pub fn given_up(&self) -> Option<usize> {
        if let State::GivenUp(steps) = self.state { Some(steps) } else { None }
    }
}
