//! Notes what each symbol of an alternative puts into a tree, and checks the labels of `%as`.

use super::Expander;
use crate::grammar::{Build, Child, Member, NonterminalId, Origin, Outline, Part, Symbol, TokenId};
use crate::syntax::{Alternative, Element};

impl Expander<'_> {
    pub(super) fn outline(&self, alternative: &Alternative, rhs: &[Symbol]) -> Outline {
        if self.grammar().settings.tree.is_none() {
            return Outline::Hidden;
        }
        let mut parts = Vec::new();
        for (element, &symbol) in alternative.elements.iter().zip(rhs) {
            let binding = if let Element::Term { binding, .. } = element { binding.as_ref() } else { None };
            parts.push(Part { name: binding.map(|word| word.text.clone()), ..self.part(symbol) });
        }
        Outline::Parts(parts)
    }

    fn part(&self, symbol: Symbol) -> Part {
        let (child, has_only_literals) = match symbol {
            Symbol::Token(TokenId::END | TokenId::UNDEFINED) => return Part::default(),
            Symbol::Token(token) => (Child::Token(token), self.grammar().tokens[token].is_literal),
            Symbol::Nonterminal(id) => match &self.grammar().nonterminals[id] {
                rule if matches!(rule.origin, Origin::Written | Origin::Instance) => {
                    (Child::Rule(rule.name.split('<').next().unwrap_or_default().to_owned()), false)
                }
                _ => return self.helper_parts[id].clone(),
            },
        };
        let members = vec![Member { child, is_repeated: false, is_separator: false }];
        Part { members, has_only_literals, ..Part::default() }
    }

    /// Notes what a new helper with these rules can hold.
    pub(in crate::expand) fn note_part(&mut self, helper: NonterminalId, rules: &[(Vec<Symbol>, Build)]) {
        let mut whole = Part { is_ebnf: true, has_only_literals: true, ..Part::default() };
        for (rhs, _) in rules.iter().filter(|_| self.grammar().settings.tree.is_some()) {
            let is_list = rhs.first() == Some(&Symbol::Nonterminal(helper));
            let mut parts = Vec::new();
            rhs[usize::from(is_list)..].iter().for_each(|&symbol| parts.push(self.part(symbol)));
            let has_content = parts.iter().any(|part| !part.has_only_literals);
            let (mut seen, mut contents) = (Vec::new(), usize::from(is_list));
            for (position, part) in parts.iter().enumerate() {
                let separates =
                    if is_list { position + 1 < parts.len() } else { has_content && part.has_only_literals };
                contents += usize::from(!separates) + usize::from(!separates && part.holds_several);
                whole.has_only_literals &= part.has_only_literals;
                for member in &part.members {
                    let is_separator = separates || member.is_separator;
                    let at = whole.members.iter().position(|known| known.child == member.child).unwrap_or_else(|| {
                        whole.members.push(Member { is_separator, ..member.clone() });
                        whole.members.len() - 1
                    });
                    whole.members[at].is_repeated |= is_list || member.is_repeated || seen.contains(&at);
                    whole.members[at].is_separator &= is_separator;
                    seen.push(at);
                }
            }
            whole.holds_several |= contents > 1;
        }
        self.helper_parts[helper] = whole;
    }

    /// Rules and labels are kinds in one tree.
    pub(super) fn check_label(&mut self, alternative: &Alternative) {
        let Some(label) = &alternative.label else { return };
        if let Some(rule) = self.symbols.rules.get(label.text.as_str()) {
            self.diagnostics
                .error(label.span, format!("`{}` is a rule, so it cannot be a label", label.text))
                .recoverable()
                .related(rule.span, "here")
                .note("each rule has a kind of node already");
        }
    }
}
