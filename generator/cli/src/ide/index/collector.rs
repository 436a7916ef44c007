//! Gathers mentions, and finds those of the declarations.

use std::collections::{HashMap, HashSet};

use grmgen::source::{Source, Span};
use grmgen::syntax::{
    Clauses, Declaration, DeclarationKind as Kind, Definition, File, Name, Spelling, Tag, TokenDeclaration, Word, rust,
};

use super::mention::{Class, Entity, Mention, Role, Scope};

pub struct Collector<'a, 'f> {
    pub source: &'a Source,
    pub file: &'f File,
    /// The first definition of each rule that has parameters.
    pub parameterised: HashMap<&'f str, &'f Definition>,
    pub mentions: Vec<Mention<'a>>,
    pub scopes: Vec<Scope<'a>>,
    pub classes: HashMap<&'a str, Class>,
    pub owners: HashMap<Entity<'a>, Entity<'a>>,
    aliased: HashSet<Entity<'a>>,
}

impl<'a, 'f> Collector<'a, 'f> {
    pub fn new(source: &'a Source, file: &'f File) -> Self {
        let with_parameters = file.definitions.iter().rev().filter(|definition| !definition.parameters.is_empty());
        Self {
            source,
            file,
            parameterised: with_parameters.map(|definition| (definition.name.text.as_str(), definition)).collect(),
            mentions: Vec::new(),
            scopes: Vec::new(),
            classes: HashMap::new(),
            owners: HashMap::new(),
            aliased: HashSet::new(),
        }
    }

    pub fn add(&mut self, entity: Entity<'a>, role: Role, span: Span) -> Entity<'a> {
        self.mentions.push(Mention::new(entity, role, span));
        entity
    }

    pub fn add_word(&mut self, entity: fn(&'a str) -> Entity<'a>, role: Role, span: Span) -> Entity<'a> {
        self.add(entity(self.source.slice(span)), role, span)
    }

    /// What a name spells, and where, without the `_( )` that an alias may have around it.
    pub fn spelled(&self, name: &Name) -> (Entity<'a>, Span) {
        let text = self.source.slice(name.span);
        match &name.spelling {
            Spelling::Identifier(_) => (Entity::Symbol(text), name.span),
            Spelling::Character(character) => (Entity::Character(*character), name.span),
            Spelling::String { written, .. } => {
                let start = name.span.start + text.find(written.as_str()).unwrap_or(0);
                let span = Span::new(start, start + written.len());
                (Entity::String(self.source.slice(span)), span)
            }
        }
    }

    pub fn add_name(&mut self, name: &Name, role: Role) -> Entity<'a> {
        let (entity, span) = self.spelled(name);
        self.add(entity, role, span)
    }

    /// The first class that a name is given stays.
    pub fn classify(&mut self, entity: Entity<'a>, class: Class) {
        if let Entity::Symbol(name) = entity {
            self.classes.entry(name).or_insert(class);
        }
    }

    fn declare(&mut self, name: &Name, role: Role, class: Class) -> Entity<'a> {
        let entity = self.add_name(name, role);
        self.classify(entity, class);
        entity
    }

    pub fn declaration(&mut self, declaration: &Declaration) {
        match &declaration.kind {
            Kind::Include(path) => {
                if let Some(&Ok(id)) = self.source.file_at(path.span.start).includes.get(&path.text) {
                    self.add(Entity::File(id), Role::Use, path.span);
                }
            }
            Kind::Tokens(tokens) => tokens.iter().for_each(|token| self.token(token)),
            Kind::Skip(skip) => {
                if let Some(name) = &skip.name {
                    let entity = self.add_word(Entity::Symbol, Role::Definition, name.span);
                    self.classify(entity, Class::Skip);
                }
                self.modes(&skip.clauses);
            }
            Kind::Invalid(_, _, clauses) => self.modes(clauses),
            Kind::NamedPattern(name, _) => _ = self.add_word(Entity::Pattern, Role::Definition, name.span),
            Kind::Layout(layout) => {
                for made in [&layout.indent, &layout.dedent] {
                    self.declare(made, Role::Definition, Class::Token);
                }
                let brackets = layout.brackets.iter().flat_map(|(open, close)| [open, close]);
                brackets.chain([&layout.newline]).for_each(|name| _ = self.add_name(name, Role::Use));
            }
            Kind::Precedence(_, entries) => {
                entries.iter().for_each(|entry| _ = self.declare(&entry.name, Role::Declaration, Class::Token));
            }
            Kind::Types(entries) | Kind::Nonterminals(entries) => {
                for entry in entries {
                    let entity = self.add_name(&entry.name, Role::Declaration);
                    if matches!(declaration.kind, Kind::Nonterminals(_)) {
                        self.classify(entity, Class::Rule);
                    }
                    if let Some(definition) = self.parameterised.get(self.source.slice(entry.name.span)) {
                        self.parameters_in_type(entry.tag, definition);
                    }
                }
            }
            Kind::Contextual(names) | Kind::Start(names) | Kind::ForeignCode(names) => {
                names.iter().for_each(|name| _ = self.add_name(name, Role::Use));
            }
            Kind::Insert(name, _) => _ = self.add_name(name, Role::Use),
            Kind::Describe(rule, _) => _ = self.add_word(Entity::Symbol, Role::Use, rule.span),
            _ => {}
        }
    }

    fn token(&mut self, token: &TokenDeclaration) {
        let entity = self.declare(&token.symbol.name, Role::Definition, Class::Token);
        let entity = *self.owners.entry(entity).or_insert(entity);
        self.modes(&token.clauses);
        let Some((alias, span)) = token.alias.as_ref().map(|alias| self.spelled(alias)) else { return };
        // Two tokens may have one text, as in different lexer modes. Rules mean the first by it.
        if !self.owners.contains_key(&alias) && self.aliased.insert(entity) {
            self.owners.insert(alias, entity);
        }
        self.add(alias, Role::Declaration, span);
    }

    fn modes(&mut self, clauses: &Clauses) {
        clauses.within.iter().for_each(|mode| _ = self.add_word(Entity::Mode, Role::Definition, mode.span));
        clauses.push.iter().for_each(|mode| _ = self.add_word(Entity::Mode, Role::Use, mode.span));
    }

    /// The parameter of `definition` that has this name.
    pub fn parameter(&self, definition: &Definition, name: &'a str) -> Option<Entity<'a>> {
        let is_parameter = definition.parameters.iter().any(|Word { text, .. }| text == name);
        is_parameter.then(|| Entity::Parameter { rule: self.source.slice(definition.name.span), name })
    }

    pub fn parameters_in_type(&mut self, tag: Option<Tag>, definition: &Definition) {
        let Some(tag) = tag.filter(|_| !definition.parameters.is_empty()) else { return };
        let mut before = "";
        for token in rust::tokens(self.source.text(), tag.text) {
            if let Some(parameter) = self.parameter(definition, token.text).filter(|_| before != "::") {
                self.add(parameter, Role::Use, token.span);
            }
            before = token.text;
        }
    }
}
