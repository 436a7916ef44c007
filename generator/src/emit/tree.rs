//! The node kinds and shapes of `%tree`.

use std::collections::HashMap;

use tera::Value;

use super::columns::list;
use super::record::record;
use super::{Emitter, Tables};
use crate::base::CollectVec;
use crate::grammar::TokenId;
use crate::source::wording::printable;
use crate::syntax::identifiers::{Namespace, camel_case};
use crate::tree_shapes::{self, TreeShapes};

impl Emitter<'_> {
    pub(super) fn tree(&self, tables: Tables) -> Option<Value> {
        let grammar = Some(self.grammar).filter(|grammar| grammar.settings.tree)?;
        let mut namespace = Namespace::default();
        let mut variants = Vec::new();
        let mut add = |wish: String, title: &str| {
            let name = namespace.claim(wish);
            variants.push(record! { name: name.as_str(), title: printable(title) });
            name
        };
        let reserved = [
            add("Skipped".to_owned(), "Text between tokens."),
            add("Error".to_owned(), "What recovery left out, or an `error` in a rule."),
            add("Invalid".to_owned(), "Text that is no token of the grammar."),
        ];
        let mut rule_kinds = Vec::new();
        let mut kind_by_head = HashMap::new();
        for production in grammar.productions.iter().filter(|production| production.is_visible()) {
            kind_by_head.entry(&production.head).or_insert_with(|| {
                rule_kinds.push(add(camel_case(&production.head), &format!("The rule `{}`.", production.head)));
                grammar.tokens.len() + rule_kinds.len() - 1
            });
        }
        let token_kinds = grammar.tokens.entries().map(|(id, token)| match self.has_variant(id) {
            true if id > TokenId::UNDEFINED => {
                add(self.names.variants[id].clone(), &format!("The token {}.", super::tokens::documented(token)))
            }
            _ => reserved[id.min(TokenId::UNDEFINED).0 as usize].clone(),
        });
        let kinds = token_kinds.chain(rule_kinds).collect_vec();

        let top_down = if let Tables::TopDown(table) = tables { Some(table) } else { None };
        let TreeShapes { starts, steps, inputs } =
            tree_shapes::build(grammar, top_down, &|id| kind_by_head[&grammar.productions[id].head]);
        Some(record! {
            name: self.names.type_name("NodeKind"),
            variants: variants,
            kinds: kinds,
            lists: vec![list("starts", &starts), list("steps", &steps), list("inputs", &inputs)],
        })
    }
}
