//! Every mention of a name in a grammar, with what it stands for.

mod code;
mod collector;
mod mention;
mod rules;
mod unread;

use std::borrow::Cow;
use std::collections::HashMap;

use grmgen::source::{Source, Span};
use grmgen::syntax::File;

pub use self::code::sigils;
use self::collector::Collector;
pub use self::mention::{Class, Entity, Form, Mention, Role, Scope};
use super::lexemes::{self, Lexeme};
use super::reading;

/// The tokens that every grammar has.
pub const RESERVED: [&str; 4] = ["error", "YYEOF", "YYerror", "YYUNDEF"];

pub struct Index<'a> {
    pub source: &'a Source,
    /// The text that `file` was read from, in which all code is closed.
    pub mended: Cow<'a, Source>,
    pub file: File,
    /// In the order of the text.
    pub lexemes: Vec<Lexeme<'a>>,
    /// In the order of the text, and disjoint.
    pub mentions: Vec<Mention<'a>>,
    pub scopes: Vec<Scope<'a>>,
    classes: HashMap<&'a str, Class>,
    /// The token that each declared literal stands for.
    owners: HashMap<Entity<'a>, Entity<'a>>,
}

impl<'a> Index<'a> {
    pub fn new(source: &'a Source) -> Self {
        let (file, mended) = reading::read(source);
        let lexemes = lexemes::of(source, &mended, &file);
        let mut collector = Collector::new(source, &file);
        collector.classes.extend(RESERVED.map(|name| (name, Class::Token)));
        file.declarations.iter().for_each(|declaration| collector.declaration(declaration));
        file.definitions.iter().for_each(|definition| collector.definition(definition));
        file.skipped.iter().for_each(|&span| collector.unread(span, &lexemes));
        collector.code(&lexemes);

        let Collector { mut mentions, scopes, classes, owners, .. } = collector;
        mentions.sort_by_key(|mention| mention.extent.start);
        mentions.dedup_by(|later, earlier| later.extent.start < earlier.extent.end);
        Self { source, mended, file, lexemes, mentions, scopes, classes, owners }
    }

    /// A cursor at the end of a name is on it too.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention<'a>> {
        let before = &self.mentions[..self.mentions.partition_point(|mention| mention.extent.start <= offset)];
        before.last().filter(|mention| offset <= mention.extent.end)
    }

    /// The token that an alias stands for. Anything else stands for itself.
    pub fn owner(&self, entity: Entity<'a>) -> Entity<'a> {
        match entity {
            Entity::Character(_) | Entity::String(_) => self.owners.get(&entity).copied().unwrap_or(entity),
            _ => entity,
        }
    }

    pub fn mentions_of(&self, entity: Entity<'a>) -> impl Iterator<Item = &Mention<'a>> {
        let owner = self.owner(entity);
        self.mentions.iter().filter(move |mention| self.owner(mention.entity) == owner)
    }

    /// `None` for what is no symbol, or is not defined.
    pub fn class(&self, entity: Entity) -> Option<Class> {
        match entity {
            Entity::Symbol(name) => self.classes.get(name).copied(),
            Entity::Character(_) | Entity::String(_) => Some(Class::Token),
            Entity::List(_) => Some(Class::Rule),
            _ => None,
        }
    }

    pub fn definitions(&self, entity: Entity<'a>) -> Vec<Span> {
        let spans = |role| self.mentions_of(entity).filter(move |found| found.role == role).map(|found| found.span);
        match entity {
            Entity::Position(span) => vec![span],
            Entity::File(id) => vec![Span::new(self.source.file(id).span.start, self.source.file(id).span.start)],
            _ if spans(Role::Definition).next().is_some() => spans(Role::Definition).collect(),
            // A literal needs no declaration: its first use makes it.
            Entity::Character(_) | Entity::String(_) => {
                spans(Role::Declaration).chain(spans(Role::Use)).take(1).collect()
            }
            _ => spans(Role::Declaration).take(1).collect(),
        }
    }
}
