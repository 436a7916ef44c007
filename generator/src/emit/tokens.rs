//! The token enum, and how each token's value is taken.

use tera::Value;

use super::Emitter;
use super::code::Expression;
use super::generics::Scope;
use super::record::record;
use super::reduction::params_of;
use super::storage::SPAN_FIELD;
use crate::base::{CollectVec, IndexVec, Order};
use crate::grammar::{ActionId, Piece, Symbol, Token, TokenId, TokenSource, Type};
use crate::source::wording::printable;
use crate::syntax::VariantPattern;

const COPY_TYPES: [&str; 19] = [
    "&'input [u8]",
    "&'input str",
    "&'static str",
    "bool",
    "char",
    "f32",
    "f64",
    "i8",
    "i16",
    "i32",
    "i64",
    "i128",
    "isize",
    "u8",
    "u16",
    "u32",
    "u64",
    "u128",
    "usize",
];

impl<'a> Emitter<'a> {
    pub(super) fn own_token_type(&self) -> Option<&Type> {
        match &self.grammar.lexicon.source {
            TokenSource::OwnLexer(ty) | TokenSource::OwnEnum(ty) => Some(ty),
            TokenSource::Patterns | TokenSource::GeneratedEnum => None,
        }
    }

    /// The type of the variant's field. A plain literal needs none.
    fn field_type(token: &Token) -> Option<Type> {
        token.value_type().filter(|_| !token.is_literal || token.ty.is_some() || token.action.is_some())
    }

    /// A call of a token's action, in a place that has `__text` and `__at`.
    fn token_call(&self, id: ActionId, in_engine: bool) -> Value {
        let action = &self.grammar.actions[id];
        let given =
            [(Piece::Text, "__text"), (Piece::OwnSpan, "__at")].into_iter().filter(|&(piece, _)| action.has(piece));
        let params = params_of(self.grammar, action).into_iter().map(|(position, how)| match in_engine {
            true => self.expression(&Expression::Param(position, how)),
            false => self.param_argument(position, how, &self.grammar.settings.params[position].name),
        });
        let apart = self.token_action_scope().filter(|_| action.reads_token);
        let function = format!("{}{}", self.names.actions[id], apart.map_or(String::new(), |scope| scope.turbofish()));
        let arguments: Vec<_> = given.map(|(_, name)| name.to_owned()).chain(params).collect_vec();
        record! { call: format!("{function}({})", arguments.join(", ")), is_fallible: action.is_fallible }
    }

    /// An enum of ours has every token that a lexer may give; the user's need have only those in use.
    pub(super) fn has_variant(&self, id: TokenId) -> bool {
        let (token, is_used) = (&self.grammar.tokens[id], self.used_tokens.contains(id));
        if self.own_token_type().is_some() {
            return token.variant.is_some()
                || id > TokenId::UNDEFINED && is_used
                || id == TokenId::END && token.identifier.is_some();
        }
        let only_ranks = token.precedence.is_some() && !is_used && !token.is_literal && !token.has_pattern;
        id > TokenId::UNDEFINED && !token.is_selector && !only_ranks
    }

    fn token_name(&self) -> String {
        if self.own_token_type().is_some() { "__Token".to_owned() } else { self.names.type_name("Token") }
    }

    /// The user's enum, or else the fields of ours.
    pub(super) fn token_types(&self) -> Vec<Type> {
        let variants = self.grammar.tokens.entries().filter(|&(id, _)| self.has_variant(id));
        let fields = || variants.filter_map(|(_, token)| Self::field_type(token)).collect_vec();
        self.own_token_type().map_or_else(fields, |ty| vec![ty.clone()])
    }

    pub(super) fn token_scope(&self) -> Scope<'a> {
        self.scope_of(self.token_types())
    }

    /// The arms that tell tokens apart and take their values, if any token has a pattern after its `=>`.
    pub(super) fn patterns(&self) -> Option<Value> {
        let (tokens, enum_name) = (&self.grammar.tokens, self.token_name());
        tokens.iter().find_map(Token::variant_pattern)?;
        let (mut tests, mut takes) = (Vec::new(), Vec::new());
        for (id, token) in tokens.entries() {
            let pattern = VariantPattern::new(token.variant_pattern().unwrap_or(&self.names.variants[id]));
            let mut values: Vec<_> = (0..pattern.values()).map(|number| format!("__value{number}")).collect_vec();
            let (mut test, mut take) = (pattern.to_rust(&enum_name, &[]), pattern.to_rust(&enum_name, &values));
            if !pattern.has_fields() {
                test += " { .. }";
                take += "(value)";
                values.push("value".to_owned());
            }
            let value = if let [only] = &values[..] { only.clone() } else { format!("({})", values.join(", ")) };
            takes.push(record! { pattern: take, value: value });
            if self.has_variant(id) {
                let span = token.variant.as_ref().map_or(token.span, |&(_, span)| span);
                let arm = record! { pattern: test, kind: id.0, location: self.location(span) };
                // What takes a whole variant would leave nothing for the patterns after it.
                tests.push(((pattern.takes_whole_variant(), span), arm));
            }
        }
        tests.order_by(|&(rank, _)| rank);
        Some(record! { tests: tests.into_iter().map(|(_, arm)| arm).collect_vec(), takes: takes })
    }

    pub(super) fn tokens(&self) -> Value {
        let grammar = self.grammar;
        let variants = grammar.tokens.entries().filter(|&(id, _)| self.has_variant(id));
        let fields: Vec<_> = variants.clone().filter_map(|(_, token)| Self::field_type(token)).collect_vec();
        let is_made =
            |id| grammar.lexicon.layout.as_ref().is_some_and(|layout| [layout.indent, layout.dedent].contains(&id));
        let variants = variants.map(|(id, token)| {
            record! {
                kind: id.0,
                name: self.names.variants[id].as_str(),
                title: documented(token),
                type: Self::field_type(token).map(|ty| ty.to_string()),
                is_lexed: token.is_literal || token.has_pattern || is_made(id),
                action: token.action.map(|action| self.token_call(action, false)),
                location: self.location(token.variant.as_ref().map_or(token.span, |&(_, span)| span)),
            }
        });

        let mut field_types: Vec<_> =
            fields.iter().map(Type::as_str).filter(|ty| !COPY_TYPES.contains(ty)).collect_vec();
        field_types.order();
        field_types.dedup();
        record! {
            names: grammar.display_names(),
            name: self.token_name(),
            generics: self.token_scope().arguments(),
            own_type: self.own_token_type().map(Type::as_str),
            variants: variants.collect_vec(),
            other_field_types: field_types,
        }
    }

    /// By token: the calls of its actions after the first, in the engine and in `tokenize`. It ends at the last with any.
    pub(super) fn other_actions(&self) -> Vec<Value> {
        let mut calls = IndexVec::<TokenId, Vec<Value>>::default();
        for (token, action) in self.grammar.lexicon.rules.iter().filter_map(|rule| rule.token.zip(rule.action)) {
            while calls.len() <= token.0 as usize {
                calls.push(Vec::new());
            }
            calls[token]
                .push(record! { in_engine: self.token_call(action, true), apart: self.token_call(action, false) });
        }
        calls.iter().cloned().map(Value::from).collect_vec()
    }

    /// The tokens that need work when they are consumed.
    pub(super) fn shifts(&self) -> Vec<Value> {
        let shifts =
            self.grammar.tokens.entries().filter(|&(id, _)| self.used_tokens.contains(id)).filter_map(|(id, token)| {
                let (stack, is_spanned) =
                    (self.storage.field_of(Symbol::Token(id)), self.storage.is_spanned(Symbol::Token(id)));
                (stack.is_some() || is_spanned || token.action.is_some()).then(|| {
                    record! {
                        kind: id.0,
                        title: printable(&token.name),
                        type: Type::or_unit(token.value_type().as_ref().filter(|_| stack.is_some())),
                        has_value: stack.is_some() || token.action.is_some(),
                        stack: stack,
                        span_stack: is_spanned.then_some(SPAN_FIELD),
                        variant: Self::field_type(token).map(|_| self.names.variants[id].as_str()),
                        action: token.action.map(|action| self.token_call(action, true)),
                        insertion: token.insertion.map(|action| self.token_call(action, true)),
                        literal: token.known_text(),
                        location: self.location(token.variant.as_ref().map_or(token.span, |&(_, span)| span)),
                    }
                })
            });
        shifts.collect_vec()
    }
}

/// Its name as a code span, for a doc comment.
pub fn documented(token: &Token) -> String {
    super::literals::doc_code(&token.name)
}
