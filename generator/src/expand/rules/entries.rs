//! Chooses the start symbols, and adds a rule of `$accept` for each.

use super::Expander;
use crate::base::{CollectVec, ConcatMap, PushAll};
use crate::grammar::{Build, Entry, NonterminalId, Symbol, Token, TokenId};
use crate::source::Span;
use crate::syntax::{DeclarationKind, File};

impl Expander<'_> {
    pub(super) fn add_entries(&mut self, file: &File) {
        let declared = file.declarations.iter().concat_map(|declaration| match &declaration.kind {
            DeclarationKind::Start(names) => names.as_slice(),
            _ => &[],
        });
        let mut names: Vec<(&str, Span)> = declared.map(|name| (self.source.slice(name.span), name.span)).collect_vec();
        if names.is_empty() {
            let first =
                file.definitions.iter().find(|definition| definition.parameters.is_empty() && !definition.inline);
            names.push_all(first.map(|definition| (definition.name.text.as_str(), definition.name.span)));
        }
        if names.is_empty() && !self.diagnostics.has_errors() {
            self.diagnostics.error(file.separator, "this grammar has no rule to start with");
        }
        let mut starts = Vec::new();
        for (name, span) in names {
            match self.by_name.get(name) {
                Some(&start) if self.draft.marks[start].is_inline => {
                    _ = self.diagnostics.error(span, "a start symbol cannot be `%inline`")
                }
                Some(start) if starts.contains(start) => {}
                Some(&start) => starts.push(start),
                None if !file.skipped.is_empty() => {}
                None => {
                    let error = self
                        .diagnostics
                        .error(span, format!("the start symbol `{name}` is not a rule without parameters"));
                    error.suggest(name, self.by_name.keys().map(String::as_str));
                }
            }
        }
        for &symbol in &starts {
            let grammar = &mut self.draft.grammar;
            let selector = (starts.len() > 1).then(|| {
                let name = format!("YY_PARSE_{}", grammar.nonterminals[symbol].name);
                let code = grammar.tokens.iter().map(|token| token.code + 1).max().unwrap_or_default();
                grammar.tokens.push(Token { name, is_selector: true, code, ..Token::default() })
            });
            grammar.entries.push(Entry { symbol, selector });
            let rhs = selector
                .map(Symbol::Token)
                .into_iter()
                .chain([Symbol::Nonterminal(symbol), Symbol::Token(TokenId::END)]);
            let rule = self.implied_rule(NonterminalId::ACCEPT, rhs.collect_vec(), Build::Nothing);
            let grammar = &mut self.draft.grammar;
            grammar.productions[rule.recipe.production].span = grammar.nonterminals[symbol].span;
            grammar.rules.push(rule);
        }
    }
}
