//! Turns each written alternative into a plain rule, once for every list of arguments.

mod alternatives;
mod entries;
mod glr_directives;
mod mid_rule;
mod parts;
mod terms;

use std::collections::VecDeque;

use super::symbols::{RuleName, Symbols};
use super::{Draft, Marks};
use crate::base::{CollectVec, HashSet, IndexVec, SortedMap};
use crate::grammar::{
    self, Build, Grammar, Language, Lexicon, Nonterminal, NonterminalId, Origin, Outline, Part, Production, Recipe,
    Rule, Settings, Symbol, TokenId, Type,
};
use crate::limits;
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::{File, Word};

pub(super) struct Expander<'a> {
    source: &'a Source,
    symbols: &'a Symbols<'a>,
    pub draft: Draft,
    /// Every nonterminal so far. An instance or helper that is written twice is found here, and shared.
    pub by_name: SortedMap<String, NonterminalId>,
    /// Instances whose rules are not made yet.
    pending: VecDeque<(NonterminalId, &'a RuleName<'a>, Scope)>,
    /// Rules of helpers, which go after all others so that those keep their numbers.
    pub helper_rules: Vec<Rule>,
    /// Groups that have no value, with the types of their choices.
    pub mixed_groups: SortedMap<NonterminalId, String>,
    /// Under `%tree`: what each helper can hold.
    helper_parts: IndexVec<NonterminalId, Part>,
    mid_rule_count: usize,
    instance_count: usize,
    pub diagnostics: &'a mut Diagnostics,
}

/// The arguments of the instance under expansion.
#[derive(Clone, Default)]
struct Scope {
    arguments: Vec<(String, Symbol)>,
    /// How many instances led to this one.
    depth: usize,
}

/// Stands in where an error was reported.
const UNRESOLVED: Symbol = Symbol::Token(TokenId::UNDEFINED);

pub fn instantiate(
    source: &Source,
    file: &File,
    settings: Settings,
    symbols: &Symbols,
    diagnostics: &mut Diagnostics,
) -> Option<Draft> {
    if symbols.tokens.len() > limits::TOKENS {
        diagnostics.error(file.separator, format!("this grammar has more than {} tokens", limits::TOKENS));
        return None;
    }
    let grammar = Grammar {
        tokens: symbols.tokens.clone(),
        nonterminals: IndexVec::default(),
        rules: IndexVec::default(),
        useful_nonterminals: 0,
        useful_rules: 0,
        entries: Vec::new(),
        productions: IndexVec::default(),
        actions: IndexVec::default(),
        lexicon: Lexicon::default(),
        settings,
        descriptions: Vec::new(),
        guide: Vec::new(),
    };
    let mut expander = Expander {
        source,
        symbols,
        draft: Draft {
            losers: Vec::new(),
            grammar,
            marks: IndexVec::default(),
            helpers: SortedMap::default(),
            stand_ins: symbols.stand_ins.clone(),
        },
        by_name: SortedMap::default(),
        pending: VecDeque::new(),
        helper_rules: Vec::new(),
        mixed_groups: SortedMap::default(),
        helper_parts: IndexVec::default(),
        mid_rule_count: 0,
        instance_count: 0,
        diagnostics,
    };
    expander.add_nonterminal("$accept".to_owned(), Span::default(), Origin::Accept, None);
    for (&name, rule) in &symbols.rules {
        if parameters(rule).is_empty() {
            expander.add_named(name.to_owned(), rule, rule.span, Origin::Written, &Scope::default());
        }
    }
    expander.add_entries(file);
    for definition in file.definitions.iter().filter(|definition| definition.parameters.is_empty()) {
        if let Some(&lhs) = expander.by_name.get(&definition.name.text) {
            expander.define(lhs, definition, &Scope::default());
        }
    }
    let mut instantiated = HashSet::new();
    while let Some((lhs, rule, scope)) = expander.pending.pop_front() {
        instantiated.insert(rule.span);
        rule.definitions.iter().for_each(|definition| expander.define(lhs, definition, &scope));
        if expander.draft.grammar.rules.len() > limits::RULES {
            break;
        }
    }
    for (name, rule) in &symbols.rules {
        if !parameters(rule).is_empty() && !instantiated.contains(&rule.span) && file.skipped.is_empty() {
            expander.diagnostics.warning(rule.span, format!("`{name}` is never used"));
        }
    }

    let Expander { mut draft, helper_rules, .. } = expander;
    let grammar = &mut draft.grammar;
    grammar.rules.extend(helper_rules);
    for (id, rule) in grammar.rules.entries() {
        grammar.nonterminals[rule.lhs].rules.push(id);
    }
    (grammar.useful_nonterminals, grammar.useful_rules) = (grammar.nonterminals.len(), grammar.rules.len());
    Some(draft)
}

fn parameters<'a>(rule: &RuleName<'a>) -> &'a [Word] {
    rule.definitions.first().map_or(&[], |definition| &definition.parameters)
}

impl<'a> Expander<'a> {
    pub fn grammar(&self) -> &Grammar {
        &self.draft.grammar
    }

    pub fn defines_rule_with_parameters(&self, name: &str) -> bool {
        self.symbols.rules.get(name).is_some_and(|rule| !parameters(rule).is_empty())
    }

    fn is_rust(&self) -> bool {
        self.grammar().settings.language == Language::Rust
    }

    pub fn add_nonterminal(&mut self, name: String, span: Span, origin: Origin, ty: Option<Type>) -> NonterminalId {
        self.draft.marks.push(Marks::default());
        self.helper_parts.push(Part::default());
        let ty = ty.filter(|ty| self.is_rust() && !ty.is_unit());
        let id = self.draft.grammar.nonterminals.push(Nonterminal {
            name: name.clone(),
            span,
            origin,
            tag: None,
            ty,
            rules: Vec::new(),
        });
        self.by_name.insert(name, id);
        id
    }

    fn add_named(&mut self, name: String, rule: &RuleName, span: Span, origin: Origin, scope: &Scope) -> NonterminalId {
        let tag = rule.tag.map(|tag| self.source.slice(tag.text));
        let id = self.add_nonterminal(name, span, origin, tag.map(|tag| self.value_type(tag, scope)));
        self.draft.grammar.nonterminals[id].tag = tag.map(str::to_owned);
        self.draft.marks[id].is_inline = rule.definitions.iter().any(|definition| definition.inline);
        id
    }

    /// In a type, a parameter stands for the type of its argument.
    fn value_type(&self, written: &str, scope: &Scope) -> Type {
        let types =
            scope.arguments.iter().map(|(name, symbol)| (name, self.grammar().value_type(*symbol))).collect_vec();
        Type::of_value(written)
            .substitute(|word| types.iter().find(|(name, _)| *name == word).map(|(_, ty)| Type::or_unit(ty.as_ref())))
    }

    /// A rule that the expansion adds, which has no alternative in the file.
    pub fn implied_rule(&mut self, lhs: NonterminalId, rhs: Vec<Symbol>, build: Build) -> Rule {
        let grammar = &mut self.draft.grammar;
        let Nonterminal { name, span, origin, ty, .. } = grammar.nonterminals[lhs].clone();
        let text = format!("{name}: {}", if rhs.is_empty() { "%empty".to_owned() } else { grammar.names(&rhs) });
        let production = grammar.productions.push(Production {
            head: name,
            text,
            span,
            origin,
            ty,
            build,
            expectations: Vec::new(),
            rank: 0,
            merge: None,
            label: None,
            outline: Outline::Hidden,
        });
        let recipe = Recipe { production, operands: vec![grammar::Operand::Symbol; rhs.len()] };
        let spans = vec![span; rhs.len()];
        Rule {
            lhs,
            rhs,
            spans,
            precedence: None,
            has_explicit_precedence: false,
            context: Vec::new(),
            recipe,
            number: 0,
        }
    }
}
