//! Finds the tokens that rules use, and the names that nothing defines.

use super::{Collector, RuleName, key};
use crate::base::{ConcatMap, HashSet, SortedMap};
use crate::syntax::{DeclarationKind as Kind, Element, Name, Spelling, Term, TermKind, rust};

impl Collector<'_> {
    /// Returns the names that it reports as undefined.
    pub(super) fn mention_in_rules(&mut self, rules: &SortedMap<&str, RuleName>) -> HashSet<String> {
        for declaration in &self.file.declarations {
            let Kind::ForeignCode(names) = &declaration.kind else { continue };
            for literal in names.iter().filter(|name| !matches!(name.spelling, Spelling::Identifier(_))) {
                self.mention(literal);
            }
        }
        // A `%prec` makes its name a token, wherever else the name stands.
        let ranked_by = self.file.definitions.iter().concat_map(|definition| {
            let names = definition.alternatives.iter().filter_map(|alternative| alternative.precedence.as_ref());
            names.filter(|name| definition.parameters.iter().all(|parameter| parameter.text != key(name)))
        });
        for name in ranked_by {
            let key = key(name);
            if rules.contains_key(key.as_str()) {
                self.diagnostics.error(name.span, format!("`%prec` takes a token, and `{key}` is a rule"));
                continue;
            }
            if matches!(name.spelling, Spelling::Identifier(_)) && !self.by_key.contains_key(&key) {
                let ranked = self.slots.iter().filter(|slot| slot.token.precedence.is_some());
                self.diagnostics
                    .warning(name.span, format!("`{key}` is not declared, so this rule has no precedence"))
                    .suggest(&key, ranked.filter_map(|slot| slot.token.identifier.as_deref()));
            }
            self.mention(name);
        }

        let unread: HashSet<&str> = (self.file.skipped.iter())
            .concat_map(|&span| {
                self.source.slice(span).split(|character| !rust::is_word_character(character) && character != '-')
            })
            .collect();
        let mut undefined = HashSet::new();
        for definition in &self.file.definitions {
            let mut visit = |name: &Name| {
                if let Spelling::Identifier(text) = &name.spelling {
                    if rules.contains_key(text.as_str())
                        || definition.parameters.iter().any(|parameter| parameter.text == *text)
                    {
                        return;
                    }
                    if !self.by_key.contains_key(text) && !unread.contains(text.as_str()) {
                        let known = self.by_key.keys().filter(|key| !undefined.contains(*key)).map(String::as_str);
                        let candidates = known.chain(rules.keys().copied()).filter(|key| !key.starts_with(['\'', '"']));
                        let candidates = candidates.take(self.diagnostics.advice_budget());
                        self.diagnostics
                            .error(name.span, format!("`{text}` is not defined"))
                            .recoverable()
                            .label("neither a token nor a rule")
                            .suggest(text, candidates);
                        undefined.insert(text.clone());
                    }
                }
                self.mention(name);
            };
            for element in definition.alternatives.iter().concat_map(|alternative| &alternative.elements) {
                if let Element::Term { term, .. } = element {
                    each_name(term, &mut visit);
                }
            }
        }
        undefined
    }
}

/// Calls `visit` with each plain symbol in `term`.
fn each_name<'a>(term: &'a Term, visit: &mut impl FnMut(&'a Name)) {
    match &term.kind {
        TermKind::Symbol(name) => visit(name),
        TermKind::Instance(_, arguments) => arguments.iter().for_each(|term| each_name(term, visit)),
        TermKind::Repeat(inner, _) => each_name(inner, visit),
        TermKind::Group(choices) => choices.iter().flatten().for_each(|term| each_name(term, visit)),
    }
}
