//! What every section of the page is drawn from.

use std::collections::BTreeMap;

use grmgen::grammar::{NonterminalId, RuleId, TokenId};

use crate::report::{Subject, escape_markup as escape};

pub struct Page<'a> {
    pub subject: &'a Subject<'a>,
    /// The number of each written rule's diagram.
    pub diagrams: BTreeMap<&'a str, usize>,
}

impl Page<'_> {
    /// Its name, as a link if it has a diagram.
    pub fn nonterminal(&self, id: NonterminalId) -> String {
        let name = &self.subject.grammar.nonterminals[id].name;
        match self.diagrams.get(name.split('<').next().unwrap_or(name)) {
            Some(index) => format!("<a href=\"#rule-{index}\">{}</a>", escape(name)),
            None => escape(name).into_owned(),
        }
    }

    pub fn tokens(&self, tokens: impl IntoIterator<Item = TokenId>) -> String {
        escape(
            &tokens
                .into_iter()
                .map(|token| self.subject.grammar.tokens[token].name.as_str())
                .collect::<Vec<_>>()
                .join(" "),
        )
        .into_owned()
    }

    pub fn rule(&self, rule: RuleId) -> String {
        escape(&self.subject.grammar.rule_text(rule)).into_owned()
    }
}
