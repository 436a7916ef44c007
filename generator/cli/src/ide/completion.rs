//! Lists what can be typed at a place.

use std::collections::{HashMap, HashSet};

use grmgen::source::Span;
use grmgen::syntax::{self, Token, rust};

use super::directives::{self, Place};
use super::index::{Class, Entity, Form, Index, Role, Scope, sigils};
use super::lexemes::{Kind, Lexeme, Slot};
use super::reading::inside;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
    /// What `label` replaces. It is on one line, and holds the cursor.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Directive,
    Value,
    Rule,
    Token,
    Parameter,
    Binding,
    Pattern,
    Mode,
}

struct Offers<'i, 'a> {
    index: &'i Index<'a>,
    span: Span,
    labels: HashSet<String>,
    found: Vec<Completion>,
}

pub fn at(index: &Index, offset: usize) -> Vec<Completion> {
    let text = index.source.text();
    let is_in_comment = |comment: &Span| {
        comment.start < offset && (offset < comment.end || offset == comment.end && !text[..offset].ends_with("*/"))
    };
    if !text.is_char_boundary(offset) || index.file.comments.iter().any(is_in_comment) {
        return Vec::new();
    }
    let mut offers = Offers { index, span: Span::new(offset, offset), labels: HashSet::new(), found: Vec::new() };
    let before = &index.lexemes[..index.lexemes.partition_point(|lexeme| lexeme.span.start < offset)];
    match before.last().filter(|last| last.span.start >= index.source.file_at(offset).span.start) {
        Some(last) if offset <= last.span.end => offers.within(last, offset),
        Some(last) => offers.between(last.next_slot, last.is_among_rules),
        None => offers.between(Slot::Nothing, false),
    }
    offers.found
}

/// The run of such characters around `offset`.
fn run_around(text: &str, offset: usize, belongs: fn(char) -> bool) -> Span {
    Span::new(
        text[..offset].trim_end_matches(belongs).len(),
        text.len() - text[offset..].trim_start_matches(belongs).len(),
    )
}

fn is_name_character(character: char) -> bool {
    rust::is_word_character(character) || matches!(character, '-' | '.')
}

impl Offers<'_, '_> {
    fn add(&mut self, label: impl Into<String>, kind: CompletionKind, detail: &str) {
        let label = label.into();
        if self.labels.insert(label.clone()) {
            let detail = detail.split_whitespace().collect::<Vec<_>>().join(" ");
            self.found.push(Completion { label, kind, detail, span: self.span });
        }
    }

    /// The cursor is inside `lexeme`, or at its end.
    fn within(&mut self, lexeme: &Lexeme, offset: usize) {
        let text = self.index.source.slice(lexeme.span);
        match lexeme.kind {
            Kind::Block if offset <= inside(self.index.source, lexeme.span).end => self.references(lexeme, offset),
            Kind::Pattern => self.named_patterns(offset),
            Kind::Plain(Token::Directive | Token::Invalid) if text.starts_with('%') => {
                self.span = lexeme.span;
                self.directives(lexeme.slot, lexeme.is_among_rules);
            }
            Kind::Plain(Token::Identifier | Token::Number | Token::String | Token::Character) => {
                self.span = lexeme.span;
                self.words(lexeme.slot);
            }
            // A literal that is not closed yet.
            Kind::Plain(Token::Invalid) if text.starts_with(['"', '\'']) && !text.contains('\n') => {
                self.span = Span::new(lexeme.span.start, offset);
                self.words(lexeme.slot);
            }
            Kind::Plain(Token::Invalid | Token::UnclosedComment) | Kind::Epilogue => {}
            _ if offset == lexeme.span.end => self.words(lexeme.next_slot),
            _ => {}
        }
    }

    fn between(&mut self, slot: Slot, is_among_rules: bool) {
        self.words(slot);
        let text_before = self.index.source.text()[..self.span.start].trim_end_matches([' ', '\t']);
        if text_before.is_empty() || text_before.ends_with('\n') || slot == Slot::Operand {
            self.directives(slot, is_among_rules);
        }
    }

    fn directives(&mut self, slot: Slot, is_among_rules: bool) {
        for name in syntax::directives() {
            let fits = match directives::place(name) {
                Place::Both => true,
                Place::BeforeRule => is_among_rules,
                Place::Alternative => slot == Slot::Operand,
                Place::Declarations => slot != Slot::Operand,
            };
            let summary = directives::summary(name).unwrap_or_default();
            if fits {
                self.add(name, CompletionKind::Directive, summary);
            }
            if fits && name == "%tree" {
                self.add("%tree typed", CompletionKind::Directive, summary);
            }
        }
    }

    fn words(&mut self, slot: Slot) {
        match slot {
            Slot::Operand => {
                self.parameters();
                self.symbols(Class::Rule);
                self.symbols(Class::Token);
                self.add("list", CompletionKind::Rule, "list<X, Sep>: zero or more");
                self.add("list1", CompletionKind::Rule, "list1<X, Sep>: one or more");
                self.add("error", CompletionKind::Token, "for error rules");
            }
            Slot::Symbol => [Class::Rule, Class::Token].into_iter().for_each(|class| self.symbols(class)),
            Slot::Rule => self.symbols(Class::Rule),
            Slot::Token => {
                self.parameters();
                self.symbols(Class::Token);
            }
            // What is used and not defined yet.
            Slot::Head => self.names(CompletionKind::Rule, is_undefined),
            Slot::NewToken => self.names(CompletionKind::Token, is_undefined),
            Slot::Label => self.names(CompletionKind::Value, |_, entity| matches!(entity, Entity::Label(_))),
            Slot::Mode => {
                self.add("initial", CompletionKind::Mode, "");
                self.names(CompletionKind::Mode, |_, entity| matches!(entity, Entity::Mode(_)));
            }
            Slot::Variable => {
                directives::VARIABLES.iter().for_each(|&(name, detail)| self.add(name, CompletionKind::Value, detail));
            }
            Slot::Value(name) => {
                directives::values(name).into_iter().for_each(|value| self.add(value, CompletionKind::Value, ""));
            }
            Slot::Nothing | Slot::NewSkip | Slot::NewPattern | Slot::Binding => {}
        }
    }

    /// The word that is being typed is not offered for its own sake.
    fn names(&mut self, kind: CompletionKind, is_wanted: impl Fn(&Index, Entity) -> bool) {
        let (index, typed) = (self.index, self.span);
        let others = index.mentions.iter().filter(|mention| mention.span != typed && mention.form == Form::Plain);
        for mention in others.filter(|mention| is_wanted(index, mention.entity)) {
            self.add(index.source.slice(mention.span), kind, "");
        }
    }

    fn symbols(&mut self, class: Class) {
        let (index, first) = (self.index, self.found.len());
        let kind = if class == Class::Rule { CompletionKind::Rule } else { CompletionKind::Token };
        self.names(kind, |index, entity| !matches!(entity, Entity::List(_)) && index.class(entity) == Some(class));
        let typed = index.file.definitions.iter().filter_map(|rule| Some((rule.name.text.as_str(), rule.tag?.text)));
        let types: HashMap<_, _> = typed.collect();
        for completion in &mut self.found[first..] {
            if let Some(&ty) = types.get(completion.label.as_str()) {
                completion.detail = index.source.slice(ty).to_owned();
            }
        }
    }

    fn parameters(&mut self) {
        let (index, offset) = (self.index, self.span.start);
        let file = index.source.file_at(offset).span;
        let before = index.file.definitions.iter().filter(|rule| (file.start..offset).contains(&rule.span.start));
        for parameter in before.max_by_key(|rule| rule.span.start).into_iter().flat_map(|rule| &rule.parameters) {
            self.add(&parameter.text, CompletionKind::Parameter, "");
        }
    }

    fn named_patterns(&mut self, offset: usize) {
        let index = self.index;
        self.span = run_around(index.source.text(), offset, is_name_character);
        let before = index.source.text()[..self.span.start].strip_suffix('{');
        if before.is_none_or(|before| ["\\", "\\p", "\\P", "\\x", "\\u"].iter().any(|escape| before.ends_with(escape)))
        {
            return;
        }
        for mention in index.mentions.iter().filter(|mention| mention.role == Role::Definition) {
            if let Entity::Pattern(name) = mention.entity {
                self.add(name, CompletionKind::Pattern, "");
            }
        }
    }

    fn references(&mut self, block: &Lexeme, offset: usize) {
        let (index, code) = (self.index, inside(self.index.source, block.span));
        let text = &index.source.text()[..code.end];
        let sigils = sigils(text, code, index.file.language);
        let Some(start) = sigils.iter().map(|sigil| sigil.offset).rfind(|&start| start < offset) else { return };
        let typed = &text[start + 1..offset];
        let end = match typed.strip_prefix('[') {
            Some(name) if name.chars().all(is_name_character) => {
                let end = run_around(text, offset, is_name_character).end;
                end + usize::from(text[end..].starts_with(']'))
            }
            // The second `$` of `$$` starts nothing.
            None if typed.chars().all(rust::is_word_character) && !text[..start].ends_with(['$', '@']) => {
                run_around(text, offset, rust::is_word_character).end
            }
            _ => return,
        };
        self.span = Span::new(start, end);
        let sigil = &text[start..=start];
        match index.scopes.iter().find(|scope| scope.actions.contains(&code)) {
            Some(scope) => self.operands(scope, sigil),
            None if sigil == "$" => self.add("$text", CompletionKind::Binding, "the text of the token"),
            None => self.add("@$", CompletionKind::Binding, "the span of the token"),
        }
    }

    fn operands(&mut self, scope: &Scope, sigil: &str) {
        let (source, cursor) = (self.index.source, self.span.start);
        let parsed = || scope.operands.iter().take_while(|operand| operand.span.end <= cursor);
        for operand in parsed() {
            let Some((name, _)) = operand.name.filter(|&(name, _)| scope.only_operand(name) == Some(operand.span))
            else {
                continue;
            };
            let is_plain = name.chars().all(rust::is_word_character);
            let label = if is_plain { format!("{sigil}{name}") } else { format!("{sigil}[{name}]") };
            self.add(label, CompletionKind::Binding, source.slice(operand.span));
        }
        for (operand, position) in parsed().zip(1..) {
            self.add(format!("{sigil}{position}"), CompletionKind::Binding, source.slice(operand.span));
        }
        if let Some((name, Entity::Binding { .. })) = scope.head.and_then(|head| head.name) {
            self.add(format!("{sigil}{name}"), CompletionKind::Binding, "the rule itself");
        }
        self.add(format!("{sigil}$"), CompletionKind::Binding, "the rule itself");
    }
}

fn is_undefined(index: &Index, entity: Entity) -> bool {
    matches!(entity, Entity::Symbol(_)) && index.class(entity).is_none()
}
