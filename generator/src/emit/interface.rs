//! The public items of a generated module.

use tera::Value;

use super::Emitter;
use super::code::rust_type;
use super::public_names::PublicNames;
use super::record::record;
use crate::base::{CollectVec, ConcatMap, Order, PushAll};
use crate::grammar::{GenericKind, Param, Symbol, Type};
use crate::source::wording::printable;
use crate::syntax::identifiers::Namespace;
use crate::syntax::rust;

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
        let generics = grammar.settings.generics.iter();
        let of_symbols = grammar
            .productions
            .iter()
            .map(|production| &production.ty)
            .chain(grammar.tokens.iter().map(|token| &token.ty))
            .flatten();
        let types = of_symbols
            .chain(grammar.settings.params.iter().map(|param| &param.ty))
            .chain(&grammar.settings.error_type)
            .chain(generics.clone().map(|generic| &generic.bounds))
            .chain(self.own_token_type());
        let mut lifetimes =
            types.filter(|ty| ty.as_str().contains('\'')).concat_map(Type::lifetimes).chain(["'input"]).collect_vec();
        lifetimes
            .push_all(generics.filter(|generic| generic.kind == GenericKind::Lifetime).map(|generic| &*generic.name));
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
        self.grammar.settings.params.iter().map(|param| (param, param.ty.name_lifetimes(&mut fresh))).collect_vec()
    }

    /// Items that keep the names which grmgen 0.1.0 gave to types that now have their usual ones.
    pub(super) fn aliases(&self) -> Vec<String> {
        let public = &self.names.public;
        let [now, before] = [PublicNames::type_name, PublicNames::type_name_in_0_1].map(|choose| {
            let mut names = self.names.parser_types(choose);
            names.push_all(self.own_token_type().is_none().then(|| choose(public, "Token")));
            names.push_all(self.grammar.settings.tree.map(|_| choose(public, "NodeKind")));
            names
        });
        let renamed = now.iter().zip(&before).filter(|(_, old)| !now.contains(old) && public.is_free(old));
        let allow = "#[allow(unused_imports, unreachable_pub)]";
        renamed.map(|(new, old)| format!("#[doc(hidden)]\n{allow}\npub use self::{new} as {old};")).collect_vec()
    }

    pub(super) fn interface(&self, starts: &[usize]) -> Value {
        let (grammar, settings) = (self.grammar, &self.grammar.settings);
        let mut arguments = Namespace::default();
        settings.params.iter().for_each(|param| _ = arguments.claim(rust::unraw(&param.name).to_owned()));
        let parsers = self.names.parser_types(PublicNames::type_name);
        let entries = grammar.entries.iter().zip(starts).zip(parsers).map(|((entry, &start), parser)| {
            let nonterminal = &grammar.nonterminals[entry.symbol];
            record! {
                symbol: printable(&nonterminal.name),
                parser: parser,
                type: rust_type(nonterminal.ty.as_ref()),
                start: start,
                stack: self.storage.field_of(Symbol::Nonterminal(entry.symbol)),
            }
        });
        let params = self.named_params().into_iter().zip(&self.names.params).map(|((param, field_type), field)| {
            record! { name: param.name.as_str(), type: param.public_ty.as_str(), field: field.as_str(), field_type: field_type.as_str() }
        });
        let error_type = settings.error_type.as_ref().map_or("__rt::BoxError", Type::as_str);
        let error_generics = self.error_scope().arguments();
        // An alias cannot have a type parameter that only a bound uses.
        let can_be_alias = self.error_scope().types.len() == self.named_in(settings.error_type.as_slice()).types.len();
        let error_name = self.names.if_free("Error").filter(|_| can_be_alias);
        record! {
            entries: entries.collect_vec(),
            params: params.collect_vec(),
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
