//! Collects what declarations say of tokens: aliases, codes, types and precedence.

use super::{Collector, Slot, key};
use crate::base::ConcatMap;
use crate::grammar::{Precedence, TokenId};
use crate::syntax::{DeclarationKind as Kind, LayoutDeclaration, Number, Spelling, TokenDeclaration, Typed};

impl Collector<'_> {
    pub(super) fn declare_token(&mut self, declaration: &TokenDeclaration) {
        let id = self.declare(&declaration.symbol);
        let slot = &mut self.slots[id];
        slot.is_declared = true;
        slot.has_action |= declaration.action.is_some();
        slot.token.has_pattern |= declaration.pattern.is_some();
        if let Some(variant) = &declaration.variant {
            slot.token.variant = Some((variant.text.clone(), variant.span));
        }
        let Some(alias) = &declaration.alias else { return };
        let alias_key = key(alias);
        let owner = self.by_key.get(&alias_key).copied();
        // One text may be different tokens in different lexer modes.
        let has_modes = |slot: &Slot| declaration.clauses.has_modes() && slot.token.label.is_none();
        let text = match &alias.spelling {
            Spelling::Character(character) => character.to_string(),
            Spelling::String { text, .. } | Spelling::Identifier(text) => text.clone(),
        };
        if owner.is_some_and(|owner| owner != id) {
            if has_modes(slot) || declaration.pattern.is_some() {
                slot.token.label = Some(text);
            } else {
                self.diagnostics.warning(alias.span, format!("{alias_key} already names another token"));
            }
        } else if owner.is_none() && slot.token.label.is_some() && slot.alias_position.is_some() {
            self.diagnostics.warning(alias.span, format!("this token is already named {}", slot.token.name));
            self.mention(alias);
        } else {
            slot.token.name.clone_from(&alias_key);
            slot.token.label.get_or_insert(text);
            self.by_key.insert(alias_key, id);
            self.mention(alias);
        }
    }

    pub(super) fn declare(&mut self, typed: &Typed) -> TokenId {
        if let (Some(Number { value: 0, .. }), Spelling::Identifier(name)) = (typed.code, &typed.name.spelling)
            && !self.by_key.contains_key(name)
        {
            self.by_key.insert(name.clone(), TokenId::END);
            let end = &mut self.slots[TokenId::END].token;
            (end.name, end.identifier, end.span) = (name.clone(), Some(name.clone()), typed.name.span);
        }
        let id = self.mention(&typed.name);
        let mut tag = self.slots[id].tag;
        self.set_tag(&mut tag, typed.tag);
        let slot = &mut self.slots[id];
        slot.tag = tag;
        match (slot.explicit_code, typed.code) {
            (Some(first), Some(second)) if first.value != second.value => {
                self.diagnostics
                    .error(second.span, "this token already has another code")
                    .related(first.span, "the first");
            }
            (first, second) => slot.explicit_code = first.or(second),
        }
        id
    }

    /// `%layout` declares the tokens that it makes, and literals.
    pub(super) fn declare_layout(&mut self, layout: &LayoutDeclaration) {
        for name in [&layout.indent, &layout.dedent] {
            let id = self.mention(name);
            self.slots[id].is_made = true;
        }
        let others = layout.brackets.iter().concat_map(|(open, close)| [open, close]).chain([&layout.newline]);
        for literal in others.filter(|name| !matches!(name.spelling, Spelling::Identifier(_))) {
            self.mention(literal);
        }
    }

    pub(super) fn declare_precedences(&mut self) {
        let mut level = 0;
        for declaration in &self.file.declarations {
            let Kind::Precedence(associativity, entries) = &declaration.kind else { continue };
            level += 1;
            for entry in entries {
                let id = self.declare(entry);
                let slot = &mut self.slots[id];
                slot.token.precedence = Some(Precedence { level, associativity: *associativity });
                if let Some(first) = slot.precedence_span.replace(entry.name.span) {
                    self.diagnostics
                        .error(entry.name.span, format!("{} already has a precedence", slot.token.name))
                        .related(first, "given here");
                }
            }
        }
    }
}
