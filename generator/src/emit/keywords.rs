//! Takes keywords out of a large lexer. logos makes one function of the whole automaton, and with a
//! few hundred keywords in it an optimised build takes minutes.
//!
//! A keyword that a pattern matches too does not change the length of any match, so it is enough
//! to look the text up after that pattern has won.

use std::collections::BTreeSet;

use regex_automata::Anchored;
use regex_automata::dfa::Automaton;

use crate::expand::lexer_automaton;
use crate::grammar::{LexRule, Matcher};

/// Up to this many, the automaton is faster and builds quickly.
const MOST_LEFT_IN: usize = 32;

/// Positions in the rules of one mode.
#[derive(Default)]
pub struct Keywords {
    /// The literals that are looked up.
    pub looked_up: BTreeSet<usize>,
    /// The patterns that win in their place.
    pub hosts: BTreeSet<usize>,
}

fn is_plain_token(rule: &LexRule) -> bool {
    rule.token.is_some() && !rule.pop && rule.push.is_none()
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

pub fn find(rules: &[&LexRule]) -> Keywords {
    let (words, others): (Vec<usize>, Vec<usize>) = (0..rules.len()).partition(|&index| word(rules[index]).is_some());
    if words.len() <= MOST_LEFT_IN {
        return Keywords::default();
    }
    let Some(dfa) = lexer_automaton(&others.iter().map(|&index| rules[index]).collect::<Vec<_>>()) else {
        return Keywords::default();
    };
    // Who wins on each spelling of the word, if a pattern always does.
    let hosts_of = |(text, is_any_case): (&str, bool)| -> Option<Vec<usize>> {
        let mut states = BTreeSet::from([dfa.universal_start_state(Anchored::Yes)?]);
        for byte in text.bytes() {
            let spellings =
                if is_any_case { [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()] } else { [byte; 2] };
            states = states.iter().flat_map(|&state| spellings.map(|byte| dfa.next_state(state, byte))).collect();
        }
        let winner = |state| {
            let end = Some(dfa.next_eoi_state(state)).filter(|&end| dfa.is_match_state(end))?;
            let winner = (0..dfa.match_len(end)).map(|at| others[dfa.match_pattern(end, at).as_usize()]).min()?;
            (is_plain_token(rules[winner]) && matches!(rules[winner].matcher, Matcher::Pattern(_))).then_some(winner)
        };
        states.into_iter().map(winner).collect()
    };
    let mut keywords = Keywords::default();
    for index in words {
        if let Some(hosts) = word(rules[index]).and_then(hosts_of) {
            keywords.looked_up.insert(index);
            keywords.hosts.extend(hosts);
        }
    }
    if keywords.looked_up.len() > MOST_LEFT_IN { keywords } else { Keywords::default() }
}
