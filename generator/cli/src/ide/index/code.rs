//! Finds the mentions inside actions, patterns and lexer code.

use std::collections::HashMap;

use grmgen::expand::{Target, target};
use grmgen::source::Span;
use grmgen::syntax::identifiers::camel_case;
use grmgen::syntax::pattern_text::{self, pieces};
use grmgen::syntax::{Language, foreign, items, rust};

use super::collector::Collector;
use super::mention::{Class, Entity, Form, Mention, Operand, Role, Scope};
use crate::ide::lexemes::{Kind, Lexeme};

/// A `$` or `@` that may start a reference.
pub struct Sigil {
    pub offset: usize,
    /// Whether it is the `@` of `name!(@…`, which more often picks a rule of that macro.
    opens_macro_call: bool,
}

/// Those outside literals, comments and definitions of macros.
pub fn sigils(text: &str, code: Span, language: Language) -> Vec<Sigil> {
    if language == Language::Foreign {
        let offsets = foreign::code_offsets(&text[..code.end], code.start);
        let offsets = offsets.filter(|&at| matches!(text.as_bytes()[at], b'$' | b'@'));
        return offsets.map(|offset| Sigil { offset, opens_macro_call: false }).collect();
    }
    let (tokens, mut found, mut at) = (rust::significant(text, code), Vec::new(), 0);
    while let Some(token) = tokens.get(at) {
        let opens_macro_call = matches!(&tokens[..at], [.., bang, open] if bang.text == "!" && open.nesting() > 0);
        let binds_pattern =
            tokens[..at].last().is_some_and(|name| name.kind == rust::Kind::Identifier && !rust::is_keyword(name.text));
        match token.text {
            "macro_rules" if tokens.get(at + 1).is_some_and(|next| next.text == "!") => {
                at = items::after_group(&tokens, at + 3);
                continue;
            }
            "$" => found.push(Sigil { offset: token.span.start, opens_macro_call: false }),
            "@" if !binds_pattern => found.push(Sigil { offset: token.span.start, opens_macro_call }),
            _ => {}
        }
        at += 1;
    }
    found
}

impl<'a> Collector<'a, '_> {
    /// This comes last, as it needs the names that the rest has found.
    pub fn code(&mut self, lexemes: &[Lexeme]) {
        let text = self.source.text();
        for scope in &self.scopes {
            for &code in &scope.actions {
                let sigils = sigils(text, code, self.file.language);
                self.mentions.extend(sigils.iter().filter_map(|sigil| reference(&text[..code.end], sigil, scope)));
            }
        }
        for pattern in lexemes.iter().filter(|lexeme| lexeme.kind == Kind::Pattern) {
            let inside = Span::new(pattern.span.start + 1, pattern.span.end);
            for piece in pieces(text, inside).filter(|piece| piece.kind == pattern_text::Kind::Name) {
                self.add_word(Entity::Pattern, Role::Use, Span::new(piece.span.start + 1, piece.span.end - 1));
            }
        }
        if lexemes.iter().any(|lexeme| self.source.slice(lexeme.span) == "%scan") {
            self.variants(lexemes);
        }
    }

    /// Those of the two enums that a grammar with `%scan` gets.
    fn variants(&mut self, lexemes: &[Lexeme]) {
        let modes = self.mentions.iter().filter_map(|mention| match mention.entity {
            Entity::Mode(name) => Some((camel_case(name), mention.entity)),
            _ => None,
        });
        let modes: HashMap<_, _> = modes.collect();
        let blocks =
            lexemes.iter().filter(|lexeme| matches!(lexeme.kind, Kind::Block | Kind::Prologue | Kind::Epilogue));
        let blocks: Vec<_> = blocks.map(|lexeme| rust::significant(self.source.text(), lexeme.span)).collect();
        // The generated type gives way to one of the grammar's own.
        let generated_name = |usual: &str| {
            let is_own = |pair: &[rust::Token]| pair[1].text == usual && items::DECLARING.contains(&pair[0].text);
            let prefix = if blocks.iter().any(|tokens| tokens.windows(2).any(is_own)) { "Parser" } else { "" };
            format!("{prefix}{usual}")
        };
        let (mode_type, token_type) = (generated_name("LexerMode"), generated_name("TokenKind"));
        for path in blocks.iter().flat_map(|tokens| tokens.windows(3)).filter(|path| path[1].text == "::") {
            let entity = match (path[0].text, path[2].text) {
                (ty, variant) if ty == mode_type => modes.get(variant).copied(),
                (ty, variant) if ty == token_type && self.classes.get(variant) == Some(&Class::Token) => {
                    Some(Entity::Symbol(variant))
                }
                _ => None,
            };
            let mention = entity.map(|entity| Mention::new(entity, Role::Use, path[2].span));
            self.mentions.extend(mention.map(|mention| Mention { form: Form::Variant, ..mention }));
        }
    }
}

/// `text` ends where the action does.
fn reference<'a>(text: &str, sigil: &Sigil, scope: &Scope<'a>) -> Option<Mention<'a>> {
    let (target, length) = target(&text[sigil.offset + 1..])?;
    let extent = Span::new(sigil.offset, sigil.offset + 1 + length);
    let positional = |operand: &Operand| Mention::new(Entity::Position(operand.span), Role::Use, extent);
    let name = match target {
        Target::Name(name) => name,
        Target::Position(number) => {
            return scope.operands.get(usize::try_from(number).ok()?.checked_sub(1)?).map(positional);
        }
        Target::Own => {
            let mid_rule = scope.operands.iter().find(|operand| operand.span.range().contains(&sigil.offset));
            return mid_rule.or(scope.head.as_ref()).map(positional);
        }
    };
    let named = |operand: &Operand<'a>| operand.name.filter(|&(own, _)| own == name).map(|(_, entity)| entity);
    // A binding goes before a symbol's own name, and that before the name of the rule.
    let of_operand =
        scope.operands.iter().filter_map(named).min_by_key(|found| !matches!(found, Entity::Binding { .. }));
    let entity = of_operand.or_else(|| named(scope.head.as_ref().filter(|_| !sigil.opens_macro_call)?))?;
    let (form, end) = match text[..extent.end].ends_with(']') {
        true => (Form::Bracketed, extent.end - 1),
        false => (Form::AfterSigil, extent.end),
    };
    Some(Mention { entity, role: Role::Use, form, span: Span::new(end - name.len(), end), extent })
}
