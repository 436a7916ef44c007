//! The rules behind `x?`, `x*`, `x+`, groups, `list` and `list1`.
//!
//! Lists recurse on the left, so a parser's stack does not grow with their length.

use super::rules::Expander;
use crate::base::CollectVec;
use crate::grammar::{Build, NonterminalId, Origin, Symbol, TokenId, Type};
use crate::source::Span;
use crate::syntax::Repetition;

impl Expander<'_> {
    fn is_punctuation(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(token) => {
                let token = &self.grammar().tokens[token];
                token.is_literal && token.ty.is_none() || token.value_type().is_none()
            }
            Symbol::Nonterminal(id) => {
                self.draft.marks[id].is_punctuation || self.grammar().nonterminals[id].ty.is_none()
            }
        }
    }

    /// The positions of the symbols whose values count when there is no action.
    pub fn valued(&self, symbols: &[Symbol]) -> Vec<usize> {
        (0..symbols.len()).filter(|&at| !self.is_punctuation(symbols[at])).collect_vec()
    }

    /// The helper of that name. `rules` is given the helper itself, and is called only if it is new.
    fn helper(
        &mut self,
        name: String,
        ty: Option<Type>,
        span: Span,
        is_punctuation: bool,
        rules: impl FnOnce(Symbol) -> Vec<(Vec<Symbol>, Build)>,
    ) -> Option<NonterminalId> {
        if let Some(&known) = self.by_name.get(&name) {
            return Some(known);
        }
        self.admit(&name, ty.as_ref(), span)?;
        let id = self.add_nonterminal(name.clone(), span, Origin::Helper, ty);
        self.draft.helpers.insert(name, id);
        let rules = rules(Symbol::Nonterminal(id));
        self.note_part(id, &rules);
        self.draft.marks[id].is_punctuation = is_punctuation;
        for (rhs, build) in rules {
            let rule = self.implied_rule(id, rhs, build);
            self.helper_rules.push(rule);
        }
        Some(id)
    }

    pub fn repetition(&mut self, item: Symbol, repetition: Repetition, span: Span) -> Option<NonterminalId> {
        let name = self.grammar().name(item).to_owned();
        match repetition {
            Repetition::Optional => {
                let ty = Type::option(self.grammar().value_type(item).as_ref());
                self.helper(format!("{name}?"), Some(ty), span, self.is_punctuation(item), |_| {
                    vec![(vec![], Build::Absent), (vec![item], Build::Present(0))]
                })
            }
            Repetition::OneOrMore => self.non_empty_list(format!("{name}+"), item, None, span),
            Repetition::ZeroOrMore => {
                let made_from = self.helper_rules.len();
                let non_empty = self.repetition(item, Repetition::OneOrMore, span)?;
                self.possibly_empty(format!("{name}*"), non_empty, made_from, span)
            }
        }
    }

    pub fn separated_list(
        &mut self,
        item: Symbol,
        separator: Symbol,
        may_be_empty: bool,
        span: Span,
    ) -> Option<NonterminalId> {
        let arguments = format!("<{}, {}>", self.grammar().name(item), self.grammar().name(separator));
        // The mark keeps it apart from the grammar's own `list1`, if there is one.
        let mark = if self.defines_rule_with_parameters("list1") { "%" } else { "" };
        let made_from = self.helper_rules.len();
        let non_empty = self.non_empty_list(format!("{mark}list1{arguments}"), item, Some(separator), span)?;
        if may_be_empty {
            self.possibly_empty(format!("list{arguments}"), non_empty, made_from, span)
        } else {
            Some(non_empty)
        }
    }

    fn non_empty_list(
        &mut self,
        name: String,
        item: Symbol,
        separator: Option<Symbol>,
        span: Span,
    ) -> Option<NonterminalId> {
        let ty = Type::list(self.grammar().value_type(item).as_ref());
        self.helper(name, Some(ty), span, self.is_punctuation(item), |list| {
            let longer = [list].into_iter().chain(separator).chain([item]).collect_vec();
            let append = Build::Append { list: 0, item: longer.len() - 1 };
            vec![(vec![item], Build::Single(0)), (longer, append)]
        })
    }

    /// The helper rules from `made_from` on were made only for this, so messages give them its name.
    fn possibly_empty(
        &mut self,
        name: String,
        non_empty: NonterminalId,
        made_from: usize,
        span: Span,
    ) -> Option<NonterminalId> {
        for rule in &self.helper_rules[made_from..] {
            self.draft.grammar.productions[rule.recipe.production].head.clone_from(&name);
        }
        let non_empty = Symbol::Nonterminal(non_empty);
        self.helper(name, self.grammar().value_type(non_empty), span, self.is_punctuation(non_empty), |_| {
            vec![(vec![], Build::EmptyList), (vec![non_empty], Build::Forward(0))]
        })
    }

    pub fn group(&mut self, choices: Vec<Vec<Symbol>>, span: Span) -> Option<NonterminalId> {
        let name = format!("({})", choices.iter().map(|choice| self.grammar().names(choice)).collect_vec().join(" | "));
        let mut kept: Vec<Vec<usize>> = choices.iter().map(|choice| self.valued(choice)).collect_vec();
        let is_punctuation = kept.iter().all(Vec::is_empty);
        // `('+' | '-')` is of use only with its text.
        let text = self.grammar().tokens[TokenId::END].encoding.text_type();
        let is_text = |choice: &Vec<Symbol>| matches!(choice[..], [only] if self.grammar().value_type(only).as_ref() == Some(&text));
        if choices.iter().all(is_text) {
            kept.fill(vec![0]);
        }
        let types: Vec<Option<Type>> = choices
            .iter()
            .zip(&kept)
            .map(|(choice, kept)| {
                let mut parts = kept.iter().filter_map(|&at| self.grammar().value_type(choice[at])).collect_vec();
                if parts.len() > 1 { Some(Type::tuple(&parts)) } else { parts.pop() }
            })
            .collect_vec();
        // Choices of different types are fine until someone asks for the value.
        let differs = types.iter().any(|ty| ty.as_ref().map(Type::plain) != types[0].as_ref().map(Type::plain));
        let ty = if differs { None } else { types[0].clone() };
        let id = self.helper(name, ty, span, is_punctuation, |_| {
            let build = |kept: Vec<usize>| match kept[..] {
                _ if differs => Build::Nothing,
                [] => Build::Nothing,
                [only] => Build::Forward(only),
                _ => Build::Tuple(kept),
            };
            choices.into_iter().zip(kept.into_iter().map(build)).collect_vec()
        })?;
        if differs {
            let types = types.iter().map(|ty| format!("`{}`", ty.as_ref().map_or("()".to_owned(), Type::plain)));
            self.mixed_groups.insert(id, crate::source::wording::list(types, "and"));
        }
        Some(id)
    }

    /// Reports a read of `symbol` if it is, or is built on, a group whose choices differ in type.
    pub fn check_readable(&mut self, symbol: Symbol, read_at: Span) {
        let Some(id) = symbol.nonterminal().filter(|_| !self.mixed_groups.is_empty()) else { return };
        let name = &self.draft.grammar.nonterminals[id].name;
        for (&group, types) in &self.mixed_groups {
            let group = &self.draft.grammar.nonterminals[group];
            if self.draft.grammar.nonterminals[id].origin == Origin::Helper && name.contains(&group.name) {
                self.diagnostics
                    .error(read_at, "this is the value of a group whose choices have different types")
                    .related(group.span, format!("they are {types}"))
                    .help("give the group a rule of its own, with an action for each choice");
            }
        }
    }
}
