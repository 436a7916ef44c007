//! Lists what a file defines.

use std::collections::{HashMap, HashSet};

use grmgen::source::Span;
use grmgen::syntax::{DeclarationKind as Kind, Tag};

use super::index::{Class, Entity, Index, Role};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineItem {
    pub name: String,
    /// A type, or else a pattern or an alias.
    pub detail: String,
    pub kind: OutlineKind,
    /// All of the definition. It holds `name_span`.
    pub span: Span,
    pub name_span: Span,
    /// The labels of a rule.
    pub children: Vec<OutlineItem>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutlineKind {
    Rule,
    Token,
    Pattern,
    Mode,
    Label,
}

pub fn of(index: &Index, file: Span) -> Vec<OutlineItem> {
    let (extents, mut modes, mut items) = (extents(index), HashSet::new(), Vec::<OutlineItem>::new());
    let definitions = index.mentions.iter().filter(|mention| mention.role == Role::Definition);
    for mention in definitions.filter(|mention| file.range().contains(&mention.span.start)) {
        let kind = match (mention.entity, index.class(mention.entity)) {
            (_, Some(Class::Rule)) => OutlineKind::Rule,
            (_, Some(Class::Token | Class::Skip)) => OutlineKind::Token,
            (Entity::Pattern(_), _) => OutlineKind::Pattern,
            (Entity::Mode(name), _) if modes.insert(name) => OutlineKind::Mode,
            (Entity::Label(_), _) => OutlineKind::Label,
            _ => continue,
        };
        let (span, detail) = extents.get(&mention.span).copied().unwrap_or((mention.span, None));
        let detail = detail.map_or("", |detail| index.source.slice(detail));
        let item = OutlineItem {
            name: index.source.slice(mention.span).to_owned(),
            detail: detail.split_whitespace().collect::<Vec<_>>().join(" "),
            kind,
            span,
            name_span: mention.span,
            children: Vec::new(),
        };
        match items.last_mut() {
            Some(rule) if kind == OutlineKind::Label && span.end <= rule.span.end => rule.children.push(item),
            _ => items.push(item),
        }
    }
    items
}

/// By the span of a name: that of its whole definition, and that of its detail.
fn extents(index: &Index) -> HashMap<Span, (Span, Option<Span>)> {
    let (mut extents, mut types) = (HashMap::new(), HashMap::new());
    let text = |tag: Option<Tag>| tag.map(|tag| tag.text);
    for declaration in &index.file.declarations {
        match &declaration.kind {
            Kind::Tokens(tokens) => extents.extend(tokens.iter().map(|token| {
                let name = token.symbol.name.span;
                let detail = text(token.symbol.tag).or(token.pattern.map(|pattern| pattern.span));
                let detail = detail.or(token.alias.as_ref().map(|alias| alias.span));
                (name, (if tokens.len() == 1 { declaration.span } else { name }, detail))
            })),
            Kind::Skip(skip) => {
                extents.extend(skip.name.iter().map(|name| (name.span, (declaration.span, Some(skip.pattern.span)))));
            }
            Kind::NamedPattern(name, pattern) => _ = extents.insert(name.span, (declaration.span, Some(pattern.span))),
            Kind::Types(entries) | Kind::Nonterminals(entries) => {
                types
                    .extend(entries.iter().filter_map(|entry| Some((index.source.slice(entry.name.span), entry.tag?))));
            }
            _ => {}
        }
    }
    for rule in &index.file.definitions {
        let tag = rule.tag.or_else(|| types.get(rule.name.text.as_str()).copied());
        extents.insert(rule.name.span, (rule.span, text(tag)));
        for alternative in &rule.alternatives {
            extents.extend(alternative.label.iter().map(|label| (label.span, (alternative.span, None))));
        }
    }
    extents
}
