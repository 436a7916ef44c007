//! The grammar's own Rust: each action as a function.

use std::collections::HashMap;

use tera::Value;

use super::Emitter;
use super::record::record;
use crate::base::BitSet;
use crate::base::Order;
use crate::grammar::{Action, Build, Control, Grammar, Operand, Param, Piece, Recipe, Type};
use crate::source::Span;
use crate::syntax::identifiers::{Namespace, snake_case};

/// The engine's field for a `%param`.
pub fn param_field(param: &Param) -> String {
    format!("param_{}", param.name.trim_start_matches("r#"))
}

/// How an action gets a `%param`.
#[derive(Clone, Copy)]
pub enum Passing {
    /// A reference, which the call itself reborrows.
    Reborrowed,
    Cloned,
    /// As `&T`: a value is not cloned for an action that does not name it.
    Shared,
    /// As `&mut T`.
    Lent,
}

impl Passing {
    /// The argument for a parameter that is kept at `place`.
    pub fn argument(self, place: &str) -> String {
        match self {
            Self::Reborrowed => place.to_owned(),
            Self::Cloned => format!("__rt::share(&{place})"),
            Self::Shared => format!("&{place}"),
            Self::Lent => format!("&mut {place}"),
        }
    }

    fn ty(self, ty: &Type) -> String {
        match self {
            Self::Reborrowed => ty.reborrowed().to_string(),
            Self::Cloned => ty.to_string(),
            Self::Shared => format!("&{ty}"),
            Self::Lent => format!("&mut {ty}"),
        }
    }
}

/// The `%param`s that an action gets: all, but a token's action gets only those that `tokenize` asks for on its behalf.
pub fn params_of<'a>(grammar: &'a Grammar, action: &Action) -> Vec<(&'a Param, Passing)> {
    let params = grammar.settings.params.iter().enumerate().filter_map(|(position, param)| {
        let is_named = action.params.contains(&position);
        let passing = match param {
            _ if param.ty.is_reference() => Passing::Reborrowed,
            Param { is_lent: true, .. } => Passing::Lent,
            _ if is_named => Passing::Cloned,
            _ => Passing::Shared,
        };
        (is_named || !action.reads_token).then_some((param, passing))
    });
    params.collect()
}

/// Their arguments, in a method of the engine.
pub fn param_arguments(grammar: &Grammar, action: &Action) -> Vec<String> {
    let argument = |(param, passing): (&Param, Passing)| passing.argument(&format!("self.{}", param_field(param)));
    params_of(grammar, action).into_iter().map(argument).collect()
}

impl Emitter<'_> {
    /// Those of tokens, and of the rules that are of use: first the engine's, then any that stand apart from it.
    pub(super) fn actions(&self) -> (Vec<Value>, Vec<Value>) {
        let grammar = self.grammar;
        let of_tokens = grammar.tokens.iter().flat_map(|token| token.action.into_iter().chain(token.insertion));
        let mut used = BitSet::of(grammar.actions.len(), of_tokens);
        let mut recipes: Vec<&Recipe> = grammar.rule_ids().map(|rule| &grammar.rules[rule].recipe).collect();
        while let Some(recipe) = recipes.pop() {
            if let Build::Action(action) = grammar.productions[recipe.production].build {
                used.insert(action);
            }
            recipes.extend(
                recipe
                    .operands
                    .iter()
                    .filter_map(|operand| if let Operand::Inlined(inner) = operand { Some(inner) } else { None }),
            );
        }
        let mut used: Vec<_> = used.iter().collect();
        used.order_by(|&id| grammar.actions[id].span);
        let are_apart = self.token_action_scope().is_some();
        let views = |apart: bool| {
            let chosen = used.iter().filter(|&&id| (are_apart && grammar.actions[id].reads_token) == apart);
            chosen.map(|&id| self.action(&self.names.actions[id], &grammar.actions[id])).collect()
        };
        (views(false), views(true))
    }

    fn action(&self, name: &str, action: &Action) -> Value {
        const SPAN: &str = "__rt::Span";
        // A leading `__` keeps these apart from the action's own names, and from rustc's `unused_mut`.
        let mut namespace = Namespace::default();
        ["__value", "__at", "__text", "__control", "__rt"]
            .into_iter()
            .chain(self.grammar.settings.params.iter().map(|param| param.name.as_str()))
            .for_each(|reserved| _ = namespace.claim(reserved.to_owned()));
        let mut parameters = Vec::new();
        let mut add = |pattern: String, ty: String, is_param: bool| {
            parameters.push(record! { pattern: pattern, type: ty, is_param: is_param })
        };
        let mut values = HashMap::new();
        for (position, binding, ty) in &action.inputs {
            let name = namespace.claim(
                binding.as_ref().map_or(format!("__v{}", position + 1), |binding| format!("__{}", snake_case(binding))),
            );
            let ty = Type::or_unit(ty.as_ref());
            if action.is_mid_rule {
                add(name.clone(), format!("&mut {ty}"), false)
            } else {
                add(format!("mut {name}"), ty.to_owned(), false)
            }
            values.insert(*position, name);
        }
        let mut spans = HashMap::new();
        for position in action.spans_read() {
            let name = namespace.claim(format!("__at{}", position + 1));
            add(name.clone(), SPAN.to_owned(), false);
            spans.insert(position, name);
        }
        if action.has(Piece::Text) {
            add("__text".to_owned(), Type::text().to_string(), false);
        }
        if action.assigns_span() {
            add("__at".to_owned(), "&mut ::core::ops::Range<usize>".to_owned(), false);
        } else if action.has(Piece::OwnSpan) {
            add("__at".to_owned(), SPAN.to_owned(), false);
        }
        for (param, passing) in params_of(self.grammar, action) {
            add(param.name.clone(), passing.ty(&param.ty), true);
        }
        if action.controls_recovery() {
            add("__control".to_owned(), "&mut __rt::Control".to_owned(), false);
        }

        let replace = |piece| match piece {
            Piece::Value(position) => values[&position].clone(),
            Piece::Span(position) => format!("{}.range()", spans[&position]),
            Piece::OwnValue => "__value".to_owned(),
            Piece::AssignedSpan => "*__at".to_owned(),
            Piece::AssignedSpanField => "__at".to_owned(),
            Piece::OwnSpan if action.assigns_span() => "__at.clone()".to_owned(),
            Piece::OwnSpan => "__at.range()".to_owned(),
            Piece::Text => "__text".to_owned(),
            Piece::Control(Control::ErrorOk) => "__control.error_ok()".to_owned(),
            Piece::Control(Control::ClearLookahead) => "__control.clear_lookahead()".to_owned(),
            Piece::Control(Control::Raise) => "return __control.raise()".to_owned(),
            Piece::Control(Control::Abort) => "return __control.abort()".to_owned(),
        };
        let code = self.copy(action.span, action.pieces.iter().map(|&(span, piece)| (span, replace(piece))).collect());
        record! {
            name: name,
            title: crate::source::wording::printable(&action.title),
            parameters: parameters,
            type: action.ty.as_ref().map(Type::as_str),
            is_fallible: action.is_fallible,
            is_controlled: action.can_give_up(),
            assigns_value: action.has(Piece::OwnValue),
            code: code,
            location: self.location(action.span),
            end_location: self.location(Span::new(action.span.end - 1, action.span.end)),
        }
    }
}
