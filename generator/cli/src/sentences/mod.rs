//! Makes random valid inputs that between them use every rule.

mod drafts;
mod samples;
mod spelling;

use std::collections::VecDeque;

use fastrand::Rng;
use grmgen::base::{BitSet, IndexVec};
use grmgen::grammar::{Grammar, NonterminalId, RuleId, Shortest, Symbol, TokenId};
use grmgen::pipeline::Analysis;

use self::drafts::Drafter;
use crate::run::context::Guide;
use crate::run::lexer::{Lexer, with_input};
use crate::run::reader::{Reader, StrayIndent};
use crate::run::tables::{self, Loaded};
use crate::run::text::{Text, legible};
use crate::run::{Event, earley, recorder};

/// A sentence has about this many tokens at most, beyond those that its rules cannot do without.
const ROOM: usize = 60;
/// A rule whose shortest input is longer is left out.
const LONGEST: usize = 10_000;
/// For one sentence: precedence, conflicts and the lexer can all refuse what the rules allow.
const ATTEMPTS: usize = 60;

pub struct Sentences<'a> {
    grammar: &'a Grammar,
    entry: usize,
    lexer: Lexer<'a>,
    /// For a lexer that is a scanner.
    drafter: Option<Drafter<'a>>,
    /// `None` if the grammar has no parser but Earley's.
    tables: Option<Loaded>,
    shortest: Shortest<'a>,
    /// The rule and position by which the start symbol leads to each nonterminal soonest.
    ways: IndexVec<NonterminalId, Option<(RuleId, usize)>>,
    /// Rules that were neither used nor given up.
    wanted: BitSet<RuleId>,
    pub given_up: Vec<RuleId>,
    random: Rng,
}

impl<'a> Sentences<'a> {
    /// With `has_parser`, the analysis has tables that can be run.
    pub fn new(analysis: &'a Analysis, has_parser: bool, entry: usize, seed: u64) -> Self {
        let (grammar, shortest) = (&analysis.grammar, Shortest::of(&analysis.grammar));
        let start = grammar.entries[entry].symbol;
        let (mut ways, mut wanted) =
            (IndexVec::filled(None, grammar.nonterminals.len()), BitSet::new(grammar.rules.len()));
        let mut pending = VecDeque::from([start]);
        while let Some(id) = pending.pop_front() {
            for &rule in grammar.nonterminals[id]
                .rules
                .iter()
                .filter(|&&rule| shortest.cost(&grammar.rules[rule].rhs) <= LONGEST)
            {
                wanted.insert(rule);
                for (position, inner) in grammar.rules[rule]
                    .rhs
                    .iter()
                    .enumerate()
                    .filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
                {
                    if inner != start && ways[inner].is_none() {
                        ways[inner] = Some((rule, position));
                        pending.push_back(inner);
                    }
                }
            }
        }
        let lexer = Lexer::of_patterns(grammar).unwrap_or_else(|| Lexer::of_names(grammar));
        let tables = has_parser.then(|| tables::load(analysis, &|_| false)).flatten();
        Self {
            grammar,
            entry,
            drafter: matches!(lexer, Lexer::Scanner(..)).then(|| Drafter::new(&grammar.lexicon)),
            lexer,
            tables,
            shortest,
            ways,
            wanted,
            given_up: Vec::new(),
            random: Rng::with_seed(seed),
        }
    }

    pub fn rules_left(&self) -> usize {
        self.wanted.len()
    }

    /// Expands the start symbol, by way of `goal` if there is one.
    fn derive(&mut self, goal: Option<RuleId>, mut room: usize) -> Option<Vec<TokenId>> {
        let grammar = self.grammar;
        let mut route: Vec<_> =
            std::iter::successors(goal.map(|goal| (goal, usize::MAX)), |&(rule, _)| self.ways[grammar.rules[rule].lhs])
                .collect();
        let mut unused = self.wanted.clone();
        let (mut tokens, mut pending) =
            (Vec::new(), vec![(Symbol::Nonterminal(grammar.entries[self.entry].symbol), true)]);
        for _ in 0..LONGEST * 100 {
            match pending.pop() {
                None => return Some(tokens),
                Some((Symbol::Token(TokenId::END), _)) => {}
                Some((Symbol::Token(token), _)) => tokens.push(token),
                Some((Symbol::Nonterminal(id), is_on_route)) => {
                    let (rule, onward) = match route.pop_if(|_| is_on_route) {
                        Some(step) => step,
                        None => (self.choose(id, &unused, &mut room)?, usize::MAX),
                    };
                    unused.remove(rule);
                    pending.extend(
                        grammar.rules[rule]
                            .rhs
                            .iter()
                            .enumerate()
                            .rev()
                            .map(|(position, &symbol)| (symbol, position == onward)),
                    );
                }
            }
        }
        None
    }

    /// Any rule that there is room for, an unused one if possible. All but the shortest use up room.
    fn choose(&mut self, id: NonterminalId, unused: &BitSet<RuleId>, room: &mut usize) -> Option<RuleId> {
        let (grammar, least) = (self.grammar, self.shortest.cost(&[Symbol::Nonterminal(id)]));
        let shortest = self.shortest.rule(id).filter(|_| least <= LONGEST)?;
        let extra = |rule: RuleId| {
            if rule == shortest { 0 } else { (self.shortest.cost(&grammar.rules[rule].rhs) - least).max(1) }
        };
        let fitting: Vec<_> =
            grammar.nonterminals[id].rules.iter().copied().filter(|&rule| extra(rule) <= *room).collect();
        let fresh: Vec<_> = fitting.iter().copied().filter(|&rule| unused.contains(rule)).collect();
        // Left alone, the first recursive rule would take all the room.
        let is_modest = fresh.is_empty() && self.random.usize(..ROOM + ROOM / 4) > *room;
        let rule =
            if is_modest { shortest } else { self.random.choice(if fresh.is_empty() { fitting } else { fresh })? };
        *room -= extra(rule);
        Some(rule)
    }

    fn guide(&self) -> Guide<'a> {
        Guide::new(self.grammar, self.tables.as_ref(), self.entry)
    }

    /// The rules of the input's parse, if it has one.
    fn rules_of(&self, bytes: &[u8]) -> Option<Vec<RuleId>> {
        let text = Text { bytes, legible: &legible(bytes) };
        let events = match &self.tables {
            Some(loaded) => with_input!(&self.lexer, text, loaded, self.entry, |input| {
                recorder::parse(self.grammar, loaded, self.entry, input).ok()?
            }),
            None => {
                let lexemes = Reader::new(&self.lexer, text, StrayIndent::Error).rest_in(&mut self.guide().context());
                let tokens: Vec<_> = lexemes.iter().map(|lexeme| lexeme.token).collect();
                earley::Chart::new(self.grammar).parse(self.entry, &tokens).ok()?.concat()
            }
        };
        Some(events.into_iter().filter_map(Event::rule).collect())
    }

    fn sentence(&mut self, goal: Option<RuleId>) -> Option<Vec<u8>> {
        (0..ATTEMPTS).find_map(|attempt| {
            let room =
                if attempt == 0 && goal.is_some() { ROOM } else { self.random.usize(..=ROOM / (1 + attempt / 4)) };
            let tokens = self.derive(goal, room)?;
            let text = match &self.drafter {
                Some(drafter) => drafter.spell(&self.lexer, self.guide(), &tokens, &mut self.random)?,
                None => spelling::spell(self.grammar, &self.lexer, &tokens, &mut self.random)?.into(),
            };
            let rules = self.rules_of(&text).filter(|rules| goal.is_none_or(|goal| rules.contains(&goal)))?;
            rules.into_iter().for_each(|rule| self.wanted.remove(rule));
            Some(text)
        })
    }

    /// `None` only if no valid input could be found.
    pub fn next_bytes(&mut self) -> Option<Vec<u8>> {
        while let Some(goal) = self.random.choice(self.wanted.iter().collect::<Vec<_>>()) {
            if let Some(text) = self.sentence(Some(goal)) {
                return Some(text);
            }
            self.wanted.remove(goal);
            self.given_up.push(goal);
        }
        self.sentence(None)
    }
}

/// The sentences as text, which those of `%input bytes` need not be.
impl Iterator for Sentences<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        self.next_bytes().map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
    }
}
