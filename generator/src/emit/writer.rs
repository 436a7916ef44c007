//! Builds the statements of a parser that is code. Its values live in local variables.

use super::Emitter;
use super::code::{Block, Expression, Scope, Stack, Statement, Variable, Variables};
use super::reduction::{self, Operands};
use crate::base::CollectVec;
use crate::grammar::{Action, Recovery, RuleId, Symbol, TokenId, TokenSource};

/// The most steps that an automaton may take as code: the time that rustc takes grows faster than the code does.
pub const MOST_STEPS: usize = 600;

impl Emitter<'_> {
    /// Whether `parse` may run as code beside the tables. That code reads ahead, and keeps no stack for actions to see.
    pub(super) fn can_be_direct(&self) -> bool {
        let grammar = self.grammar;
        grammar.lexicon.source == TokenSource::Patterns
            && !grammar.lexicon.runs_code()
            && grammar.recovery() != Recovery::Rules
            && !grammar.actions.iter().any(Action::controls_recovery)
            && !self.lends_values
    }

    /// Whether taking the token keeps its value or runs its action.
    pub(super) fn makes_value(&self, token: TokenId) -> bool {
        self.storage.stack(Symbol::Token(token)).is_some() || self.grammar.tokens[token].action.is_some()
    }
}

/// A symbol that was parsed, with what is stored of it.
#[derive(Clone)]
pub struct Local {
    pub symbol: Symbol,
    pub value: Option<Expression>,
    pub span: Option<Expression>,
}

impl Local {
    /// The value and the span, as far as they are stored.
    pub fn parts(&self) -> impl Iterator<Item = Expression> {
        self.value.iter().chain(&self.span).cloned()
    }

    pub fn variables(&self) -> Vec<Variable> {
        self.parts().filter_map(|part| part.variable().cloned()).collect_vec()
    }
}

pub(super) struct Writer<'a> {
    pub emitter: &'a Emitter<'a>,
    pub variables: Variables<'a>,
    /// The innermost open block.
    pub block: Block,
    /// A measure of all that was written.
    pub steps: usize,
}

/// The block around the one being written.
pub struct Outer(Block, Scope);

struct FromLocals<'a> {
    emitter: &'a Emitter<'a>,
    symbols: &'a [Symbol],
    locals: &'a [Local],
}

impl Operands for FromLocals<'_> {
    fn value(&mut self, position: usize) -> Expression {
        let stored = self.locals[position].value.clone();
        stored.unwrap_or_else(|| self.emitter.storage.unstored_value(self.symbols[position]))
    }

    fn span(&mut self, position: usize) -> Expression {
        self.locals[position].span.clone().expect("a span that is read is stored")
    }
}

impl<'a> Writer<'a> {
    pub fn new(emitter: &'a Emitter<'a>) -> Self {
        Self { emitter, variables: Variables::new(&emitter.names.constants), block: Vec::new(), steps: 0 }
    }

    pub fn add(&mut self, statement: Statement) {
        self.steps += match &statement {
            Statement::Consume { is_seen, value, span, .. } => {
                1 + usize::from(!is_seen) + value.iter().chain(span).count()
            }
            Statement::Match(_) => 2,
            _ => 1,
        };
        self.block.push(statement);
    }

    /// Statements go to a new block until it is closed.
    pub fn open(&mut self) -> Outer {
        Outer(std::mem::take(&mut self.block), self.variables.scope())
    }

    pub fn close(&mut self, Outer(block, scope): Outer) -> Block {
        self.steps += if self.block.is_empty() { 1 } else { 2 };
        self.variables.restore(scope);
        std::mem::replace(&mut self.block, block)
    }

    /// Makes the open block a part of the one around it.
    pub fn dissolve(&mut self, Outer(mut block, _): Outer) {
        block.append(&mut self.block);
        self.block = block;
    }

    /// New variables for what is stored of a symbol.
    pub fn declare(&mut self, symbol: Symbol) -> Local {
        let (storage, word) = (&self.emitter.storage, self.emitter.names.words.of(symbol));
        let value = storage.stack(symbol).map(|_| self.variables.declare(word).into());
        let span = storage.is_spanned(symbol).then(|| self.variables.declare(&format!("{word}_span")).into());
        Local { symbol, value, span }
    }

    /// The expression's own variable, or a new one that is set to it.
    pub fn place(&mut self, expression: Expression, wish: &str) -> Variable {
        expression.variable().cloned().unwrap_or_else(|| {
            let variable = self.variables.declare(wish);
            self.add(Statement::Let(Some(variable.clone()), expression));
            variable
        })
    }

    /// What is stored of a symbol, each with its stack.
    pub fn stored(&self, local: &Local) -> Vec<(Expression, Stack)> {
        local.parts().zip(self.emitter.storage.stacks_of(local.symbol)).collect_vec()
    }

    /// Takes the next token. With `is_seen`, it is known to be this one.
    pub fn consume(&mut self, token: TokenId, is_seen: bool) -> Local {
        let local = self.declare(Symbol::Token(token));
        let [value, span] = [&local.value, &local.span].map(|part| part.as_ref()?.variable().cloned());
        self.add(Statement::Consume { token, is_seen, value, span });
        local
    }

    /// Runs a rule's action on the last of `locals`, and gives its result.
    pub fn reduce(&mut self, id: RuleId, locals: &[Local]) -> Local {
        let Emitter { grammar, sets, names, storage, lends_values, .. } = self.emitter;
        let (symbols, symbol) =
            (reduction::operand_symbols(&grammar.rules[id]), Symbol::Nonterminal(grammar.rules[id].lhs));
        let mut operands =
            FromLocals { emitter: self.emitter, symbols, locals: &locals[locals.len() - symbols.len()..] };
        let wanted = storage.wanted(grammar, id);
        let plan = reduction::plan(grammar, sets, &names.words, id, wanted, &mut self.variables, &mut operands);
        plan.steps.into_iter().for_each(|step| self.add(step));
        // A mid-rule action may change the value, so even a constant needs a variable.
        let value = plan.value.map(|value| match lends_values {
            true => self.place(value, names.words.of(symbol)).into(),
            false => value,
        });
        Local { symbol, value, span: plan.span }
    }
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
