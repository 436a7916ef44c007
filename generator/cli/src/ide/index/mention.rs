//! What a name can stand for, and one place where it does.

use grmgen::source::{FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entity<'a> {
    /// A rule, a token or a named skip, or a name that nothing defines.
    Symbol(&'a str),
    Character(char),
    /// As written, with its quotes.
    String(&'a str),
    /// The built-in `list` or `list1`.
    List(&'a str),
    /// All definitions of a rule must have the same parameters, so they share them.
    Parameter {
        rule: &'a str,
        name: &'a str,
    },
    /// `scope` is where its alternative starts, or its rule if it stands at the head.
    Binding {
        scope: usize,
        name: &'a str,
    },
    /// What a `$1` or `$$` points at.
    Position(Span),
    Pattern(&'a str),
    Mode(&'a str),
    Label(&'a str),
    File(FileId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Definition,
    /// One that serves as the definition where there is no other, such as `%left PLUS`.
    Declaration,
    Use,
}

/// How the name is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Plain,
    /// `$name` or `@name`, which cannot hold `-` or `.`.
    AfterSigil,
    /// `$[name]`.
    Bracketed,
    /// `TokenKind::NAME` or `LexerMode::Name`.
    Variant,
}

#[derive(Clone, Copy, Debug)]
pub struct Mention<'a> {
    pub entity: Entity<'a>,
    pub role: Role,
    pub form: Form,
    /// The name alone.
    pub span: Span,
    /// With any sigil or brackets.
    pub extent: Span,
}

impl<'a> Mention<'a> {
    pub fn new(entity: Entity<'a>, role: Role, span: Span) -> Self {
        Self { entity, role, form: Form::Plain, span, extent: span }
    }
}

/// What kind of thing a symbol is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Rule,
    Token,
    Skip,
}

/// A symbol or mid-rule action of an alternative, or the head of its rule, as actions see it.
#[derive(Clone, Copy, Debug)]
pub struct Operand<'a> {
    pub span: Span,
    /// Its binding, or else its symbol.
    pub name: Option<(&'a str, Entity<'a>)>,
    /// Whether it is `x?`, `x*` or `x+`, and takes its name from `x`.
    pub is_repeated: bool,
}

/// An alternative that has actions.
#[derive(Debug)]
pub struct Scope<'a> {
    pub head: Option<Operand<'a>>,
    pub operands: Vec<Operand<'a>>,
    /// The code of each action, without braces.
    pub actions: Vec<Span>,
}

impl Scope<'_> {
    /// The operand that `$name` means, if it can mean only one.
    pub fn only_operand(&self, name: &str) -> Option<Span> {
        let ranked = self.operands.iter().filter_map(|operand| {
            let (_, entity) = operand.name.filter(|&(own, _)| own == name)?;
            Some(((!matches!(entity, Entity::Binding { .. }), operand.is_repeated), operand.span))
        });
        let (best, span) = ranked.clone().min()?;
        (ranked.filter(|&(rank, _)| rank == best).count() == 1).then_some(span)
    }
}
