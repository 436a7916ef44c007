//! The grammar's own Rust: each action as a function, and the prologue and epilogue.

use std::collections::HashMap;

use tera::Value;

use super::Emitter;
use super::record::record;
use crate::base::BitSet;
use crate::base::Order;
use crate::grammar::{Action, Build, Control, Operand, Param, Piece, Recipe, Type};
use crate::source::Span;
use crate::syntax::identifiers::{Namespace, snake_case};
use crate::syntax::rust::{self, Kind};

/// The engine's field for a `%param`.
pub fn param_field(param: &Param) -> String {
    format!("param_{}", param.name.trim_start_matches("r#"))
}

/// A reference is reborrowed by the call itself.
pub fn param_argument(param: &Param) -> String {
    let field = param_field(param);
    if param.ty.is_reference() { format!("self.{field}") } else { format!("__rt::share(&self.{field})") }
}

impl Emitter<'_> {
    /// Copies code, with `replace` for each piece. Every line with code on it gets a comment with its
    /// place in the grammar, which rustc then shows in its excerpts. The last line is left without.
    fn copy(&self, code: Span, pieces: &[(Span, Piece)], replace: impl Fn(Piece) -> String) -> String {
        let mut text = String::new();
        let (mut pieces, mut replaced_to, mut line_has_code) = (pieces.iter().peekable(), 0, false);
        for token in rust::tokens(self.source.text(), code) {
            if let Some(&(span, piece)) = pieces.next_if(|(span, _)| span.start == token.span.start) {
                text += &replace(piece);
                (replaced_to, line_has_code) = (span.end, true);
            }
            let rest = &token.text[replaced_to.clamp(token.span.start, token.span.end) - token.span.start..];
            if token.kind == Kind::Space && line_has_code && rest.contains('\n') {
                text += &format!(" // {}", self.location(token.span));
            }
            line_has_code = !token.is_trivia() || line_has_code && !rest.contains('\n');
            text += rest;
        }
        text
    }

    /// Items of the prologue or epilogue, unless there is only white space.
    pub(super) fn items(&self, code: Span) -> Option<String> {
        let text = self.source.slice(code);
        let end = code.start + text.trim_end().len();
        let blank = &text[..text.len() - text.trim_start().len()];
        let start = code.start + blank.rfind('\n').map_or(blank.len(), |at| at + 1);
        (start < end).then(|| {
            format!(
                "{} // {}",
                self.copy(Span::new(start, end), &[], |_| String::new()),
                self.location(Span::new(end, end))
            )
        })
    }

    /// Those of tokens, and of the rules that are of use.
    pub(super) fn actions(&self) -> Vec<Value> {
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
        used.into_iter().map(|id| self.action(&self.names.actions[id], &grammar.actions[id])).collect()
    }

    fn action(&self, name: &str, action: &Action) -> Value {
        const SPAN: &str = "__rt::Span";
        // A leading `__` keeps these apart from the action's own names, and from rustc's `unused_mut`.
        let mut namespace = Namespace::default();
        ["__value", "__at", "__text", "__control", "__rt"]
            .into_iter()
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
        if action.has(Piece::OwnSpan) {
            add("__at".to_owned(), SPAN.to_owned(), false);
        }
        for param in action.params.iter().map(|&param| &self.grammar.settings.params[param]) {
            add(param.name.clone(), param.ty.to_string(), true);
        }
        if action.controls_recovery() {
            add("__control".to_owned(), "&mut __rt::Control".to_owned(), false);
        }

        let code = self.copy(action.span, &action.pieces, |piece| match piece {
            Piece::Value(position) => values[&position].clone(),
            Piece::Span(position) => format!("{}.range()", spans[&position]),
            Piece::OwnValue => "__value".to_owned(),
            Piece::OwnSpan => "__at.range()".to_owned(),
            Piece::Text => "__text".to_owned(),
            Piece::Control(Control::ErrorOk) => "__control.error_ok()".to_owned(),
            Piece::Control(Control::ClearLookahead) => "__control.clear_lookahead()".to_owned(),
            Piece::Control(Control::Raise) => "return __control.raise()".to_owned(),
            Piece::Control(Control::Abort) => "return __control.abort()".to_owned(),
        });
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
