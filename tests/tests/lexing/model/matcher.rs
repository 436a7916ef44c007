//! A pattern, by the engines of the regex crate.

use std::cell::RefCell;
use std::ops::Range;

use regex::bytes::{Regex, RegexBuilder};
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

pub struct Matcher {
    pattern: String,
    is_text: bool,
    dfa: DFA,
    cache: RefCell<Cache>,
    /// Made when a group is asked for.
    whole: RefCell<Option<Regex>>,
}

impl Matcher {
    pub fn new(pattern: &str, is_text: bool) -> Self {
        let dfa = DFA::builder()
            .configure(DFA::config().match_kind(MatchKind::All))
            .syntax(syntax::Config::new().unicode(is_text).utf8(is_text))
            .thompson(thompson::Config::new().utf8(false))
            .build(pattern)
            .unwrap();
        Self { pattern: pattern.to_owned(), is_text, cache: dfa.create_cache().into(), dfa, whole: None.into() }
    }

    /// The ends of all matches that start at `start`, in rising order.
    pub fn ends(&self, text: &[u8], start: usize) -> Vec<usize> {
        let (cache, mut ends) = (&mut *self.cache.borrow_mut(), Vec::new());
        let mut state =
            self.dfa.start_state_forward(cache, &Input::new(&text[start..]).anchored(Anchored::Yes)).unwrap();
        // This automaton tells of a match one byte late.
        for (at, &byte) in text.iter().enumerate().skip(start) {
            state = self.dfa.next_state(cache, state, byte).unwrap();
            if state.is_dead() {
                return ends;
            }
            ends.extend(state.is_match().then_some(at));
        }
        ends.extend(self.dfa.next_eoi_state(cache, state).unwrap().is_match().then_some(text.len()));
        ends
    }

    /// The first group in a match of all of that range.
    pub fn first_group<'a>(&self, text: &'a [u8], range: Range<usize>) -> &'a [u8] {
        let whole = &mut *self.whole.borrow_mut();
        let build = || RegexBuilder::new(&format!("^(?:{})$", self.pattern)).unicode(self.is_text).build().unwrap();
        whole.get_or_insert_with(build).captures(&text[range]).unwrap().get(1).map_or(&[], |group| group.as_bytes())
    }
}
