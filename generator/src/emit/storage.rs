//! Works out which values and spans a parser has to keep. What no action reads is never stored.

use super::code::{Expression, Stack, Variables};
use super::names::Names;
use super::reduction::{self, Operands, Wanted};
use crate::base::{BitSet, CollectVec, Index, IndexVec, PushAll};
use crate::grammar::{Grammar, Matcher, ParserKind, RuleId, Sets, Symbol, TokenId, Type};
use crate::pack::Column;
use crate::syntax::identifiers::Namespace;

/// The stack for the values of one type.
pub struct ValueStack {
    pub ty: Type,
    /// The engine's field, which is named for the first symbol that it serves.
    field: String,
}

pub struct Storage {
    pub stacks: Vec<ValueStack>,
    /// Whether any rule needs its own span, which ends where the last token did.
    pub tracks_end: bool,
    token_count: usize,
    /// The rest is by [`Storage::slot`].
    stack_of: Vec<Option<usize>>,
    is_spanned: Vec<bool>,
    /// A literal's text, where that is its value.
    constants: IndexVec<TokenId, Option<String>>,
}

/// Notes what a reduction asks for.
struct Requests<'a> {
    symbols: &'a [Symbol],
    values: Vec<Symbol>,
    spans: Vec<Symbol>,
}

impl Operands for Requests<'_> {
    fn value(&mut self, position: usize) -> Expression {
        self.values.push(self.symbols[position]);
        Expression::UNIT
    }

    fn span(&mut self, position: usize) -> Expression {
        self.spans.push(self.symbols[position]);
        Expression::UNIT
    }
}

impl Storage {
    pub fn new(grammar: &Grammar, sets: &Sets, names: &Names) -> Self {
        let slots = grammar.tokens.len() + grammar.nonterminals.len();
        let varying = grammar.lexicon.rules.iter().filter(|rule| matches!(rule.matcher, Matcher::AnyCase(_)));
        let varying = BitSet::of(grammar.tokens.len(), varying.filter_map(|rule| rule.token));
        let constants = grammar.tokens.entries().map(|(id, token)| {
            token
                .label
                .clone()
                .filter(|_| token.is_literal && token.ty.is_none() && token.action.is_none() && !varying.contains(id))
        });
        let mut storage = Self {
            stacks: Vec::new(),
            tracks_end: false,
            token_count: grammar.tokens.len(),
            stack_of: vec![None; slots],
            is_spanned: vec![false; slots],
            constants: constants.collect(),
        };
        for entry in &grammar.entries {
            storage.keep_value(grammar, Symbol::Nonterminal(entry.symbol));
        }
        // A merge function is called even if nothing reads its result, as an action is.
        for rule in grammar.rule_ids().filter(|_| grammar.settings.parser == ParserKind::Glr) {
            if grammar.production(rule).merge.is_some() {
                storage.keep_value(grammar, Symbol::Nonterminal(grammar.rules[rule].lhs));
            }
        }
        let mut pending: Vec<RuleId> = grammar.rule_ids().rev().collect_vec();
        while let Some(id) = pending.pop() {
            let rule = &grammar.rules[id];
            let mut requests =
                Requests { symbols: reduction::operand_symbols(rule), values: Vec::new(), spans: Vec::new() };
            let (wanted, mut variables) = (storage.wanted(grammar, id), Variables::new(&names.constants));
            storage.tracks_end |=
                reduction::plan(grammar, sets, &names.words, id, wanted, &mut variables, &mut requests).reads_end;
            // The span of `error` covers whatever recovery pops.
            if requests.spans.contains(&Symbol::Token(TokenId::ERROR))
                && !storage.is_spanned(Symbol::Token(TokenId::ERROR))
            {
                requests.spans.push_all(
                    grammar
                        .tokens
                        .ids()
                        .map(Symbol::Token)
                        .chain(grammar.nonterminal_ids().skip(1).map(Symbol::Nonterminal)),
                );
            }
            requests.values.retain(|&symbol| storage.keep_value(grammar, symbol));
            requests.spans.retain(|&symbol| storage.keep_span(symbol));
            for newly_wanted in requests.values.iter().chain(&requests.spans).filter_map(|symbol| symbol.nonterminal())
            {
                pending.extend(&grammar.nonterminals[newly_wanted].rules);
            }
        }
        storage.name_stacks(grammar, names);
        storage
    }

    fn name_stacks(&mut self, grammar: &Grammar, names: &Names) {
        let mut namespace = Namespace::default();
        for symbol in grammar.nonterminal_ids().map(Symbol::Nonterminal).chain(grammar.tokens.ids().map(Symbol::Token))
        {
            if let Some(stack) = self.stack_of[self.slot(symbol)].filter(|&stack| self.stacks[stack].field.is_empty()) {
                // Only the fields of `%param`s start so.
                let word = names.words.of(symbol);
                let prefix = if format!("{word}_").starts_with("param_") { "_" } else { "" };
                self.stacks[stack].field = namespace.claim(format!("{prefix}{word}_values"));
            }
        }
    }

    fn slot(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Token(token) => token.index(),
            Symbol::Nonterminal(nonterminal) => self.token_count + nonterminal.index(),
        }
    }

    /// Returns whether that is new.
    fn keep_value(&mut self, grammar: &Grammar, symbol: Symbol) -> bool {
        let Some(ty) =
            grammar.value_type(symbol).filter(|_| self.stack(symbol).is_none() && self.constant(symbol).is_none())
        else {
            return false;
        };
        let stack = self.stacks.iter().position(|known| known.ty == ty).unwrap_or_else(|| {
            self.stacks.push(ValueStack { ty, field: String::new() });
            self.stacks.len() - 1
        });
        let slot = self.slot(symbol);
        self.stack_of[slot] = Some(stack);
        true
    }

    /// Returns whether that is new.
    fn keep_span(&mut self, symbol: Symbol) -> bool {
        let slot = self.slot(symbol);
        !std::mem::replace(&mut self.is_spanned[slot], true)
    }

    /// The stack of a symbol's values.
    pub fn stack(&self, symbol: Symbol) -> Option<Stack> {
        self.stack_of[self.slot(symbol)].map(Stack::Values)
    }

    /// That, and the stack of its spans.
    pub fn stacks_of(&self, symbol: Symbol) -> Vec<Stack> {
        self.stack(symbol).into_iter().chain(self.is_spanned(symbol).then_some(Stack::Spans)).collect_vec()
    }

    /// By token: 1 if an action reads its value, and a repair that inserts it cannot make one.
    pub fn needs_text(&self, grammar: &Grammar) -> Column {
        let needs_text = grammar.tokens.entries().map(|(id, token)| {
            self.stack(Symbol::Token(id)).is_some() && token.insertion.is_none() && token.known_text().is_none()
        });
        needs_text.map(usize::from).collect()
    }

    /// The engine's field.
    pub fn field(&self, stack: Stack) -> &str {
        match stack {
            Stack::Values(number) => &self.stacks[number].field,
            Stack::Spans => SPAN_FIELD,
        }
    }

    /// The field that holds a symbol's values.
    pub fn field_of(&self, symbol: Symbol) -> Option<&str> {
        self.stack(symbol).map(|stack| self.field(stack))
    }

    pub fn is_spanned(&self, symbol: Symbol) -> bool {
        self.is_spanned[self.slot(symbol)]
    }

    pub fn has_spans(&self) -> bool {
        self.is_spanned.contains(&true)
    }

    pub fn constant(&self, symbol: Symbol) -> Option<&str> {
        self.constants[symbol.token()?].as_deref()
    }

    /// The expression for a value that is read but not stored.
    pub fn unstored_value(&self, symbol: Symbol) -> Expression {
        symbol.token().filter(|&token| self.constants[token].is_some()).map_or(Expression::UNIT, Expression::Text)
    }

    pub fn wanted(&self, grammar: &Grammar, rule: RuleId) -> Wanted {
        let lhs = Symbol::Nonterminal(grammar.rules[rule].lhs);
        Wanted { value: self.stack(lhs).is_some(), span: self.is_spanned(lhs) }
    }
}

pub const SPAN_FIELD: &str = "spans";
