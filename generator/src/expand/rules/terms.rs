//! Resolves each term of a right-hand side to a symbol, and instantiates rules with parameters.

use super::{Expander, Scope, UNRESOLVED, parameters};
use crate::base::CollectVec;
use crate::grammar::{NonterminalId, Origin, Symbol, Type};
use crate::limits;
use crate::source::Span;
use crate::source::wording::count;
use crate::syntax::{Name, Spelling, Term, TermKind, Word};

impl Expander<'_> {
    pub(super) fn resolve(&mut self, term: &Term, scope: &Scope) -> Symbol {
        let resolve_all =
            |expander: &mut Self, terms: &[Term]| terms.iter().map(|term| expander.resolve(term, scope)).collect_vec();
        let helper = match &term.kind {
            TermKind::Symbol(name) => return self.resolve_name(name, scope),
            TermKind::Repeat(inner, repetition) => {
                let item = self.resolve(inner, scope);
                self.repetition(item, *repetition, term.span)
            }
            TermKind::Group(choices) => {
                let choices = choices.iter().map(|terms| resolve_all(self, terms)).collect_vec();
                self.group(choices, term.span)
            }
            TermKind::Instance(name, arguments) => {
                let arguments = resolve_all(self, arguments);
                self.instance(name, &arguments, term.span, scope)
            }
        };
        helper.map_or(UNRESOLVED, Symbol::Nonterminal)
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
        self.symbols.token(name).map_or(UNRESOLVED, Symbol::Token)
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
        let names = arguments.iter().map(|&argument| self.grammar().name(argument)).collect_vec();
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
                let scope = Scope { arguments: arguments.collect_vec(), depth: scope.depth + 1 };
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
}
