//! Finds the mentions in rules, and what each action can refer to.

use grmgen::source::Span;
use grmgen::syntax::{Alternative, Definition, Element, Name, Term, TermKind};

use super::collector::Collector;
use super::mention::{Class, Entity, Operand, Role, Scope};
use crate::ide::reading::inside;

impl<'a> Collector<'a, '_> {
    pub fn definition(&mut self, definition: &Definition) {
        let rule = self.source.slice(definition.name.span);
        let entity = self.add(Entity::Symbol(rule), Role::Definition, definition.name.span);
        self.classes.insert(rule, Class::Rule);
        for parameter in &definition.parameters {
            let name = self.source.slice(parameter.span);
            self.add(Entity::Parameter { rule, name }, Role::Definition, parameter.span);
        }
        self.parameters_in_type(definition.tag, definition);
        let binding = definition.binding.as_ref().map(|word| self.binding(definition.span.start, word.span));
        let head = Operand { span: definition.name.span, name: binding.or(Some((rule, entity))), is_repeated: false };
        definition.alternatives.iter().for_each(|alternative| self.alternative(definition, alternative, head));
    }

    pub fn binding(&mut self, scope: usize, span: Span) -> (&'a str, Entity<'a>) {
        let name = self.source.slice(span);
        (name, self.add(Entity::Binding { scope, name }, Role::Definition, span))
    }

    fn alternative(&mut self, definition: &Definition, alternative: &Alternative, head: Operand<'a>) {
        let mut operands = Vec::new();
        for element in &alternative.elements {
            let (mut operand, binding) = match element {
                Element::Term { term, binding } => (self.term(definition, term), binding),
                Element::Action(action) => {
                    (Operand { span: action.block.span, name: None, is_repeated: false }, &action.binding)
                }
            };
            if let Some(word) = binding {
                (operand.name, operand.is_repeated) = (Some(self.binding(alternative.span.start, word.span)), false);
            }
            operands.push(operand);
        }
        if let Some(name) = &alternative.precedence {
            // A `%prec` makes its name a token.
            let entity = self.symbol(definition, name);
            self.classify(entity, Class::Token);
        }
        if let Some(label) = &alternative.label {
            self.add_word(Entity::Label, Role::Definition, label.span);
        }
        alternative.actions().for_each(|action| self.parameters_in_type(action.tag, definition));
        let actions: Vec<_> = alternative.actions().map(|action| inside(self.source, action.block.span)).collect();
        if !actions.is_empty() {
            self.scopes.push(Scope { head: Some(head), operands, actions });
        }
    }

    fn symbol(&mut self, definition: &Definition, name: &Name) -> Entity<'a> {
        match self.parameter(definition, self.source.slice(name.span)) {
            Some(parameter) => self.add(parameter, Role::Use, name.span),
            None => self.add_name(name, Role::Use),
        }
    }

    /// What a name with arguments stands for.
    pub fn instance(&self, name: &'a str) -> Entity<'a> {
        let is_built_in = matches!(name, "list" | "list1") && !self.parameterised.contains_key(name);
        if is_built_in { Entity::List(name) } else { Entity::Symbol(name) }
    }

    fn term(&mut self, definition: &Definition, term: &Term) -> Operand<'a> {
        let name = match &term.kind {
            TermKind::Symbol(name) => Some((self.source.slice(name.span), self.symbol(definition, name)))
                .filter(|(_, entity)| !matches!(entity, Entity::Character(_) | Entity::String(_))),
            TermKind::Instance(word, arguments) => {
                arguments.iter().for_each(|argument| _ = self.term(definition, argument));
                let name = self.source.slice(word.span);
                Some((name, self.add(self.instance(name), Role::Use, word.span)))
            }
            TermKind::Repeat(inner, _) => {
                let inner = self.term(definition, inner);
                inner.name.filter(|_| !inner.is_repeated)
            }
            TermKind::Group(choices) => {
                choices.iter().flatten().for_each(|inner| _ = self.term(definition, inner));
                None
            }
        };
        Operand { span: term.span, name, is_repeated: matches!(term.kind, TermKind::Repeat(..)) }
    }
}
