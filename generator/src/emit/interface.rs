//! The public items of a generated module.

use tera::Value;

use super::Emitter;
use super::actions::param_field;
use super::record::record;
use crate::base::Order;
use crate::grammar::{Param, Symbol, TokenSource, Type};
use crate::source::wording::printable;
use crate::syntax::identifiers::{Namespace, camel_case};

/// Each once, and `'input` first.
pub fn distinct<'a>(lifetimes: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut distinct = Vec::new();
    for lifetime in lifetimes {
        if !distinct.contains(&lifetime) {
            distinct.push(lifetime);
        }
    }
    distinct.order_by(|&lifetime| lifetime != "'input");
    distinct
}

/// `<'a, 'b>`, or nothing.
pub fn generics<'a>(lifetimes: impl IntoIterator<Item = &'a str>) -> String {
    let distinct = distinct(lifetimes);
    if distinct.is_empty() { String::new() } else { format!("<{}>", distinct.join(", ")) }
}

impl Emitter<'_> {
    /// `'input`, and every other lifetime that the grammar's types name.
    pub(super) fn lifetimes(&self) -> Vec<&str> {
        let grammar = self.grammar;
        let own_tokens = match &grammar.lexicon.source {
            TokenSource::OwnLexer(ty) | TokenSource::OwnEnum(ty) => Some(ty),
            _ => None,
        };
        let of_symbols = grammar
            .productions
            .iter()
            .map(|production| &production.ty)
            .chain(grammar.tokens.iter().map(|token| &token.ty))
            .flatten();
        let types = of_symbols
            .chain(grammar.settings.params.iter().map(|param| &param.ty))
            .chain(&grammar.settings.error_type)
            .chain(own_tokens);
        let mut lifetimes: Vec<_> =
            types.filter(|ty| ty.as_str().contains('\'')).flat_map(Type::lifetimes).chain(["'input"]).collect();
        lifetimes.order_by(|&lifetime| (lifetime != "'input", lifetime));
        lifetimes.dedup();
        lifetimes
    }

    /// Each `%param` with a name for every lifetime in its type, as a field needs.
    pub(super) fn named_params(&self) -> Vec<(&Param, Type)> {
        let mut count = 0;
        let mut fresh = || {
            count += 1;
            format!("'__{count}")
        };
        self.grammar.settings.params.iter().map(|param| (param, param.ty.name_lifetimes(&mut fresh))).collect()
    }

    pub(super) fn interface(&self, starts: &[usize]) -> Value {
        let (grammar, settings) = (self.grammar, &self.grammar.settings);
        let mut arguments = Namespace::default();
        settings.params.iter().for_each(|param| _ = arguments.claim(param.name.clone()));
        let mut types = Namespace::default();
        let entries = grammar.entries.iter().zip(starts).map(|(entry, &start)| {
            let nonterminal = &grammar.nonterminals[entry.symbol];
            record! {
                symbol: printable(&nonterminal.name),
                parser: types.claim(self.names.type_name(&format!("{}Parser", camel_case(&nonterminal.name)))),
                type: Type::or_unit(nonterminal.ty.as_ref()),
                start: start,
                stack: self.storage.field(Symbol::Nonterminal(entry.symbol)),
            }
        });
        let params = self.named_params().into_iter().map(|(param, field_type)| {
            record! { name: param.name.as_str(), type: param.ty.as_str(), field: param_field(param), field_type: field_type.as_str() }
        });
        let error_type = settings.error_type.as_ref().map_or("__rt::BoxError", Type::as_str);
        let error_generics = generics(settings.error_type.iter().flat_map(Type::lifetimes));
        let error_name = self.names.if_free("Error");
        record! {
            entries: entries.collect::<Vec<_>>(),
            params: params.collect::<Vec<_>>(),
            generics: generics(self.lifetimes()),
            input_argument: arguments.claim("input".to_owned()),
            tokens_argument: arguments.claim("tokens".to_owned()),
            user_error: error_type,
            error: error_name.as_ref().map_or(format!("__rt::Error<{error_type}>"), |name| format!("{name}{error_generics}")),
            has_error_alias: error_name.is_some(),
            has_parse_function: self.names.if_free("parse").is_some(),
            has_trace: settings.debug,
        }
    }
}
