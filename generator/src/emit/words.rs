//! Words for the grammar's symbols and rules, from which the names of private items are made.
//!
//! No word has a position in it, so a new rule renames at most those of its siblings that start like it.

use crate::base::{CollectVec, HashMap, IndexVec, Order, PushAll};
use crate::grammar::{
    ActionId, Build, Grammar, NonterminalId, Operand, Origin, ProductionId, Recipe, RuleId, Symbol, TokenId,
};
use crate::syntax::identifiers::{Namespace, snake_case};

/// Names are cut after about this many bytes, and told apart by a number.
const LONGEST: usize = 40;

/// All in snake case.
pub struct Words {
    tokens: IndexVec<TokenId, String>,
    nonterminals: IndexVec<NonterminalId, String>,
    /// The name of each production's rule.
    pub heads: IndexVec<ProductionId, String>,
}

/// For a rule's name, or the text of an EBNF form.
fn word(name: &str) -> String {
    const ENDINGS: [(char, &str); 4] = [('?', "_option"), ('*', "_list"), ('+', "_list1"), (')', "_group")];
    let mut word = if name.starts_with(['$', '@']) { "action".to_owned() } else { snake_case(name) };
    word.truncate(LONGEST);
    word + ENDINGS.iter().find(|(mark, _)| name.ends_with(*mark)).map_or("", |(_, ending)| ending)
}

impl Words {
    /// `token_names` are unique, and in capitals.
    pub fn new(grammar: &Grammar, token_names: &IndexVec<TokenId, String>) -> Self {
        let mut order = grammar.nonterminals.ids().collect_vec();
        order.order_by(|&id| grammar.nonterminals[id].origin != Origin::Written);
        let (mut namespace, mut nonterminals) = (Namespace::default(), IndexVec::filled(String::new(), order.len()));
        for id in order {
            nonterminals[id] = namespace.claim(match grammar.nonterminals[id].origin {
                Origin::Accept => "accept".to_owned(),
                Origin::Suffix => word(grammar.written_name(id)) + "_suffix",
                _ => word(&grammar.nonterminals[id].name),
            });
        }
        Self {
            tokens: token_names.iter().map(|name| name.to_ascii_lowercase()).collect(),
            nonterminals,
            heads: grammar.productions.iter().map(|production| word(&production.head)).collect(),
        }
    }

    pub fn of(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token],
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal],
        }
    }

    /// A unique name for each useful rule, such as `statement_while`.
    pub fn rules(&self, grammar: &Grammar) -> IndexVec<RuleId, String> {
        let phrase = |id: RuleId| {
            let rule = &grammar.rules[id];
            [Symbol::Nonterminal(rule.lhs)].iter().chain(&rule.rhs).map(|&symbol| self.of(symbol)).collect_vec()
        };
        let mut namespace = Namespace::default();
        let phrases = grammar.rule_ids().map(phrase).collect_vec();
        tell_apart(&phrases).into_iter().map(|name| namespace.claim(name)).collect()
    }

    /// A unique name for the function of each action that can run, such as `on_statement_while`.
    pub fn actions(&self, grammar: &Grammar) -> IndexVec<ActionId, String> {
        let mut phrases = IndexVec::filled(Vec::new(), grammar.productions.len());
        for rule in grammar.rule_ids().map(|id| &grammar.rules[id]) {
            let symbols = if rule.context.is_empty() { &rule.rhs } else { &rule.context };
            self.add_phrases(&rule.recipe, symbols, &mut phrases);
        }
        let used = phrases.ids().filter(|&id| !phrases[id].is_empty()).collect_vec();
        let phrases = used.iter().map(|&id| std::mem::take(&mut phrases[id])).collect_vec();
        let mut wishes = Vec::new();
        for (id, token) in grammar.tokens.entries() {
            wishes.push_all(token.action.map(|action| (action, format!("on_{}", self.tokens[id]))));
            wishes.push_all(token.insertion.map(|action| (action, format!("insert_{}", self.tokens[id]))));
        }
        for rule in &grammar.lexicon.rules {
            wishes
                .push_all(rule.token.zip(rule.action).map(|(id, action)| (action, format!("on_{}", self.tokens[id]))));
            // A block's owner reads like `scan_NAME` or `skip_COMMENT`.
            wishes.push_all(rule.code().map(|action| (action, word(&grammar.actions[action].owner))));
        }
        for (&id, name) in used.iter().zip(tell_apart(&phrases)) {
            match grammar.productions[id].build {
                Build::Action(action) if grammar.actions[action].is_mid_rule => {
                    wishes.push((action, format!("within_{}", word(&grammar.actions[action].owner))));
                }
                Build::Action(action) => wishes.push((action, format!("on_{name}"))),
                _ => {}
            }
        }
        let (mut namespace, mut names) = (Namespace::default(), IndexVec::filled(String::new(), grammar.actions.len()));
        for (action, wish) in wishes {
            if names[action].is_empty() {
                names[action] = namespace.claim(wish);
            }
        }
        names
    }

    /// Spells out the recipe's productions as they were written. `symbols` start with its first.
    fn add_phrases<'a>(
        &'a self,
        recipe: &Recipe,
        symbols: &[Symbol],
        phrases: &mut IndexVec<ProductionId, Vec<&'a str>>,
    ) {
        let (mut phrase, mut position) = (vec![self.heads[recipe.production].as_str()], 0);
        for operand in &recipe.operands {
            let rest = symbols.get(position..).unwrap_or_default();
            match operand {
                Operand::Symbol => phrase.push_all(rest.first().map(|&symbol| self.of(symbol))),
                Operand::Inlined(inner) => {
                    self.add_phrases(inner, rest, phrases);
                    phrase.push(&self.heads[inner.production]);
                }
                Operand::Carried(_) | Operand::Suffix => {}
            }
            position += operand.width();
        }
        if phrases[recipe.production].is_empty() {
            phrases[recipe.production] = phrase;
        }
    }
}

/// Names each phrase by its first word, and those at which it parts from others. So `expr expr plus expr`,
/// `expr expr star expr` and `expr minus expr` give `expr_expr_plus`, `expr_expr_star` and `expr_minus`.
fn tell_apart(phrases: &[Vec<&str>]) -> Vec<String> {
    let mut names = vec![String::new(); phrases.len()];
    // Each group has the same words before that position.
    let mut groups = vec![(0, (0..phrases.len()).collect_vec())];
    while let Some((position, group)) = groups.pop() {
        let mut parts = HashMap::<Option<&str>, Vec<usize>>::new();
        group.iter().for_each(|&at| parts.entry(phrases[at].get(position).copied()).or_default().push(at));
        let is_telling = position == 0 || parts.len() > 1;
        for (next, part) in parts {
            let shown = next.or((position == 1).then_some("empty")).filter(|_| is_telling);
            for &at in &part {
                if let Some(shown) = shown.filter(|_| names[at].len() < LONGEST) {
                    // A word that is a Rust keyword ends in `_`, and rustc objects to two in a row.
                    names[at].extend([if position == 0 { "" } else { "_" }, shown.trim_end_matches('_')]);
                }
            }
            groups.push_all((part.len() > 1 && next.is_some()).then_some((position + 1, part)));
        }
    }
    names
}

#[cfg(test)]
mod tests {
    #[test]
    fn phrases_are_named_by_where_they_part() {
        let phrases = ["e e plus e", "e e star e", "e minus e", "e name", "e name l_paren e", "e", "block l_brace e"];
        let names = super::tell_apart(&phrases.map(|phrase| phrase.split(' ').collect()));
        assert_eq!(names, ["e_e_plus", "e_e_star", "e_minus", "e_name", "e_name_l_paren", "e_empty", "block"]);
        assert_eq!(super::tell_apart(&[vec!["type_", "type_"], vec!["type_", "amp"]]), ["type_type", "type_amp"]);
    }
}
