//! Lays an automaton out as the runtime's `Dfa`, whose fields say what the numbers mean.

use super::alphabet::FIRST_BEYOND_ASCII;
use super::dfa::{Dfa, State, StateId};
use super::expression::{expression, parse};
use super::nfa::TooLarge;
use super::{groups, keywords};
use crate::base::{BitSet, CollectVec, ConcatMap, Index, IndexVec, Order, PushAll};
use crate::grammar::{Anchor, CloserPart, Follower, LexRule, Lexicon, ModeId, TokenId};
use crate::pack::{self, Column, Matrix, Row};

pub struct Tables {
    pub states: usize,
    pub classes: usize,
    pub transitions: Matrix,
    /// With their names, in the order that the runtime takes them.
    pub columns: [(&'static str, Column); 9],
    pub keywords: Option<KeywordList>,
    /// By the automaton's rule: its position in the lexicon.
    pub kept: Vec<usize>,
    /// By the automaton's rule, if the lexer needs a scanner.
    pub rules: Vec<RuleTable>,
}

/// What the runtime's `LexRule` needs beyond the grammar's.
pub struct RuleTable {
    /// Its position in the lexicon.
    pub rule: usize,
    /// The automaton's start for its look-ahead, or for its opening alone if that nests.
    pub start: u32,
    /// The program that finds the groups of its opening.
    pub groups: Option<Column>,
    pub hosts_keywords: bool,
}

/// The runtime's `Keywords`.
pub struct KeywordList {
    pub ignores_case: bool,
    pub columns: [(&'static str, Column); 4],
}

/// A literal that is looked up, and so is left out of the automaton.
struct Keyword {
    mode: ModeId,
    text: String,
    is_any_case: bool,
    token: TokenId,
}

impl KeywordList {
    fn new(mut keywords: Vec<Keyword>, modes: usize) -> Self {
        // `%case-insensitive` holds for all literals with letters, or for none.
        let ignores_case = keywords.iter().any(|keyword| keyword.is_any_case);
        keywords.iter_mut().filter(|_| ignores_case).for_each(|keyword| keyword.text.make_ascii_lowercase());
        // The order is stable, so the first of equal texts still wins.
        keywords.order_by(|keyword| (keyword.mode, keyword.text.clone()));
        let (mut letters, mut starts) = (Vec::new(), vec![0]);
        for keyword in &keywords {
            letters.push_all(keyword.text.bytes());
            starts.push(letters.len() as u32);
        }
        let mode_start = |mode| keywords.partition_point(|keyword| keyword.mode.index() < mode);
        let columns = [
            ("letters", Column { bytes_each: 1, bytes: letters }),
            ("starts", Column::of(&starts)),
            ("tokens", keywords.iter().map(|keyword| keyword.token.index()).collect()),
            ("mode_starts", (0..=modes).map(mode_start).collect()),
        ];
        Self { ignores_case, columns }
    }
}

impl Tables {
    pub fn new(lexicon: &Lexicon) -> Result<Self, TooLarge> {
        let (mut rules, mut expressions, mut starts, mut looked_up) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut hosts = BitSet::new(lexicon.rules.len());
        for mode in lexicon.modes.ids() {
            let in_mode = lexicon.rules_in(mode).collect_vec();
            let patterns = in_mode.iter().map(|rule| expression(&rule.matcher, lexicon.encoding)).collect_vec();
            let found = keywords::find(lexicon, &in_mode, &patterns);
            let numbers = (0..lexicon.rules.len()).filter(|&number| lexicon.rules[number].modes.contains(&mode));
            let mut kept = Vec::new();
            for ((index, rule), number) in in_mode.iter().enumerate().zip(numbers) {
                hosts.extend(found.hosts.contains(index).then_some(number));
                match keywords::word(rule).zip(rule.token).filter(|_| found.looked_up.contains(index)) {
                    Some(((text, is_any_case), token)) => {
                        looked_up.push(Keyword { mode, text: text.to_owned(), is_any_case, token });
                    }
                    None => kept.push(number),
                }
            }
            starts.push(kept);
        }
        // The rules that some mode keeps are numbered anew, in their order.
        let mut kept = starts.concat();
        kept.order();
        kept.dedup();
        for &number in &kept {
            rules.push(&lexicon.rules[number]);
            expressions.push(expression(&lexicon.rules[number].matcher, lexicon.encoding));
        }
        starts.iter_mut().flatten().for_each(|number| *number = kept.partition_point(|other| other < number));
        let keywords = (!looked_up.is_empty()).then(|| KeywordList::new(looked_up, lexicon.modes.len()));
        let mut tables = Vec::new();
        if lexicon.needs_scanner() {
            starts = anchored_starts(&rules, &starts);
            for (position, &number) in kept.iter().enumerate() {
                let (rule, start) = (rules[position], starts.len() as u32);
                if let Some(Follower::Required(pattern) | Follower::Forbidden(pattern)) = &rule.follower {
                    starts.push(vec![expressions.len()]);
                    expressions.push(parse(pattern, lexicon.encoding).expect("patterns were checked"));
                } else if rule.until.as_ref().is_some_and(|until| until.is_nested) {
                    starts.push(vec![position]);
                }
                let has_groups =
                    rule.until.iter().concat_map(|it| &it.closer).any(|it| matches!(it, CloserPart::Group(_)));
                let groups = if has_groups { Some(groups::program(&expressions[position])?) } else { None };
                tables.push(RuleTable { rule: number, start, groups, hosts_keywords: hosts.contains(number) });
            }
        }
        Ok(Self { kept, rules: tables, ..Self::lay_out(&rules, &Dfa::with_starts(&expressions, &starts)?, keywords) })
    }

    /// `dfa` is the automaton of `rules`.
    fn lay_out(rules: &[&LexRule], dfa: &Dfa, keywords: Option<KeywordList>) -> Self {
        let (states, classes) = (dfa.states.len(), dfa.alphabet.samples.len());
        let (ascii, wide) = dfa.alphabet.ranges.split_at(FIRST_BEYOND_ASCII as usize);
        let mut wide = wide.to_vec();
        wide.dedup_by_key(|range| range.1);
        let (mut match_starts, mut matches) = (vec![0], Vec::new());
        for state in dfa.states.iter() {
            matches.push_all(state.matches.iter().map(|&rule| rule as u32));
            match_starts.push(matches.len() as u32);
        }
        let token = |rule: &LexRule| rule.token.map_or(0, |token| token.index() + 1);
        let mode_change = |rule: &LexRule| usize::from(rule.pop) + rule.push.map_or(0, |mode| 2 * (mode.index() + 1));
        let columns = [
            ("ascii_classes", ascii.iter().map(|range| range.1.index()).collect()),
            ("range_starts", wide.iter().map(|range| range.0 as usize).collect()),
            ("range_classes", wide.iter().map(|range| range.1.index()).collect()),
            ("starts", dfa.starts.iter().map(|start| start.index()).collect()),
            ("match_starts", Column::of(&match_starts)),
            ("matches", Column::of(&matches)),
            ("traits", dfa.states.ids().map(|state| traits(dfa, state) as usize).collect()),
            ("tokens", rules.iter().copied().map(token).collect()),
            ("mode_changes", rules.iter().copied().map(mode_change).collect()),
        ];
        let rows = if pack::is_dense(states, classes) {
            dfa.states.iter().map(whole_row).collect_vec()
        } else {
            short_rows(dfa)
        };
        Self {
            states,
            classes,
            transitions: pack::matrix(&rows, classes),
            columns,
            keywords,
            kept: Vec::new(),
            rules: Vec::new(),
        }
    }
}

/// From the rules of each mode: those that can match inside a line, at the start of a line, and at that of the input.
fn anchored_starts(rules: &[&LexRule], modes: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut starts = Vec::new();
    for holding in [&[][..], &[Anchor::LineStart], &[Anchor::LineStart, Anchor::InputStart]] {
        let can_match = |&rule: &usize| rules[rule].anchor.is_none_or(|anchor| holding.contains(&anchor));
        starts.push_all(modes.iter().map(|mode| mode.iter().copied().filter(can_match).collect_vec()));
    }
    starts
}

/// The runtime's `Traits`.
fn traits(dfa: &Dfa, state: StateId) -> u32 {
    const LOOPS: u8 = 2;
    const HAS_FEW_EXITS: u8 = 4;
    let accepts = u8::from(dfa.winner(state).is_some());
    if !dfa.successors(state).contains(&state) {
        return accepts.into();
    }
    let mut exits: Vec<u8> = (0..0x80).filter(|&byte| dfa.next(state, char::from(byte)) != state).collect_vec();
    match exits.len() {
        0x80 => accepts.into(),
        4.. => (accepts | LOOPS).into(),
        _ => {
            // The list is padded with NUL. A false exit does no harm, as the scan goes on byte by byte from there.
            exits.resize(3, 0);
            u32::from_le_bytes([accepts | LOOPS | HAS_FEW_EXITS, exits[0], exits[1], exits[2]])
        }
    }
}

fn whole_row(state: &State) -> Row {
    Row { default: StateId::DEAD.0, cells: state.edges.iter().map(|&(class, next)| (class.0, next.0)).collect_vec() }
}

/// Where that is shorter, a row lists only how it differs from that of the state it mostly leads to.
fn short_rows(dfa: &Dfa) -> Vec<Row> {
    let favourites: IndexVec<StateId, StateId> = dfa.states.iter().map(majority_target).collect();
    let row = |(id, state): (StateId, &State)| {
        let model = favourites[id];
        // A model keeps its whole row, so that a lookup takes two steps at most.
        if model == id || model == StateId::DEAD || favourites[model] != model {
            return whole_row(state);
        }
        let cells = differences(state, &dfa.states[model]);
        if cells.len() < state.edges.len() {
            Row { default: dfa.states.len() as u32 + model.0, cells }
        } else {
            whole_row(state)
        }
    };
    dfa.states.entries().map(row).collect_vec()
}

/// The target of most edges, if one has more than half of them (Boyer and Moore's vote).
fn majority_target(state: &State) -> StateId {
    let (mut leader, mut lead) = (StateId::DEAD, 0);
    for &(_, next) in &state.edges {
        if lead == 0 {
            leader = next;
        }
        lead += if next == leader { 1 } else { -1 };
    }
    leader
}

fn differences(state: &State, model: &State) -> Vec<(u32, u32)> {
    let (mut cells, mut theirs) = (Vec::new(), model.edges.as_slice());
    for &(class, next) in &state.edges {
        while let [(missing, _), rest @ ..] = theirs
            && missing.0 < class.0
        {
            cells.push((missing.0, StateId::DEAD.0));
            theirs = rest;
        }
        let shared = theirs.first().filter(|edge| edge.0 == class);
        if shared.is_none_or(|edge| edge.1 != next) {
            cells.push((class.0, next.0));
        }
        theirs = &theirs[usize::from(shared.is_some())..];
    }
    cells.push_all(theirs.iter().map(|edge| (edge.0.0, StateId::DEAD.0)));
    cells
}
