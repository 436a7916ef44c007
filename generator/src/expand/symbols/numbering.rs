//! Gives the tokens their numbers and codes, as Bison does.

use super::{Collector, Slot, first_scan};
use crate::base::{CollectVec, HashMap, Index, IndexVec, Order, SortedMap};
use crate::grammar::{Encoding, Language, Token, TokenId, Type};
use crate::syntax::DeclarationKind;

impl Collector<'_> {
    pub(super) fn finish(mut self) -> (IndexVec<TokenId, Token>, SortedMap<String, TokenId>) {
        const RESERVED: usize = 3;
        let mut order: Vec<TokenId> = self.slots.ids().collect_vec();
        order[RESERVED..]
            .order_by(|&id| self.slots[id].position.into_iter().chain(self.slots[id].alias_position).min());
        self.assign_codes(&order);

        let mut numbers = IndexVec::filled(TokenId::END, order.len());
        let mut tokens = IndexVec::default();
        let has_scan = first_scan(self.file).is_some();
        let is_for_bytes =
            |kind: &DeclarationKind| matches!(kind, DeclarationKind::Input(word) if word.text == "bytes");
        let takes_bytes = self.file.declarations.iter().any(|declaration| is_for_bytes(&declaration.kind));
        let encoding = if takes_bytes { Encoding::Bytes } else { Encoding::Text };
        for id in order {
            let Slot { mut token, tag, has_action, is_declared, is_made, .. } = std::mem::take(&mut self.slots[id]);
            let tag = tag.map(|tag| self.source.slice(tag.text));
            token.encoding = encoding;
            token.tag = tag.map(str::to_owned);
            token.ty =
                tag.filter(|_| self.file.language == Language::Rust && id.index() >= RESERVED).map(Type::of_value);
            // In `%token <i64> NUM "number"` the string can only be a description.
            let needs_more_than_text = tag.is_some()
                && !has_action
                && token.ty.as_ref().is_none_or(|ty| !ty.is_unit() && *ty != encoding.text_type());
            token.is_literal = id.index() >= RESERVED
                && token.label.as_ref().is_some_and(|text| !text.is_empty())
                && !token.has_pattern
                && !is_made
                && !(token.identifier.is_some() && needs_more_than_text);
            // `%scan` code may choose any token, and gives it the text.
            token.has_pattern |= has_scan && is_declared && !is_made && !token.is_literal && id.index() >= RESERVED;
            numbers[id] = tokens.push(token);
        }
        self.by_key.values_mut().for_each(|id| *id = numbers[*id]);
        (tokens, self.by_key)
    }

    /// Codes appear only in reports, but a clash is an error as it is in Bison.
    fn assign_codes(&mut self, order: &[TokenId]) {
        const ERROR_CODE: usize = 256;
        let mut owners = HashMap::from_iter([(0, TokenId::END)]);
        for &id in &order[1..] {
            let slot = &self.slots[id];
            let from_character = slot.character.map(|character| character as usize).filter(|&code| code < ERROR_CODE);
            let Some(code) = slot.explicit_code.map(|number| number.value).or(from_character) else { continue };
            if let Some(owner) = owners.insert(code, id) {
                let span = slot.explicit_code.map_or(slot.token.span, |number| number.span);
                self.diagnostics.error(span, format!("{} already has the code {code}", self.slots[owner].token.name));
            }
            self.slots[id].token.code = code;
        }
        let mut last = owners.keys().max().map_or(0, |&code| code).max(ERROR_CODE);
        for &id in &order[1..] {
            let code = &mut self.slots[id].token.code;
            if *code == 0 && id == TokenId::ERROR && !owners.contains_key(&ERROR_CODE) {
                *code = ERROR_CODE;
            } else if *code == 0 {
                last += 1;
                *code = last;
            }
        }
    }
}
