//! Turns one written alternative into a rule, with its precedence and its action.

use super::glr_directives;
use super::mid_rule::mid_rule_title;
use super::{Expander, Scope, UNRESOLVED};
use crate::base::CollectVec;
use crate::expand::actions::{self, Operand, Place, Purpose};
use crate::grammar::{
    self, Action, Build, Nonterminal, NonterminalId, Piece, Production, Recipe, Rule, Symbol, TokenId,
};
use crate::source::Span;
use crate::syntax::{ActionElement, Alternative, Definition, Element, Name, Spelling, Term, TermKind, Word};

impl Expander<'_> {
    pub(super) fn define(&mut self, lhs: NonterminalId, definition: &Definition, scope: &Scope) {
        for alternative in &definition.alternatives {
            self.check_directives(alternative);
            self.check_label(alternative);
            glr_directives::check(self.source, &self.draft.grammar.settings, definition, alternative, self.diagnostics);
            self.add_rule(lhs, definition, alternative, scope);
        }
    }

    fn check_directives(&mut self, alternative: &Alternative) {
        if let (Some(span), false) = (alternative.empty, alternative.elements.is_empty()) {
            self.diagnostics
                .error(span, "this rule is not empty")
                .note("an action before the last one counts as a symbol");
        }
        for predicate in alternative.actions().filter(|action| action.is_predicate) {
            self.diagnostics
                .warning(predicate.span, "this predicate is ignored, as grmgen has no semantic predicates")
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
        let expectations = alternative.expectations.iter().map(|&(kind, number)| (kind, number.value)).collect_vec();
        let head = definition.name.text.clone();
        let precedence = alternative.precedence.as_ref().and_then(|name| self.precedence_token(name, scope));
        let rank = alternative.rank.map_or(0, |rank| u32::try_from(rank.value).unwrap_or(u32::MAX));
        let merge = alternative.merge.map(|tag| (self.source.slice(tag.text).trim().to_owned(), tag.span));
        let (label, outline) =
            (alternative.label.as_ref().map(|word| word.text.clone()), self.outline(alternative, &rhs));
        let grammar = &mut self.draft.grammar;
        let production = grammar.productions.push(Production {
            head,
            text,
            span,
            origin,
            ty,
            build,
            expectations,
            rank,
            merge,
            label,
            outline,
        });
        let recipe = Recipe { production, operands: vec![grammar::Operand::Symbol; rhs.len()] };
        grammar.rules.push(Rule {
            lhs,
            rhs,
            spans: operands.iter().map(|operand| operand.span).collect_vec(),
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
        let action = (self.is_rust() && !element.is_predicate).then(|| {
            self.diagnostics.recovering(|diagnostics| {
                actions::analyse(self.source, element.block, place, purpose, params, diagnostics)
            })
        })?;
        for &(span, piece) in &action.pieces {
            if let Piece::Value(position) = piece {
                self.check_readable(rhs[position], span);
            }
        }
        Some(action)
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
                .collect_vec();
        }
        // A name that is not defined, or a token that lacks its type, has its own message.
        let is_unknown = |symbol: &Symbol| {
            *symbol == UNRESOLVED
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
                    .recoverable()
                    .label(reason);
            }
        }
        Build::Nothing
    }
}

fn identifier(term: &Term) -> Option<String> {
    match &term.kind {
        TermKind::Symbol(Name { spelling: Spelling::Identifier(name), .. })
        | TermKind::Instance(Word { text: name, .. }, _) => Some(name.clone()),
        _ => None,
    }
}
