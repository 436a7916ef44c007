//! Builds a parser that is code, line by line. Values live in local variables.

use tera::Value;

use super::Emitter;
use super::record::record;
use super::reduction::{self, Operands};
use super::storage::SPAN_FIELD;
use crate::grammar::{Action, Recovery, RuleId, Symbol, TokenId, TokenSource};
use crate::ll::Choices;
use crate::source::wording::printable;

/// The most that an automaton may take as code: the time that rustc takes grows faster than the code does.
pub const MOST_LINES: usize = 600;

impl Emitter<'_> {
    /// Whether `parse` may run as code beside the tables. That code reads ahead, and keeps no stack for actions to see.
    pub(super) fn can_be_direct(&self) -> bool {
        let grammar = self.grammar;
        grammar.lexicon.source == TokenSource::Patterns
            && grammar.recovery() != Recovery::Rules
            && !grammar.actions.iter().any(Action::controls_recovery)
            && !self.lends_values
    }
}

/// A symbol that was parsed, with the expressions for what is stored of it.
#[derive(Clone)]
pub struct Local {
    pub symbol: Symbol,
    pub value: Option<String>,
    pub span: Option<String>,
}

pub(super) struct Script<'a> {
    pub emitter: &'a Emitter<'a>,
    pub lines: Vec<Value>,
    indent: usize,
    variables: usize,
}

/// Adds a line with this `op` and these fields.
macro_rules! add_line {
    ($script:expr, $op:expr $(, $name:ident: $value:expr)* $(,)?) => {{
        let line = $crate::emit::record::record! { op: $op, indent: $script.indentation() $(, $name: $value)* };
        $script.lines.push(line);
    }};
}
pub(super) use add_line;

struct FromLocals<'a> {
    emitter: &'a Emitter<'a>,
    symbols: &'a [Symbol],
    locals: &'a [Local],
}

impl Operands for FromLocals<'_> {
    fn value(&mut self, position: usize) -> String {
        self.locals[position]
            .value
            .clone()
            .unwrap_or_else(|| self.emitter.storage.unstored_value(self.symbols[position]))
    }

    fn span(&mut self, position: usize) -> String {
        self.locals[position].span.clone().expect("a span that is read is stored")
    }
}

impl<'a> Script<'a> {
    pub fn new(emitter: &'a Emitter<'a>) -> Self {
        Self { emitter, lines: Vec::new(), indent: 0, variables: 0 }
    }

    pub fn indentation(&self) -> String {
        "    ".repeat(self.indent)
    }

    /// The next lines are one level further in.
    pub fn enter(&mut self) {
        self.indent += 1;
    }

    pub fn leave(&mut self) {
        self.indent -= 1;
    }

    /// [`Self::leave`], with a closing brace.
    pub fn close(&mut self) {
        self.leave();
        add_line!(self, "close");
    }

    /// Opens the arm for these tokens, or for all others if there are none.
    pub fn arm(&mut self, tokens: &[TokenId]) {
        let symbols: Vec<_> = tokens.iter().map(|&token| Symbol::Token(token)).collect();
        match tokens {
            [] => add_line!(self, "default_arm"),
            _ => {
                add_line!(self, "arm", tokens: numbers(tokens), title: printable(&self.emitter.grammar.names(&symbols)))
            }
        }
    }

    /// Enters the arm of the alternative that these tokens choose, or else rejects them.
    pub fn open_arm(&mut self, chosen: Option<usize>, tokens: &[TokenId]) -> Option<usize> {
        if chosen.is_some() {
            self.arm(tokens);
            self.enter();
        } else {
            self.reject_arm(tokens);
        }
        chosen
    }

    pub fn reject_arm(&mut self, tokens: &[TokenId]) {
        add_line!(self, "reject_arm", tokens: numbers(tokens));
    }

    /// New variables for what is stored of a symbol.
    pub fn variables(&mut self, symbol: Symbol) -> Local {
        self.variables += 1;
        let storage = &self.emitter.storage;
        let value = storage.stack(symbol).map(|_| format!("v{}", self.variables));
        Local { symbol, value, span: storage.is_spanned(symbol).then(|| format!("s{}", self.variables)) }
    }

    /// The variables of a symbol, each with its stack.
    pub fn stored(&self, local: &Local) -> impl Iterator<Item = (String, String)> + use<> {
        let value = local.value.clone().zip(self.emitter.storage.field(local.symbol));
        value.into_iter().chain(local.span.clone().map(|span| (span, SPAN_FIELD.to_owned())))
    }

    pub fn pattern(&self, variable: &str) -> String {
        if self.emitter.lends_values { format!("mut {variable}") } else { variable.to_owned() }
    }

    /// Whether taking the token is more than passing it.
    pub fn has_work(&self, token: TokenId) -> bool {
        let (storage, symbol) = (&self.emitter.storage, Symbol::Token(token));
        storage.stack(symbol).is_some()
            || storage.is_spanned(symbol)
            || self.emitter.grammar.tokens[token].action.is_some()
    }

    /// Stops unless the next token is this one.
    pub fn expect(&mut self, token: TokenId) {
        add_line!(self, "expect", kind: token.0, title: printable(&self.emitter.grammar.tokens[token].name));
    }

    /// Takes the next token, which is known to be this one.
    pub fn consume(&mut self, token: TokenId) -> Local {
        let local = self.variables(Symbol::Token(token));
        if local.value.is_some() || self.emitter.grammar.tokens[token].action.is_some() {
            add_line!(self, "take", kind: token.0, pattern: local.value.as_ref().map_or("()".to_owned(), |value| self.pattern(value)));
        }
        if let Some(span) = &local.span {
            add_line!(self, "span", pattern: span.as_str());
        }
        add_line!(self, "pass");
        local
    }

    /// Runs a rule's action on the last of `locals`, and gives its result.
    pub fn reduce(&mut self, id: RuleId, locals: &[Local]) -> Local {
        let emitter = self.emitter;
        let (grammar, rule) = (emitter.grammar, &emitter.grammar.rules[id]);
        let symbols = reduction::operand_symbols(rule);
        let mut operands = FromLocals { emitter, symbols, locals: &locals[locals.len() - symbols.len()..] };
        let wanted = emitter.storage.wanted(grammar, id);
        let mut plan =
            reduction::plan(grammar, emitter.sets, &emitter.names, id, wanted, self.variables + 1, &mut operands);
        self.variables += plan.steps.len() + 1;
        // A constant has no place that a mid-rule action could change.
        if let Some(value) =
            plan.value.as_mut().filter(|value| self.emitter.lends_values && !value.starts_with(['v', 'r']))
        {
            let constant = std::mem::replace(value, format!("r{}", self.variables));
            let step =
                record! { result: value.as_str(), call: constant, failure_span: None::<String>, is_controlled: false };
            add_line!(self, "step", step: step, is_mutable: true);
        }
        for step in &plan.steps {
            add_line!(self, "step", step: step.view(), is_mutable: self.emitter.lends_values && step.result != "_");
        }
        Local { symbol: Symbol::Nonterminal(rule.lhs), value: plan.value, span: plan.span }
    }
}

fn numbers(tokens: &[TokenId]) -> Vec<u32> {
    tokens.iter().map(|token| token.0).collect()
}

/// Each alternative of a top-down choice with its tokens, and last the default with none.
pub fn arms_of(choices: &Choices) -> impl Iterator<Item = (Option<usize>, Vec<TokenId>)> + use<> {
    group_by_outcome(choices.listed.iter().copied()).into_iter().chain([(choices.default, Vec::new())])
}

/// The tokens that have the same outcome, in order of the first of each group.
pub fn group_by_outcome<T: PartialEq>(cases: impl IntoIterator<Item = (TokenId, T)>) -> Vec<(T, Vec<TokenId>)> {
    let mut groups: Vec<(T, Vec<TokenId>)> = Vec::new();
    for (token, outcome) in cases {
        match groups.iter_mut().rev().find(|(known, _)| *known == outcome) {
            Some((_, tokens)) => tokens.push(token),
            None => groups.push((outcome, vec![token])),
        }
    }
    groups
}
