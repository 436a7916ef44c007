//! Renames one thing wherever it is mentioned.
//!
//! A new name can be caught by another in many ways: `$sum` by a binding `[sum]`, a rule by a parameter, a parameter by
//! a word in its rule's type. So the result is indexed again, and every mention must stand for what it did before.

use std::collections::HashMap;
use std::fmt;

use grmgen::source::{Edit, Span};
use grmgen::syntax::identifiers::camel_case;
use grmgen::syntax::{self, Token, rust, unescape};

use super::index::{Class, Entity, Form, Index, Mention, RESERVED};

/// Why there is no rename.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(String);

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

/// The mention at `offset`, if it can be renamed.
pub fn subject<'a>(index: &Index<'a>, offset: usize) -> Result<Mention<'a>, Refusal> {
    let mention = *index.mention_at(offset).ok_or_else(|| Refusal("there is no name here".to_owned()))?;
    let reason = match mention.entity {
        Entity::Symbol(name) if RESERVED.contains(&name) => "is built in",
        Entity::List(_) | Entity::Mode("initial") => "is built in",
        Entity::Position(_) => "is a position, not a name",
        Entity::File(_) => "is the path of a file",
        literal @ (Entity::Character(_) | Entity::String(_)) if index.owner(literal) == literal => {
            "is text of the input, and not the alias of a token"
        }
        _ if mention.form == Form::Variant => "is made from a name in the grammar; rename it where it is declared",
        _ if index.file.lacks_include => "may also stand in a file that could not be included",
        _ => return Ok(mention),
    };
    Err(Refusal(format!("{} {reason}", index.source.quote(mention.span))))
}

pub fn edits(index: &Index, offset: usize, new_name: &str) -> Result<Vec<Edit>, Refusal> {
    let old = subject(index, offset)?.entity;
    let new = renamed(old, new_name)?;
    if new == old {
        return Ok(Vec::new());
    }
    check_free(index, old, new, new_name)?;
    let mentions = index.mentions.iter().filter(|mention| mention.entity == old);
    let edits: Vec<_> = mentions.map(|mention| Edit { span: mention.span, text: spell(mention, new_name) }).collect();
    let edited = index.source.edited(&edits);
    match first_change(index, &Index::new(&edited)) {
        None => Ok(edits),
        Some(span) => Err(Refusal(format!(
            "the name `{new_name}` would change the meaning of {} {}",
            index.source.quote(span),
            place(index, span)
        ))),
    }
}

fn renamed<'a>(entity: Entity<'a>, name: &'a str) -> Result<Entity<'a>, Refusal> {
    let lexeme = syntax::lex(name, 0);
    let token = Some(lexeme.token).filter(|_| lexeme.span == Span::new(0, name.len()) && !name.contains('\r'));
    if let Entity::Character(_) | Entity::String(_) = entity {
        let text = || unescape(&name[1..name.len() - 1]).ok().filter(|text| !matches!(text.as_str(), "" | "\0"));
        let literal = match token {
            Some(Token::String) => text().map(|_| Entity::String(name)),
            Some(Token::Character) => text().and_then(|text| text.parse().ok()).map(Entity::Character),
            _ => None,
        };
        return literal.ok_or_else(|| Refusal(format!("`{name}` is no alias: write a string or character in quotes")));
    }
    if token != Some(Token::Identifier) {
        let rule = "it takes letters, digits, `_`, `.` and `-`, and starts with no digit or `-`";
        return Err(Refusal(format!("`{name}` is no valid name: {rule}")));
    }
    Ok(match entity {
        Entity::Parameter { rule, .. } => Entity::Parameter { rule, name },
        Entity::Binding { scope, .. } => Entity::Binding { scope, name },
        Entity::Pattern(_) => Entity::Pattern(name),
        Entity::Mode(_) => Entity::Mode(name),
        Entity::Label(_) => Entity::Label(name),
        _ => Entity::Symbol(name),
    })
}

fn check_free(index: &Index, old: Entity, new: Entity, name: &str) -> Result<(), Refusal> {
    if new == Entity::Mode("initial") || matches!(new, Entity::Symbol(name) if RESERVED.contains(&name)) {
        return Err(Refusal(format!("`{name}` is reserved")));
    }
    // Rules and labels are both kinds of node in one tree.
    let rival = match new {
        Entity::Symbol(name) if index.class(old) == Some(Class::Rule) => Entity::Label(name),
        Entity::Label(name) if index.class(Entity::Symbol(name)) == Some(Class::Rule) => Entity::Symbol(name),
        _ => new,
    };
    let taken = index.mentions.iter().filter(|mention| mention.entity == new || mention.entity == rival);
    let Some(taken) = taken.min_by_key(|mention| mention.role) else { return Ok(()) };
    let noun = match (taken.entity, index.class(taken.entity)) {
        (_, Some(Class::Rule)) => "a rule",
        (_, Some(Class::Token)) => "a token",
        (_, Some(Class::Skip)) => "a skip",
        (Entity::Parameter { .. }, _) => "a parameter",
        (Entity::Binding { .. }, _) => "a binding",
        (Entity::Pattern(_), _) => "a pattern",
        (Entity::Mode(_), _) => "a mode",
        (Entity::Label(_), _) => "a label",
        _ => "a symbol",
    };
    Err(Refusal(format!("there already is {noun} `{name}` {}", place(index, taken.span))))
}

fn place(index: &Index, span: Span) -> String {
    format!("at {}:{}", index.source.file_at(span.start).name, index.source.line(span.start))
}

fn spell(mention: &Mention, name: &str) -> String {
    match (mention.form, mention.entity) {
        (Form::AfterSigil, _) if !name.chars().all(rust::is_word_character) => format!("[{name}]"),
        (Form::Variant, Entity::Mode(_)) => camel_case(name),
        _ => name.to_owned(),
    }
}

/// Where the two first differ in which mentions stand for the same thing, as a span of `before`.
fn first_change(before: &Index, after: &Index) -> Option<Span> {
    let (old, new) = (first_mentions(before), first_mentions(after));
    let at = (0..old.len().max(new.len())).find(|&at| old.get(at) != new.get(at))?;
    before.mentions.get(at).or(before.mentions.last()).map(|mention| mention.extent)
}

/// For each mention, the number of the first one of the same thing.
fn first_mentions(index: &Index) -> Vec<usize> {
    let mut firsts = HashMap::new();
    let mentions = index.mentions.iter().enumerate();
    mentions.map(|(at, mention)| *firsts.entry(index.owner(mention.entity)).or_insert(at)).collect()
}
