//! The logos enum of one mode, and what helps it.

use tera::Value;

use super::division::{Division, can_start};
use super::scout::{Graph, Reach};
use super::{bytes, shortcuts};
use crate::base::{BitSet, CollectVec, ConcatMap, Order, PushAll};
use crate::emit::record::record;
use crate::emit::style::Style;
use crate::emit::{Emitter, columns};
use crate::grammar::{Anchor, Encoding, Follower, LexRule, Matcher, ModeId, Symbol};
use crate::lexer::{self, Dfa, keywords};
use crate::pack::Column;
use crate::source::wording::printable;
use crate::syntax::identifiers::Namespace;

/// A rule's variant of the logos enum.
struct Variant {
    name: String,
    number: usize,
    /// `number`, as an expression that stays the same when tokens are added.
    discriminant: String,
    /// Whether `number` is its token's, so that the hand-over to the parser costs nothing.
    is_token: bool,
}

/// Few enough for rustc to make a jump table of, and enough for most to stay empty.
fn keyword_slots(keywords: usize) -> usize {
    keywords.next_power_of_two() * 4
}

/// The runtime's `keyword_slot`.
fn keyword_slot(word: &str, slots: usize) -> usize {
    let [first, last] = [0, word.len() - 1].map(|at| usize::from(word.as_bytes()[at] | 0x20));
    (first * 37 + last * 11 + word.len() * 5) & (slots - 1)
}

/// logos knows no order of declaration, and takes a tie as an error. So each rule outranks the later ones that match
/// some text that it does. It ranks no higher than that, and so keeps its priority when unrelated rules are added.
fn priorities(dfa: &Dfa, rules: usize) -> Vec<usize> {
    let ties = dfa.states.iter().concat_map(|state| state.matches.windows(2));
    let mut ties = ties.map(|pair| (pair[0], pair[1])).collect_vec();
    ties.order();
    let mut priorities = vec![1; rules];
    for &(winner, loser) in ties.iter().rev() {
        priorities[winner] = priorities[winner].max(priorities[loser] + 1);
    }
    priorities
}

impl Emitter<'_> {
    fn lexeme_variants(&self, rules: &[&LexRule]) -> Vec<Variant> {
        let (mut numbered, mut namespace, mut others) = (self.grammar.no_tokens(), Namespace::default(), 0);
        // These are taken first, so that only a token's second rule or a skip has a number in its name.
        self.names.tokens.iter().for_each(|name| _ = namespace.claim(name.clone()));
        let variant = |rule: &&LexRule| {
            let (name, number, discriminant) = match rule.token.filter(|&token| numbered.insert(token)) {
                Some(token) => (self.names.tokens[token].clone(), token.0 as usize, self.token(token) + " as isize"),
                None => {
                    let wish = rule.token.map_or("SKIP", |token| &self.names.tokens[token]);
                    others += 1;
                    let discriminant = format!("__token::__COUNT as isize + {others}");
                    (namespace.claim(wish.to_owned()), self.grammar.tokens.len() + others, discriminant)
                }
            };
            let is_token = number < self.grammar.tokens.len();
            match self.style {
                Style::Readable => Variant { name, number, discriminant, is_token },
                Style::Plain => {
                    Variant { name: format!("T{number}"), number, discriminant: number.to_string(), is_token }
                }
            }
        };
        rules.iter().map(variant).collect_vec()
    }

    /// The mode's part of `lexer`, and its part of `unstable.lexer`. The mode is `constant` in the generated
    /// module `__mode`, and its enum is `lexeme_type`.
    pub(super) fn mode(&self, mode: ModeId, constant: &str, lexeme_type: &str) -> (Value, Value) {
        let lexicon = &self.grammar.lexicon;
        let rules = lexicon.rules_in(mode).collect_vec();
        let patterns =
            rules.iter().map(|rule| lexer::expression(&rule.matcher, self.grammar.lexicon.encoding)).collect_vec();
        let keywords = keywords::find(lexicon, &rules, &patterns);
        let in_automaton = (0..rules.len()).filter(|&index| !keywords.looked_up.contains(index)).collect_vec();
        let kept = in_automaton.iter().map(|&index| patterns[index].clone()).collect_vec();
        // The scout is not asked at the start of the input.
        let later = (0..kept.len()).filter(|&at| rules[in_automaton[at]].anchor != Some(Anchor::InputStart));
        let starts = [(0..kept.len()).collect_vec(), later.collect_vec()];
        let dfa = Dfa::with_starts(&kept, &starts).expect("a part of a lexer that was checked is no larger");
        // A scanner changes modes by its tables.
        let is_scanned = lexicon.needs_scanner();
        let is_special = |rule: &LexRule| !rule.is_ordinary() || is_scanned && (rule.pop || rule.push.is_some());
        let special = BitSet::of(kept.len(), (0..kept.len()).filter(|&at| is_special(rules[in_automaton[at]])));
        let (division, priorities) = (Division::new(&kept, &special, &dfa), priorities(&dfa, kept.len()));
        let flags = if lexicon.encoding == Encoding::Bytes { "(?-u)" } else { "" };
        let variants = self.lexeme_variants(&in_automaton.iter().map(|&index| rules[index]).collect_vec());

        let (mut is_skipped, mut views) = (Vec::new(), Vec::new());
        for (position, &index) in in_automaton.iter().enumerate() {
            let rule = rules[index];
            let changes_mode = lexicon.modes.len() > 1 && (rule.pop || rule.push.is_some());
            is_skipped.push(rule.token.is_none() && !changes_mode);
            views.push(record! {
                number: variants[position].number,
                kind: rule.token.map(|token| token.0),
                is_skipped: is_skipped[position],
                is_literal: matches!(rule.matcher, Matcher::Literal(_)),
                text: if let Matcher::Literal(text) = &rule.matcher { text.clone() } else { flags.to_owned() + &rule.matcher.regex() },
                priority: priorities[position],
                changes_mode: changes_mode,
                pop: rule.pop,
                push: rule.push.map(|mode| mode.0),
                hosts_keywords: keywords.hosts.contains(index),
            });
        }
        let slots = keyword_slots(rules.len() - in_automaton.len());
        let looked_up = keywords.looked_up.iter().filter_map(|index| {
            let ((text, is_any_case), token) = (keywords::word(rules[index])?, rules[index].token?);
            Some(record! { text: text, is_any_case: is_any_case, slot: keyword_slot(text, slots), kind: token.0 })
        });
        let shortcuts = shortcuts::table(&rules, &patterns, |rule| match rule.token {
            Some(token) => is_scanned || self.storage.constant(Symbol::Token(token)).is_some(),
            // A scanner notes the named skips of a tree as it matches them.
            None => !(is_scanned && rule.skip_name.is_some() && self.grammar.settings.tree.is_some()),
        });
        let mut settled =
            (0..=u8::MAX).filter(|&byte| shortcuts[usize::from(byte)] != shortcuts::UNSETTLED).collect_vec();
        // The scout goes by length alone, and a look-ahead can make a shorter match win.
        for (_, pattern) in
            rules.iter().zip(&patterns).filter(|(it, _)| matches!(it.follower, Some(Follower::Required(_))))
        {
            let can_start = can_start(pattern);
            settled.push_all((0..=u8::MAX).filter(|&byte| can_start(byte)));
        }
        let scout = |is_plain: bool| {
            let gives = |at: usize| match rules[in_automaton[at]] {
                _ if is_plain => !is_skipped[at] && !special.contains(at),
                rule => {
                    !special.contains(at) || rule.is_ordinary_but_for_its_value() && !rule.pop && rule.push.is_none()
                }
            };
            let (gives, encoding) = (&(0..kept.len()).map(gives).collect_vec(), lexicon.encoding);
            Graph::new(&dfa, &Reach { start: dfa.starts[1], encoding, gives, settled: &settled, is_plain })
        };
        let view = record! {
            number: mode.0,
            name: printable(&lexicon.modes[mode]),
            shortcuts: columns::column(&Column { bytes_each: 1, bytes: shortcuts.into() }),
            rules: views,
            keywords: looked_up.collect_vec(),
            keyword_slots: slots,
            scout: if self.has_own_templates { scout(true).lines(&|rule| variants[rule].number) } else { Vec::new() },
        };
        let variant_views = variants.iter().enumerate().map(|(position, variant)| {
            record! {
                rule: position,
                name: variant.name.as_str(),
                discriminant: variant.discriminant.as_str(),
                is_token: variant.is_token,
                action: lexicon.action_number(rules[in_automaton[position]]),
                is_for_logos: division.for_logos.contains(position),
            }
        });
        let details = record! {
            constant: constant,
            type: lexeme_type,
            keyword_function: format!("__keyword_in_{}", constant.to_ascii_lowercase()),
            variants: variant_views.collect_vec(),
            has_logos_skips: !is_scanned && division.table_bytes().is_empty(),
            table_bytes: bytes::pattern(&division.table_bytes()),
            scout: scout(self.style == Style::Plain).code(&|rule| variants[rule].name.clone()),
        };
        (view, details)
    }
}
