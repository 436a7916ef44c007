//! Finds the mentions in text that the reader gave up on, by the slot that each word stands in.

use grmgen::source::Span;
use grmgen::syntax::{Definition, Token, unescape};

use super::collector::Collector;
use super::mention::{Class, Entity, Operand, Role, Scope};
use crate::ide::lexemes::{Kind, Lexeme, Slot};
use crate::ide::reading::inside;

impl<'a> Collector<'a, '_> {
    pub fn unread(&mut self, span: Span, lexemes: &[Lexeme<'a>]) {
        let from = |offset| lexemes.partition_point(|lexeme| lexeme.span.start < offset);
        let lexemes = lexemes.get(from(span.start)..from(span.end)).unwrap_or_default();
        let definition = self.file.definitions.iter().find(|definition| definition.span.range().contains(&span.start));
        for alternative in lexemes.split(|lexeme| lexeme.kind == Kind::Plain(Token::Bar)) {
            self.unread_alternative(alternative, definition);
        }
    }

    fn unread_alternative(&mut self, lexemes: &[Lexeme<'a>], definition: Option<&Definition>) {
        let head = definition.map(|definition| {
            let name = self.source.slice(definition.binding.as_ref().unwrap_or(&definition.name).span);
            let entity = match definition.binding {
                Some(_) => Entity::Binding { scope: definition.span.start, name },
                None => Entity::Symbol(name),
            };
            Operand { span: definition.name.span, name: Some((name, entity)), is_repeated: false }
        });
        let mut scope = Scope { head, operands: Vec::new(), actions: Vec::new() };
        for (at, &Lexeme { kind, span, slot, .. }) in lexemes.iter().enumerate() {
            let text = self.source.slice(span);
            let mut name = None;
            match (kind, slot) {
                (Kind::Block, Slot::Operand) => scope.actions.push(inside(self.source, span)),
                (Kind::Plain(Token::Identifier), Slot::Binding) => {
                    let binding = self.binding(lexemes[0].span.start, span);
                    scope.operands.last_mut().into_iter().for_each(|operand| operand.name = Some(binding));
                }
                (Kind::Plain(Token::Identifier), Slot::Operand) => {
                    let has_arguments = lexemes.get(at + 1).is_some_and(|next| next.kind == Kind::Plain(Token::Less));
                    let parameter = definition.and_then(|definition| self.parameter(definition, text));
                    let entity = if has_arguments { self.instance(text) } else { Entity::Symbol(text) };
                    name = Some((text, self.add(parameter.unwrap_or(entity), Role::Use, span)));
                }
                (Kind::Plain(Token::Identifier), _) => self.unread_word(slot, span),
                (Kind::Plain(Token::String | Token::Character), Slot::Operand | Slot::Token | Slot::NewToken) => {
                    literal(text).into_iter().for_each(|entity| _ = self.add(entity, Role::Use, span));
                }
                _ => {}
            }
            let is_symbol = matches!(kind, Kind::Plain(Token::Identifier | Token::String | Token::Character));
            if slot == Slot::Operand && (is_symbol || kind == Kind::Block) {
                scope.operands.push(Operand { span, name, is_repeated: false });
            }
        }
        if !scope.actions.is_empty() {
            self.scopes.push(scope);
        }
    }

    fn unread_word(&mut self, slot: Slot, span: Span) {
        let (entity, role, class): (fn(&'a str) -> Entity<'a>, _, _) = match slot {
            Slot::Head => (Entity::Symbol, Role::Definition, Some(Class::Rule)),
            Slot::NewToken => (Entity::Symbol, Role::Definition, Some(Class::Token)),
            Slot::NewSkip => (Entity::Symbol, Role::Definition, Some(Class::Skip)),
            Slot::Symbol | Slot::Rule | Slot::Token => (Entity::Symbol, Role::Use, None),
            Slot::NewPattern => (Entity::Pattern, Role::Definition, None),
            Slot::Label => (Entity::Label, Role::Definition, None),
            Slot::Mode => (Entity::Mode, Role::Use, None),
            _ => return,
        };
        let entity = self.add_word(entity, role, span);
        class.into_iter().for_each(|class| self.classify(entity, class));
    }
}

fn literal(written: &str) -> Option<Entity<'_>> {
    if written.starts_with('"') {
        return Some(Entity::String(written));
    }
    unescape(&written[1..written.len() - 1]).ok()?.parse().ok().map(Entity::Character)
}
