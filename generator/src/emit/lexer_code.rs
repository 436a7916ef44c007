//! The Rust that runs as text is lexed: `%scan` blocks and the actions of skips, with the names that they use.

use tera::Value;

use super::Emitter;
use super::generics::Scope;
use super::record::record;
use super::reduction::params_of;
use super::tokens::documented;
use crate::base::{CollectVec, PushAll};
use crate::grammar::{ActionId, LexRule, Piece, Type};
use crate::syntax::identifiers::{Namespace, camel_case};
use crate::syntax::rust::{self, Kind};

/// A sort of such code. They are kept apart, as `parse_tree` runs only the first and takes only its parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Code {
    Scan,
    SkipAction,
}

impl Code {
    pub const ALL: [Self; 2] = [Self::Scan, Self::SkipAction];

    fn of(self, rule: &LexRule) -> Option<ActionId> {
        match self {
            Self::Scan => rule.scan,
            Self::SkipAction => rule.skip_action(),
        }
    }
}

impl<'a> Emitter<'a> {
    /// The blocks of that sort, each with the number that the tables have for its rule's code.
    fn numbered_blocks(&self, code: Code) -> impl Iterator<Item = (usize, ActionId)> {
        let rules = self.grammar.lexicon.rules.iter().filter(|rule| rule.runs_code());
        rules.enumerate().filter_map(move |(number, rule)| Some((number, code.of(rule)?)))
    }

    pub(super) fn blocks(&self, code: Code) -> Vec<ActionId> {
        self.numbered_blocks(code).map(|(_, action)| action).collect_vec()
    }

    fn state_scope(&self) -> Scope<'a> {
        self.scope_of(vec![self.text_type(), self.state_fields()])
    }

    pub(super) fn code_scope(&self, code: Code) -> Scope<'a> {
        let of_state = if code == Code::Scan { self.types_in_scans() } else { Vec::new() };
        self.scope_of([self.types_in(&self.blocks(code)), of_state].concat())
    }

    /// The type of the variable `scan`.
    pub(super) fn scan_type(&self) -> String {
        let state = match self.blocks(Code::Scan).is_empty() {
            true => "()".to_owned(),
            false => format!("{}{}", self.names.public.lexer_type_name("LexerState"), self.state_scope().arguments()),
        };
        format!("__rt::Scan<'_, 'input, {}, {state}>", self.grammar.lexicon.encoding.source_type())
    }

    /// The function that gives a closure which runs all blocks of that sort.
    fn dispatcher(&self, code: Code) -> Value {
        let (scope, named) = (self.code_scope(code), self.named_params());
        let arms = self.numbered_blocks(code).map(|(number, id)| {
            let action = &self.grammar.actions[id];
            let given = [(Piece::Text, "__text"), (Piece::OwnSpan, "__at")].into_iter();
            let mut arguments: Vec<_> =
                given.filter(|&(piece, _)| action.has(piece)).map(|(_, name)| name.to_owned()).collect_vec();
            let params = params_of(self.grammar, action).into_iter();
            arguments.push_all(params.map(|(param, how)| self.param_argument(param, how, &named[param].0.name)));
            arguments.push_all((code == Code::Scan).then(|| "__scan".to_owned()));
            let call = format!("{}{}({})", self.names.actions[id], scope.turbofish(), arguments.join(", "));
            record! { number: number, call: call, is_fallible: action.is_fallible }
        });
        let params = self.params_named_by(&self.blocks(code)).into_iter().map(|position| {
            let (param, ty) = &named[position];
            record! {
                name: param.name.as_str(),
                field: self.names.params[position].as_str(),
                type: ty.as_str(),
                is_shared: self.grammar.shares_param(position),
            }
        });
        record! {
            parameters: scope.parameters(),
            arguments: scope.arguments(),
            function: format!("{}{}", if code == Code::Scan { "__scans" } else { "__skips" }, scope.inferring_turbofish()),
            params: params.collect_vec(),
            arms: arms.collect_vec(),
        }
    }

    /// The types that `%scan` code names.
    fn scan_names(&self) -> Value {
        let (grammar, name) = (self.grammar, |usual| self.names.public.lexer_type_name(usual));
        // The value of a token that code gives is made from its text.
        let tokens = grammar.tokens.entries().filter(|&(id, token)| {
            self.has_variant(id) && (token.is_literal || token.has_pattern || token.value_type().is_none())
        });
        let tokens = tokens.map(|(id, token)| {
            record! { name: self.names.variants[id].as_str(), title: documented(token), number: self.token(id) }
        });
        let mut namespace = Namespace::default();
        let modes = grammar.lexicon.modes.iter().map(|mode| namespace.claim(camel_case(mode)));
        let (fields, scope) = (self.state_fields(), self.state_scope());
        record! {
            scan: name("Scan"),
            token_kind: name("TokenKind"),
            tokens: tokens.collect_vec(),
            mode: name("LexerMode"),
            modes: modes.collect_vec(),
            state: record! {
                name: name("LexerState"),
                parameters: scope.parameters(),
                arguments: scope.arguments(),
                marker: format!("({})", scope.markers().trim_end()),
                fields: fields.as_str(),
                field_names: field_names(&fields),
                location: grammar.lexicon.state.map_or(String::new(), |span| self.location(span)),
            },
        }
    }

    /// The view `unstable.lexer_code`.
    pub(super) fn lexer_code(&self) -> Option<Value> {
        let shared = (0..self.names.params.len()).filter(|&param| self.grammar.shares_param(param));
        self.grammar.lexicon.runs_code().then(|| {
            record! {
                scans: self.dispatcher(Code::Scan),
                skips: self.dispatcher(Code::SkipAction),
                scan_type: self.scan_type(),
                names: (!self.blocks(Code::Scan).is_empty()).then(|| self.scan_names()),
                shared_fields: shared.map(|param| self.names.params[param].as_str()).collect_vec(),
            }
        })
    }
}

/// `a` and `b`, of `a: Vec<u8>, pub b: bool`.
fn field_names(fields: &Type) -> Vec<&str> {
    let (tokens, mut depth) = (rust::type_tokens(fields.as_str()), 0);
    let tokens: Vec<_> = tokens.iter().filter(|token| !token.is_trivia()).collect_vec();
    let named = tokens.windows(2).filter(|pair| {
        depth += pair[0].type_nesting();
        depth == 0 && pair[0].kind == Kind::Identifier && pair[1].text == ":"
    });
    named.map(|pair| pair[0].text).collect_vec()
}
