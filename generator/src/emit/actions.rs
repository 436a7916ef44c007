//! The grammar's own Rust: each action as a function.

use tera::Value;

use super::Emitter;
use super::code::rust_type;
use super::lexer_code::Code;
use super::parameters::{ParameterNames, written_names};
use super::record::record;
use super::reduction::params_of;
use crate::base::Order;
use crate::base::{BitSet, CollectVec, HashMap, PushAll};
use crate::grammar::{ActionId, Build, Control, Operand, Piece, Recipe};
use crate::source::Span;

impl Emitter<'_> {
    /// Those of tokens, and of the rules that are of use: first the engine's, then any that stand apart from it.
    pub(super) fn actions(&self) -> (Vec<Value>, Vec<Value>) {
        let grammar = self.grammar;
        let of_tokens = grammar.token_actions().chain(grammar.tokens.iter().filter_map(|token| token.insertion));
        let mut used = BitSet::of(grammar.actions.len(), of_tokens);
        let mut recipes: Vec<&Recipe> = grammar.rule_ids().map(|rule| &grammar.rules[rule].recipe).collect_vec();
        while let Some(recipe) = recipes.pop() {
            if let Build::Action(action) = grammar.productions[recipe.production].build {
                used.insert(action);
            }
            recipes.push_all(
                recipe
                    .operands
                    .iter()
                    .filter_map(|operand| if let Operand::Inlined(inner) = operand { Some(inner) } else { None }),
            );
        }
        let mut used: Vec<_> = used.iter().collect_vec();
        used.order_by(|&id| grammar.actions[id].span);
        let are_apart = self.token_action_scope().is_some();
        let views = |apart: bool| {
            let chosen = used.iter().filter(|&&id| (are_apart && grammar.actions[id].reads_token) == apart);
            chosen.map(|&id| self.action(id, None)).collect_vec()
        };
        let mut apart: Vec<_> = views(true);
        for code in Code::ALL {
            apart.push_all(self.blocks(code).into_iter().map(|id| self.action(id, Some(code))));
        }
        (views(false), apart)
    }

    fn action(&self, id: ActionId, lexer_code: Option<Code>) -> Value {
        const SPAN: &str = "__rt::Span";
        let (name, action) = (self.names.actions[id].as_str(), &self.grammar.actions[id]);
        let mut names = ParameterNames::new(self, action);
        let written_names = written_names(self.source.text(), action);
        let written = |position: usize| {
            written_names.get(&position).map_or(format!("v{}", position + 1), |&name| name.to_owned())
        };
        let mut parameters = Vec::new();
        let mut add = |pattern: String, ty: String, is_param: bool| {
            parameters.push(record! { pattern: pattern, type: ty, is_param: is_param })
        };
        let mut values = HashMap::new();
        for (position, binding, ty) in &action.inputs {
            let name = names.claim(binding.as_ref().unwrap_or(&written(*position)));
            let ty = rust_type(ty.as_ref());
            if action.is_mid_rule {
                add(name.clone(), format!("&mut {ty}"), false)
            } else {
                add(format!("mut {name}"), ty, false)
            }
            values.insert(*position, name);
        }
        let mut spans = HashMap::new();
        for position in action.spans_read() {
            let name = names.claim(&format!("{}_span", values.get(&position).unwrap_or(&written(position))));
            add(name.clone(), SPAN.to_owned(), false);
            spans.insert(position, name);
        }
        let (text, span) = (names.claim("text"), names.claim("span"));
        if action.has(Piece::Text) {
            add(text.clone(), self.text_type().to_string(), false);
        }
        if action.assigns_span() {
            add(span.clone(), "&mut ::core::ops::Range<usize>".to_owned(), false);
        } else if action.has(Piece::OwnSpan) {
            add(span.clone(), SPAN.to_owned(), false);
        }
        for (position, passing) in params_of(self.grammar, action) {
            let param = &self.grammar.settings.params[position];
            add(param.name.clone(), passing.ty(&param.ty), true);
        }
        if lexer_code == Some(Code::Scan) {
            add("scan".to_owned(), format!("&mut {}", self.scan_type()), true);
        }
        if action.controls_recovery() {
            add("__control".to_owned(), "&mut __rt::Control".to_owned(), false);
        }

        let replace = |piece| match piece {
            Piece::Value(position) => values[&position].clone(),
            Piece::Span(position) => format!("{}.range()", spans[&position]),
            Piece::OwnValue => "__value".to_owned(),
            Piece::AssignedSpan => format!("*{span}"),
            Piece::AssignedSpanField => span.clone(),
            Piece::OwnSpan if action.assigns_span() => format!("{span}.clone()"),
            Piece::OwnSpan => format!("{span}.range()"),
            Piece::Text => text.clone(),
            Piece::Control(Control::ErrorOk) => "__control.error_ok()".to_owned(),
            Piece::Control(Control::ClearLookahead) => "__control.clear_lookahead()".to_owned(),
            Piece::Control(Control::Raise) => "return __control.raise()".to_owned(),
            Piece::Control(Control::Abort) => "return __control.abort()".to_owned(),
        };
        let code =
            self.copy(action.span, action.pieces.iter().map(|&(span, piece)| (span, replace(piece))).collect_vec());
        record! {
            name: name,
            title: crate::source::wording::printable(&action.title),
            parameters: parameters,
            unstable: record! { generics: lexer_code.map(|code| self.code_scope(code).parameters()) },
            type: action.ty.as_ref().map(|ty| rust_type(Some(ty))),
            is_fallible: action.is_fallible,
            is_controlled: action.can_give_up(),
            assigns_value: action.has(Piece::OwnValue),
            code: code,
            location: self.location(action.span),
            end_location: self.location(Span::new(action.span.end - 1, action.span.end)),
        }
    }
}
