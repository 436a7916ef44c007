//! Turns each written alternative into a plain rule, once for every list of arguments.

use std::collections::{BTreeMap, HashSet, VecDeque};

use super::actions::{self, Operand, Place, Purpose};
use super::symbols::{RuleName, Symbols};
use super::{Draft, Marks};
use crate::base::IndexVec;
use crate::grammar::{
    self, Action, Build, Entry, Grammar, Language, Lexicon, Nonterminal, NonterminalId, Origin, Piece, Production,
    Recipe, Rule, Settings, Symbol, Token, TokenId, TokenSource, Type,
};
use crate::limits;
use crate::source::wording::count;
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::{
    ActionElement, Alternative, DeclarationKind, Definition, Element, File, Name, Spelling, Term, TermKind, Word,
};

pub(super) struct Expander<'a> {
    source: &'a Source,
    symbols: &'a Symbols<'a>,
    pub draft: Draft,
    /// Instances and helpers are told apart by their names too.
    pub by_name: BTreeMap<String, NonterminalId>,
    /// Instances whose rules are not made yet.
    pending: VecDeque<(NonterminalId, &'a RuleName<'a>, Scope)>,
    /// Rules of helpers, which go after all others so that those keep their numbers.
    pub helper_rules: Vec<Rule>,
    /// Groups that have no value, with the types of their choices.
    pub mixed_groups: BTreeMap<NonterminalId, String>,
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
const POISON: Symbol = Symbol::Token(TokenId::UNDEFINED);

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
        lexicon: Lexicon { source: TokenSource::Patterns, modes: IndexVec::default(), rules: Vec::new() },
        settings,
    };
    let mut expander = Expander {
        source,
        symbols,
        draft: Draft { grammar, marks: IndexVec::default(), helpers: BTreeMap::new() },
        by_name: BTreeMap::new(),
        pending: VecDeque::new(),
        helper_rules: Vec::new(),
        mixed_groups: BTreeMap::new(),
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

fn identifier(term: &Term) -> Option<String> {
    match &term.kind {
        TermKind::Symbol(Name { spelling: Spelling::Identifier(name), .. })
        | TermKind::Instance(Word { text: name, .. }, _) => Some(name.clone()),
        _ => None,
    }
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
        let types: Vec<_> =
            scope.arguments.iter().map(|(name, symbol)| (name, self.grammar().value_type(*symbol))).collect();
        Type::of_value(written)
            .substitute(|word| types.iter().find(|(name, _)| *name == word).map(|(_, ty)| Type::or_unit(ty.as_ref())))
    }

    /// A rule for an alternative that nobody wrote.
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

    fn add_entries(&mut self, file: &File) {
        let declared = file.declarations.iter().flat_map(|declaration| match &declaration.kind {
            DeclarationKind::Start(names) => names.as_slice(),
            _ => &[],
        });
        let mut names: Vec<(&str, Span)> = declared.map(|name| (self.source.slice(name.span), name.span)).collect();
        if names.is_empty() {
            let first =
                file.definitions.iter().find(|definition| definition.parameters.is_empty() && !definition.inline);
            names.extend(first.map(|definition| (definition.name.text.as_str(), definition.name.span)));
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
            let rule = self.implied_rule(NonterminalId::ACCEPT, rhs.collect(), Build::Nothing);
            let grammar = &mut self.draft.grammar;
            grammar.productions[rule.recipe.production].span = grammar.nonterminals[symbol].span;
            grammar.rules.push(rule);
        }
    }

    fn resolve(&mut self, term: &Term, scope: &Scope) -> Symbol {
        let resolve_all = |expander: &mut Self, terms: &[Term]| {
            terms.iter().map(|term| expander.resolve(term, scope)).collect::<Vec<_>>()
        };
        let helper = match &term.kind {
            TermKind::Symbol(name) => return self.resolve_name(name, scope),
            TermKind::Repeat(inner, repetition) => {
                let item = self.resolve(inner, scope);
                self.repetition(item, *repetition, term.span)
            }
            TermKind::Group(choices) => {
                let choices = choices.iter().map(|terms| resolve_all(self, terms)).collect();
                self.group(choices, term.span)
            }
            TermKind::Instance(name, arguments) => {
                let arguments = resolve_all(self, arguments);
                self.instance(name, &arguments, term.span, scope)
            }
        };
        helper.map_or(POISON, Symbol::Nonterminal)
    }

    fn resolve_name(&mut self, name: &Name, scope: &Scope) -> Symbol {
        if let Spelling::Identifier(text) = &name.spelling {
            if let Some((_, symbol)) = scope.arguments.iter().find(|(parameter, _)| parameter == text) {
                return *symbol;
            }
            if let Some(&nonterminal) = self.by_name.get(text) {
                return Symbol::Nonterminal(nonterminal);
            }
            if let Some(rule) = self.symbols.rules.get(text.as_str()) {
                self.wrong_arity(text, parameters(rule).len(), 0, name.span);
            }
        }
        self.symbols.token(name).map_or(POISON, Symbol::Token)
    }

    fn wrong_arity(&mut self, name: &str, wanted: usize, given: usize, span: Span) {
        let error = self.diagnostics.error(span, format!("`{name}` takes {}, not {given}", count(wanted, "argument")));
        if let Some(rule) = self.symbols.rules.get(name) {
            error.related(rule.span, "defined here");
        }
    }

    /// Refuses a new instance or helper once the grammar has grown past the limits.
    pub fn admit(&mut self, name: &str, ty: Option<&Type>, span: Span) -> Option<()> {
        self.instance_count += 1;
        if name.len().max(Type::or_unit(ty).len()) > limits::INSTANCE_TEXT {
            self.diagnostics.error(span, format!("this expands to more than {} characters", limits::INSTANCE_TEXT));
            return None;
        }
        if self.instance_count == limits::INSTANCES + 1 {
            self.diagnostics.error(span, format!("this grammar expands to more than {} instances", limits::INSTANCES));
        }
        (self.instance_count <= limits::INSTANCES).then_some(())
    }

    fn instance(&mut self, word: &Word, arguments: &[Symbol], span: Span, scope: &Scope) -> Option<NonterminalId> {
        let names: Vec<_> = arguments.iter().map(|&argument| self.grammar().name(argument)).collect();
        let name = format!("{}<{}>", word.text, names.join(", "));
        if let Some(&known) = self.by_name.get(&name) {
            return Some(known);
        }
        // The grammar's own `list<A, B>` goes before the built-in one, but a plain `list` does not.
        let own = self.symbols.rules.get(word.text.as_str());
        let is_built_in =
            matches!(word.text.as_str(), "list" | "list1") && !self.defines_rule_with_parameters(&word.text);
        let wanted = if is_built_in { Some(2) } else { own.map(|rule| parameters(rule).len()) };
        match (wanted, own, arguments) {
            (Some(wanted), ..) if wanted != arguments.len() => {
                self.wrong_arity(&word.text, wanted, arguments.len(), span)
            }
            (_, _, &[item, separator]) if is_built_in => {
                return self.separated_list(item, separator, word.text == "list", span);
            }
            (_, Some(_), _)
                if scope.depth >= limits::NESTING || name.len() > limits::INSTANCE_TEXT / 2 && scope.depth > 4 =>
            {
                self.diagnostics
                    .error(span, format!("`{}` expands for ever", word.text))
                    .label("each instance needs a larger one")
                    .help("a rule can use itself only with the same arguments");
            }
            (_, Some(rule), _) => {
                let arguments =
                    parameters(rule).iter().map(|parameter| parameter.text.clone()).zip(arguments.iter().copied());
                let scope = Scope { arguments: arguments.collect(), depth: scope.depth + 1 };
                let ty = rule.tag.map(|tag| self.value_type(self.source.slice(tag.text), &scope));
                self.admit(&name, ty.as_ref(), span)?;
                let id = self.add_named(name, rule, span, Origin::Instance, &scope);
                self.pending.push_back((id, rule, scope));
                return Some(id);
            }
            _ => {
                let known =
                    self.symbols.rules.iter().filter(|(_, rule)| !parameters(rule).is_empty()).map(|(&name, _)| name);
                let known = known.chain(["list", "list1"]).take(self.diagnostics.advice_budget());
                self.diagnostics
                    .error(word.span, format!("there is no rule `{}` with parameters", word.text))
                    .suggest(&word.text, known);
            }
        }
        None
    }

    fn define(&mut self, lhs: NonterminalId, definition: &Definition, scope: &Scope) {
        for alternative in &definition.alternatives {
            self.check_directives(alternative);
            self.add_rule(lhs, definition, alternative, scope);
        }
    }

    fn check_directives(&mut self, alternative: &Alternative) {
        if let (Some(span), false) = (alternative.empty, alternative.elements.is_empty()) {
            self.diagnostics
                .error(span, "this rule is not empty")
                .note("an action before the last one counts as a symbol");
        }
        for &span in &alternative.glr_directives {
            self.diagnostics
                .warning(span, format!("`{}` is ignored, as it needs a GLR parser", self.source.slice(span)))
                .note("at a conflict the parser shifts, or reduces by the earlier rule");
        }
        for predicate in alternative.actions().filter(|action| action.is_predicate) {
            self.diagnostics
                .warning(predicate.span, "this predicate is ignored, as it needs a GLR parser")
                .note("the rule applies whatever the predicate says");
        }
        if let Some(tag) = alternative.action.as_ref().and_then(|action| action.tag) {
            self.diagnostics.warning(tag.span, "this type is ignored: the last action has the type of its rule");
        }
    }

    fn add_rule(&mut self, lhs: NonterminalId, definition: &Definition, alternative: &Alternative, scope: &Scope) {
        let (mut rhs, mut operands, mut shown) = (Vec::new(), Vec::new(), Vec::new());
        for (position, element) in alternative.elements.iter().enumerate() {
            let (symbol, span, binding, term) = match element {
                Element::Term { term, binding } => (self.resolve(term, scope), term.span, binding, Some(term)),
                Element::Action(action) => {
                    (self.mid_rule_symbol(alternative, position, action, scope), action.span, &action.binding, None)
                }
            };
            rhs.push(symbol);
            shown.push(match term.map(|term| (&term.kind, self.source.slice(term.span))) {
                None => "{…}".to_owned(),
                Some((TermKind::Symbol(_), written)) if scope.arguments.is_empty() => written.to_owned(),
                Some(_) => self.grammar().name(symbol).to_owned(),
            });
            operands.push(Operand {
                span,
                binding: binding.as_ref().map(|word| word.text.clone()),
                name: term.and_then(identifier),
                inner_name: term.and_then(|term| {
                    if let TermKind::Repeat(inner, _) = &term.kind { identifier(inner) } else { None }
                }),
                ty: self.grammar().value_type(symbol),
            });
        }
        let Nonterminal { name, origin, ty, .. } = &self.grammar().nonterminals[lhs];
        let (origin, ty) = (*origin, ty.clone());
        let text = format!("{name}: {}", if shown.is_empty() { "%empty".to_owned() } else { shown.join(" ") });
        let purpose = |title, ty| Purpose { owner: definition.name.text.clone(), title, ty };
        let head = name.clone();

        for (position, element) in alternative.elements.iter().enumerate() {
            if let (Element::Action(action), Symbol::Nonterminal(symbol)) = (element, rhs[position]) {
                let place = Place::Middle { operands: &operands, position };
                let purpose = purpose(mid_rule_title(&head, &shown, position), operands[position].ty.clone());
                let action = self.action(action, &place, &rhs, purpose);
                self.add_mid_rule(symbol, action, &rhs[..position]);
            }
        }
        let own_name = &definition.binding.as_ref().unwrap_or(&definition.name).text;
        let place = Place::End { operands: &operands, own_name };
        let build = match alternative
            .action
            .as_ref()
            .and_then(|action| self.action(action, &place, &rhs, purpose(text.clone(), ty.clone())))
        {
            Some(action) => Build::Action(self.draft.grammar.actions.push(action)),
            None => self.default_build(lhs, &rhs, alternative.span),
        };

        let span = match (operands.first(), operands.last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => alternative.empty.unwrap_or(alternative.span),
        };
        let expectations = alternative.expectations.iter().map(|&(kind, number)| (kind, number.value)).collect();
        let head = definition.name.text.clone();
        let precedence = alternative.precedence.as_ref().and_then(|name| self.precedence_token(name, scope));
        let grammar = &mut self.draft.grammar;
        let production = grammar.productions.push(Production { head, text, span, origin, ty, build, expectations });
        let recipe = Recipe { production, operands: vec![grammar::Operand::Symbol; rhs.len()] };
        grammar.rules.push(Rule {
            lhs,
            rhs,
            spans: operands.iter().map(|operand| operand.span).collect(),
            precedence,
            has_explicit_precedence: precedence.is_some(),
            context: Vec::new(),
            recipe,
            number: 0,
        });
    }

    /// The token after a `%prec`, which may be a parameter. `$undefined` has no precedence.
    fn precedence_token(&mut self, name: &Name, scope: &Scope) -> Option<TokenId> {
        let written = self.source.slice(name.span);
        let Some(&(_, argument)) = scope.arguments.iter().find(|(parameter, _)| parameter == written) else {
            return self.symbols.token(name);
        };
        argument.token().or(self.symbols.token(name)).or_else(|| {
            let argument = self.draft.grammar.name(argument);
            self.diagnostics
                .warning(name.span, format!("`%prec` takes a token, and `{written}` is `{argument}` here"))
                .note("so this rule has no precedence");
            Some(TokenId::UNDEFINED)
        })
    }

    fn action(&mut self, element: &ActionElement, place: &Place, rhs: &[Symbol], purpose: Purpose) -> Option<Action> {
        let params = &self.draft.grammar.settings.params;
        let action = (self.is_rust() && !element.is_predicate)
            .then(|| actions::analyse(self.source, element.block, place, purpose, params, self.diagnostics))?;
        for &(span, piece) in &action.pieces {
            if let Piece::Value(position) = piece {
                self.check_readable(rhs[position], span);
            }
        }
        Some(action)
    }

    /// As in Bison, it is `@N` if it has a value and `$@N` if not.
    fn mid_rule_symbol(
        &mut self,
        host: &Alternative,
        position: usize,
        action: &ActionElement,
        scope: &Scope,
    ) -> Symbol {
        let later = host.elements[position + 1..]
            .iter()
            .filter_map(|element| if let Element::Action(later) = element { Some(later) } else { None });
        let binding = action.binding.as_ref().map(|word| word.text.as_str());
        let has_value = if self.is_rust() {
            action.tag.is_some()
        } else {
            // The bound keeps a rule of countless actions from taking quadratic time.
            actions::foreign_code_uses(self.source, action.block, None, None)
                || later
                    .take(limits::NESTING)
                    .chain(&host.action)
                    .any(|later| actions::foreign_code_uses(self.source, later.block, Some(position), binding))
        };
        self.mid_rule_count += 1;
        let name = format!("{}@{}", if has_value { "" } else { "$" }, self.mid_rule_count);
        let tag = action.tag.map(|tag| self.source.slice(tag.text));
        let id = self.add_nonterminal(name, action.span, Origin::MidRule, tag.map(|tag| self.value_type(tag, scope)));
        self.draft.grammar.nonterminals[id].tag = tag.map(str::to_owned);
        Symbol::Nonterminal(id)
    }

    /// The action's operands become its context: what stands before it, from the first that it reads.
    fn add_mid_rule(&mut self, symbol: NonterminalId, action: Option<Action>, before: &[Symbol]) {
        let mut rule = self.implied_rule(symbol, Vec::new(), Build::Nothing);
        if let Some(mut action) = action {
            let first_read =
                action.inputs.iter().map(|input| input.0).chain(action.spans_read()).min().unwrap_or(before.len());
            action.inputs.iter_mut().for_each(|input| input.0 -= first_read);
            for (_, piece) in &mut action.pieces {
                if let Piece::Value(position) | Piece::Span(position) = piece {
                    *position -= first_read;
                }
            }
            rule.context = before[first_read..].to_vec();
            rule.recipe.operands = vec![grammar::Operand::Symbol; rule.context.len()];
            for seen in rule.context.iter().filter_map(|symbol| symbol.nonterminal()) {
                if self.draft.marks[seen].is_inline {
                    let name = &self.draft.grammar.nonterminals[seen].name;
                    self.diagnostics
                        .error(
                            action.span,
                            format!("this action cannot look back to or past `{name}`, which is `%inline`"),
                        )
                        .note("the value of an inline rule is made at the end of the rule that uses it");
                }
            }
            let grammar = &mut self.draft.grammar;
            grammar.productions[rule.recipe.production].build = Build::Action(grammar.actions.push(action));
        }
        self.draft.grammar.rules.push(rule);
    }

    /// With no action, a typed rule takes the value of its only valued symbol.
    fn default_build(&mut self, lhs: NonterminalId, rhs: &[Symbol], span: Span) -> Build {
        let Nonterminal { name, ty: Some(ty), .. } = &self.draft.grammar.nonterminals[lhs].clone() else {
            return Build::Nothing;
        };
        let mut candidates = self.valued(rhs);
        if candidates.is_empty() {
            rhs.iter().for_each(|&symbol| self.check_readable(symbol, span));
        }
        if candidates.is_empty() {
            candidates = (0..rhs.len())
                .filter(|&at| self.grammar().value_type(rhs[at]).is_some_and(|found| found.plain() == ty.plain()))
                .collect();
        }
        // A name that is not defined, or a token that lacks its type, has its own message.
        let is_unknown = |symbol: &Symbol| {
            *symbol == POISON
                || symbol.token().is_some_and(|token| {
                    let token = &self.draft.grammar.tokens[token];
                    token.identifier.is_some() && token.value_type().is_none() && self.diagnostics.has_errors()
                })
        };
        match candidates.as_slice() {
            &[only] => return Build::Forward(only),
            _ if rhs.iter().any(is_unknown) => {}
            others => {
                let reason = if others.is_empty() {
                    "no symbol here has a value".to_owned()
                } else {
                    format!("{} symbols here have values", others.len())
                };
                self.diagnostics
                    .error(span, format!("this rule needs an action, as `{name}` has a type"))
                    .label(reason);
            }
        }
        Build::Nothing
    }
}

/// The rule around a mid-rule action. Each action repeats it, so a long one is cut short.
fn mid_rule_title(head: &str, symbols: &[String], position: usize) -> String {
    const MOST_ON_EACH_SIDE: usize = 24;
    let shown = position.saturating_sub(MOST_ON_EACH_SIDE)..symbols.len().min(position + 1 + MOST_ON_EACH_SIDE);
    let (before, after) = (if shown.start > 0 { "… " } else { "" }, if shown.end < symbols.len() { " …" } else { "" });
    format!("{head}: {before}{}{after}", symbols[shown].join(" "))
}
