//! Takes keywords out of a lexer's automaton. There they keep the scout from running through names,
//! and a few hundred of them make the tables large and an optimised build of logos's code take minutes.
//!
//! A keyword that a pattern matches too does not change the length of any match, so it is enough
//! to look the text up after that pattern has won.

use regex_syntax::hir::Hir;

use super::dfa::{Dfa, StateId};
use crate::base::{BitSet, CollectVec};
use crate::grammar::{Follower, LexRule, Lexicon, Matcher};

/// Positions in the rules of one mode.
pub struct Keywords {
    /// The literals that are looked up.
    pub looked_up: BitSet<usize>,
    /// The patterns that win in their place.
    pub hosts: BitSet<usize>,
}

fn is_plain_token(rule: &LexRule) -> bool {
    rule.token.is_some() && rule.is_ordinary() && !rule.pop && rule.push.is_none()
}

/// Its text, and whether it matches in any case.
pub fn word(rule: &LexRule) -> Option<(&str, bool)> {
    let (text, is_any_case) = match &rule.matcher {
        Matcher::Literal(text) => (text, false),
        Matcher::AnyCase(text) => (text, true),
        Matcher::Pattern(_) => return None,
    };
    (text.is_ascii() && text.len() > 1 && is_plain_token(rule)).then_some((text, is_any_case))
}

/// Where the spellings of a word lead, unless the patterns tell too many of them apart.
fn ends_of(dfa: &Dfa, text: &str, is_any_case: bool) -> Option<Vec<StateId>> {
    const MOST_STATES: usize = 32;
    let mut states = vec![dfa.starts[0]];
    for byte in text.bytes() {
        let spellings: &[u8] =
            if is_any_case { &[byte.to_ascii_lowercase(), byte.to_ascii_uppercase()] } else { &[byte] };
        for state in std::mem::take(&mut states) {
            for &byte in spellings {
                let next = dfa.next(state, byte.into());
                if !states.contains(&next) {
                    states.push(next);
                }
            }
        }
        if states.len() > MOST_STATES {
            return None;
        }
    }
    Some(states)
}

/// `patterns` are those of the rules.
pub fn find(lexicon: &Lexicon, rules: &[&LexRule], patterns: &[Hir]) -> Keywords {
    let mut keywords = Keywords { looked_up: BitSet::new(rules.len()), hosts: BitSet::new(rules.len()) };
    let others = (0..rules.len()).filter(|&index| word(rules[index]).is_none()).collect_vec();
    let looking_ahead = (0..rules.len()).filter(|&index| matches!(rules[index].follower, Some(Follower::Required(_))));
    let Ok(dfa) = Dfa::with_starts(patterns, &[others, looking_ahead.collect_vec()]) else { return keywords };
    let host = |state: &StateId| {
        // Where a contextual pattern is left out, the keyword would have to match without it.
        let is_host = |&rule: &usize| {
            is_plain_token(rules[rule])
                && matches!(rules[rule].matcher, Matcher::Pattern(_))
                && !rules[rule].token.is_some_and(|token| lexicon.is_contextual(token))
        };
        dfa.winner(*state).filter(is_host)
    };
    for (index, rule) in rules.iter().enumerate() {
        let Some((text, is_any_case)) = word(rule) else { continue };
        let Some(states) = ends_of(&dfa, text, is_any_case) else { continue };
        // A shorter match with its look-ahead could tie with the keyword, and beat only the pattern.
        let first = char::from(text.as_bytes()[0]);
        let spellings = [first.to_ascii_lowercase(), first.to_ascii_uppercase()];
        let may_tie = spellings.iter().any(|&first| dfa.next(dfa.starts[1], first) != StateId::DEAD);
        if !may_tie && states.iter().all(|state| host(state).is_some()) {
            keywords.looked_up.insert(index);
            states.iter().filter_map(host).for_each(|host| _ = keywords.hosts.insert(host));
        }
    }
    keywords
}
