//! The generated lexer.

mod bytes;
mod division;
mod mode;
mod scanner;
mod scout;
mod shortcuts;

use tera::Value;

use super::interface::generics;
use super::record::record;
use super::token_names::screaming_snake_case;
use super::{Emitter, columns};
use crate::base::{CollectVec, ConcatMap};
use crate::grammar::{TokenSource, Type};
use crate::lexer;
use crate::pack::Column;
use crate::syntax::identifiers::{Namespace, camel_case};

fn lists(columns: &[(&str, Column)]) -> Vec<Value> {
    columns.iter().map(|(name, column)| columns::list(name, column)).collect_vec()
}

impl Emitter<'_> {
    fn dfa(lexer::Tables { states, classes, transitions, columns, keywords, .. }: lexer::Tables) -> Value {
        record! {
            states: states,
            classes: classes,
            transitions: columns::matrix("transitions", &transitions),
            columns: lists(&columns),
            keywords: keywords.map(|list| record! { ignores_case: list.ignores_case, columns: lists(&list.columns) }),
        }
    }

    /// The views `lexer`, `unstable.lexer` and `unstable.scanner`.
    pub(super) fn lexer(&self, tables: lexer::Tables) -> (Value, Value, Option<Value>) {
        let (grammar, lexicon) = (self.grammar, &self.grammar.lexicon);
        let in_token_actions =
            |param: &usize| grammar.token_actions().any(|action| grammar.actions[action].params.contains(param));
        let named = self.named_params();
        let params = (0..named.len()).filter(in_token_actions).map(|param| &named[param]).collect_vec();
        let captured = grammar
            .tokens
            .iter()
            .filter_map(|token| token.ty.as_ref())
            .chain(params.iter().map(|(_, ty)| ty))
            .chain(&grammar.settings.error_type);
        let tokenize = self.names.if_free("tokenize").map(|_| {
            record! {
                generics: generics(captured.concat_map(Type::lifetimes).chain(["'input"])),
                params: params.iter().map(|(param, ty)| record! { name: param.name.as_str(), type: ty.as_str() }).collect_vec(),
            }
        });
        let mut namespace = Namespace::default();
        let modes = lexicon.modes.entries().map(|(mode, name)| {
            let constant = namespace.claim(screaming_snake_case(name));
            self.mode(mode, &constant, &namespace.claim(format!("__{}Lexeme", camel_case(&constant))))
        });
        let (modes, details): (Vec<_>, Vec<_>) = modes.unzip();
        let view = record! {
            kind: match lexicon.source {
                TokenSource::Patterns => "generated",
                TokenSource::OwnLexer(_) => "own",
                TokenSource::GeneratedEnum | TokenSource::OwnEnum(_) => "none",
            },
            modes: modes,
            tokenize: tokenize,
        };
        let scanner =
            (lexicon.source == TokenSource::Patterns && lexicon.needs_scanner()).then(|| self.scanner(&tables.rules));
        (view, record! { modes: details, dfa: Self::dfa(tables) }, scanner)
    }
}
