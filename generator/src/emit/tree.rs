//! The node kinds and shapes of `%tree`.

use tera::Value;

use super::columns::list;
use super::record::record;
use super::{Emitter, Tables};
use crate::base::{CollectVec, PushAll};
use crate::grammar::TokenId;
use crate::lexer;
use crate::source::wording::printable;
use crate::syntax::identifiers::{Namespace, camel_case};
use crate::tree::kinds::{Kinds, Sort};
use crate::tree::roles::Roles;
use crate::tree::shapes::{self, Details, TreeShapes};

impl Emitter<'_> {
    /// The views `tree` and `unstable.typed`.
    pub(super) fn tree(&self, tables: Tables, automaton: &lexer::Tables) -> (Option<Value>, Option<Value>) {
        let (grammar, Some(setting)) = (self.grammar, self.grammar.settings.tree) else { return (None, None) };
        let kinds = Kinds::new(grammar);
        let roles = Roles::new(grammar, &kinds);
        let mut namespace = Namespace::default();
        let (names, variants) = self.kind_names(&kinds, &mut namespace);
        let typed = setting.is_typed.then(|| self.typed(&kinds, &roles, &names, namespace));

        let mut skip_kinds = Vec::new();
        if kinds.of_skips.iter().any(|&kind| kind != 0) {
            skip_kinds = automaton.kept.iter().map(|&rule| kinds.of_skips[rule]).collect_vec();
        }
        let top_down = if let Tables::TopDown(table) = tables { Some(table) } else { None };
        let details = Details { roles: &roles, skip_kinds };
        let TreeShapes { starts, steps, inputs } =
            shapes::build_with(grammar, top_down, &|id| kinds.of_productions[id], Some(&details));
        let tree = record! {
            name: self.names.type_name("NodeKind"),
            variants: variants,
            kinds: names,
            lists: vec![list("starts", &starts), list("steps", &steps), list("inputs", &inputs)],
        };
        (Some(tree), typed)
    }

    /// The variant for each kind's number, and the variants in the order of the enum.
    fn kind_names(&self, kinds: &Kinds, namespace: &mut Namespace) -> (Vec<String>, Vec<Value>) {
        let (mut names, mut variants) = (vec![String::new(); kinds.count()], Vec::new());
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
        let named = || kinds.named.iter().zip(kinds.first..);
        let mut labels = Vec::new();
        for (kind, number) in named().filter(|(kind, _)| kind.sort != Sort::Skip) {
            let title = match kind.sort {
                Sort::Label => "An alternative with `%as ",
                _ if kind.labels.is_empty() => "The rule `",
                _ => "An alternative without `%as` of the rule `",
            };
            names[number] = add(camel_case(kind.name), &format!("{title}{}`.", kind.name));
            labels.push_all((kind.sort == Sort::Label).then(|| names[number].clone()));
        }
        for (id, token) in self.grammar.tokens.entries() {
            names[id.0 as usize] = if self.has_variant(id) && id > TokenId::UNDEFINED {
                // `%as while` is as natural as the token `"while"`.
                let variant = &self.names.variants[id];
                let wish = format!("{variant}{}", if labels.contains(variant) { "Token" } else { "" });
                add(wish, &format!("The token {}.", super::tokens::documented(token)))
            } else {
                reserved[id.min(TokenId::UNDEFINED).0 as usize].clone()
            };
        }
        for (kind, number) in named().filter(|(kind, _)| kind.sort == Sort::Skip) {
            names[number] = add(super::names::identifier(kind.name), &format!("The skip `{}`.", kind.name));
        }
        (names, variants)
    }
}
