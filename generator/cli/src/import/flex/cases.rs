//! Splits a rule whose action chooses by the start condition or by the first byte into cases that do not choose.
//!
//! `[()] { return *yytext == '(' ? OPEN : CLOSE; }` is followed once for each of its two bytes, and has two cases.

use std::collections::{BTreeSet, HashMap};

use super::actions::{Analyser, Effect, Finding, NextState, Situation};
use super::contest::Contest;
use super::pattern::cut::{first_bytes, starting_with};
use super::pattern::{ByteSet, Pattern, Regex};
use super::pieces::{Piece, Product};
use super::syntax::{Rule, StateId};

/// For a whole file. Past it, a rule stays one case, with its doubts.
const STEPS: usize = 2_000_000;

pub struct Case {
    /// `None` for `<<EOF>>`.
    pub pattern: Option<Pattern>,
    pub states: Vec<StateId>,
    pub effect: Effect,
}

pub struct Splitter<'a> {
    analyser: &'a Analyser,
    /// For each start condition, what the file's register may hold there. Empty if that is not known.
    registers: Vec<BTreeSet<StateId>>,
    /// By the start of the action, which many rules may share, and by whether the match is one byte.
    findings: HashMap<(usize, bool), Finding>,
    steps_left: usize,
}

impl<'a> Splitter<'a> {
    /// `rules` has each rule with its action.
    pub fn new(analyser: &'a Analyser, rules: &[(&Rule, &str)], state_count: usize) -> Self {
        let mut splitter = Self { analyser, registers: Vec::new(), findings: HashMap::new(), steps_left: STEPS };
        splitter.registers = splitter.trace_register(rules, state_count).unwrap_or(vec![BTreeSet::new(); state_count]);
        splitter
    }

    fn analyse(&mut self, action: &str, situation: &Situation) -> Option<Finding> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let finding = self.analyser.analyse(action, situation);
        self.steps_left = self.steps_left.saturating_sub(finding.cost);
        Some(finding)
    }

    /// Visits each pair of a start condition and a content of the register that the rules can reach.
    fn trace_register(&mut self, rules: &[(&Rule, &str)], state_count: usize) -> Option<Vec<BTreeSet<StateId>>> {
        let mut waiting: Vec<_> = self.analyser.initial_register().iter().map(|&held| (0, held)).collect();
        waiting.first()?;
        let piece = |rule: &Rule| Some(Piece::new(rule.pattern.clone()?, rule.states.clone(), Product::Skip));
        let (mut pieces, actions): (Vec<_>, Vec<_>) =
            rules.iter().filter_map(|&(rule, action)| Some((piece(rule)?, action))).unzip();
        Contest::hold(&mut pieces.iter_mut().collect::<Vec<_>>(), state_count).ok()?;

        let mut registers = vec![BTreeSet::new(); state_count];
        while let Some((state, held)) = waiting.pop() {
            if !registers[state].insert(held) {
                continue;
            }
            let situation = Situation { state: Some(state), register: vec![held], ..Situation::default() };
            for (_, action) in pieces.iter().zip(&actions).filter(|(piece, _)| piece.states.contains(&state)) {
                for exit in self.analyse(action, &situation)?.exits {
                    let next = match exit.state {
                        NextState::Same => state..state + 1,
                        NextState::Known(next) => next..next + 1,
                        NextState::Earlier => 0..state_count,
                    };
                    self.steps_left = self.steps_left.saturating_sub(next.len());
                    waiting.extend(next.map(|next| (next, exit.register.unwrap_or(held))));
                }
            }
        }
        Some(registers)
    }

    /// At least one.
    pub fn cases(&mut self, rule: &Rule, action: &str) -> Vec<Case> {
        let is_one_byte = rule.pattern.as_ref().is_some_and(|pattern| is_one_byte(&pattern.head));
        let situation = Situation { is_one_byte, ..Situation::default() };
        let known = self.findings.entry((rule.action.start, is_one_byte));
        let whole = known.or_insert_with(|| self.analyser.analyse(action, &situation)).clone();
        let may_split = !whole.effect.doubts.is_empty() && (whole.needs.state || whole.needs.first_byte);
        let cases = if may_split { self.split(rule, action, &whole, situation) } else { None };
        cases.filter(|cases| !cases.is_empty()).unwrap_or_else(|| {
            vec![Case { pattern: rule.pattern.clone(), states: rule.states.clone(), effect: whole.effect }]
        })
    }

    fn split(&mut self, rule: &Rule, action: &str, whole: &Finding, mut situation: Situation) -> Option<Vec<Case>> {
        let pattern = rule.pattern.as_ref()?;
        let all = first_bytes(&pattern.head)?;
        // An empty match never wins, but an empty head before trailing context can.
        let by_byte = whole.needs.first_byte && (pattern.ahead == Regex::EMPTY || !pattern.head.is_nullable());
        let bytes: Vec<_> = if by_byte { all.bytes().map(Some).collect() } else { vec![None] };
        let mut groups: Vec<(Effect, ByteSet, Vec<StateId>)> = Vec::new();
        for states in rule.states.chunks(if whole.needs.state { 1 } else { rule.states.len().max(1) }) {
            if whole.needs.state {
                situation.state = Some(states[0]);
                let (held, initial) = (&self.registers[states[0]], self.analyser.initial_register());
                situation.register = held.iter().copied().collect();
                situation.register.sort_by_key(|state| !initial.contains(state));
            }
            let mut effects: Vec<(Effect, ByteSet)> = Vec::new();
            for &byte in &bytes {
                situation.first_byte = byte;
                let (effect, set) = (self.analyse(action, &situation)?.effect, byte.map_or(all, ByteSet::of));
                match effects.iter_mut().find(|known| known.0 == effect) {
                    Some((_, known)) => *known = known.union(set),
                    None => effects.push((effect, set)),
                }
            }
            for (effect, set) in effects {
                match groups.iter_mut().find(|known| known.0 == effect && known.1 == set) {
                    Some((.., known)) => known.extend(states),
                    None => groups.push((effect, set, states.to_vec())),
                }
            }
        }
        let case = |(effect, set, states)| {
            let head = if set == all { pattern.head.clone() } else { starting_with(&pattern.head, set)? };
            Some(Case { pattern: Some(Pattern { head, ..pattern.clone() }), states, effect })
        };
        groups.into_iter().map(case).collect()
    }
}

fn is_one_byte(regex: &Regex) -> bool {
    match regex {
        Regex::Set(_) => true,
        Regex::Choice(_) | Regex::Named(_) => regex.parts().iter().all(is_one_byte),
        Regex::Sequence(_) | Regex::Repeat { .. } => false,
    }
}
