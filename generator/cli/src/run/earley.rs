//! Parses by any context-free grammar (Earley, "An Efficient Context-Free Parsing Algorithm", 1970).
//! Precedence plays no part.

use std::collections::{BTreeMap, HashMap};

use grmgen::grammar::{Grammar, NonterminalId, RuleId, Symbol, TokenId};
use grmgen::lr::Item;

use super::{Event, Refusal};

/// Right recursion takes quadratic time, and ambiguity cubic.
const MOST_STEPS: usize = 20_000_000;

/// How an entry came about: from the one before it in its rule, over a token or a completed entry.
#[derive(Clone, Copy)]
struct Link {
    before: u32,
    child: Option<u32>,
}

struct Entry {
    item: Item,
    origin: u32,
    /// The first leads only to older entries. The second is there if it has another tree.
    links: [Option<Link>; 2],
}

pub struct Chart<'a> {
    grammar: &'a Grammar,
    entries: Vec<Entry>,
    /// Where the entries after each number of tokens start.
    set_starts: Vec<usize>,
    /// The entries that wait for a nonterminal, by where it would start.
    waiting: HashMap<(u32, NonterminalId), Vec<u32>>,
    /// Those of the last set.
    known: HashMap<(Item, u32), u32>,
    /// Those of the last set that wait for a token.
    scanning: BTreeMap<TokenId, Vec<u32>>,
    steps: usize,
}

impl<'a> Chart<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            entries: Vec::new(),
            set_starts: vec![0],
            waiting: HashMap::new(),
            known: HashMap::new(),
            scanning: BTreeMap::new(),
            steps: 0,
        }
    }

    /// One tree, or two if the input has more than one. `tokens` ends with the end of the input.
    pub fn parse(&mut self, entry: usize, tokens: &[TokenId]) -> Result<Vec<Vec<Event>>, Refusal> {
        self.begin(entry)?;
        tokens.iter().take_while(|&&token| token != TokenId::END).try_for_each(|&token| self.take(token))?;
        let mut ending = self.scanning.remove(&TokenId::END).into_iter().flatten();
        let root = ending.find(|&index| self.entries[index as usize].item.rule == RuleId(entry as u32));
        root.map(|root| self.trees(root)).ok_or_else(|| self.refusal())
    }

    /// Starts from the start symbol at that place among the grammar's.
    pub fn begin(&mut self, entry: usize) -> Result<(), Refusal> {
        let dot = self.grammar.entries[entry].selector.is_some().into();
        self.add(Item { rule: RuleId(entry as u32), dot }, 0, None);
        self.close_set()
    }

    pub fn can_take(&self, token: TokenId) -> bool {
        token != TokenId::UNDEFINED && self.scanning.contains_key(&token)
    }

    pub fn take(&mut self, token: TokenId) -> Result<(), Refusal> {
        let scanned =
            self.scanning.remove(&token).filter(|_| token != TokenId::UNDEFINED).ok_or_else(|| self.refusal())?;
        self.set_starts.push(self.entries.len());
        self.known.clear();
        scanned.into_iter().for_each(|before| self.advance(before, None));
        self.close_set()
    }

    fn refusal(&self) -> Refusal {
        Refusal::Syntax { position: self.set_starts.len() - 1, expected: self.scanning.keys().copied().collect() }
    }

    fn add(&mut self, item: Item, origin: u32, link: Option<Link>) {
        self.steps += 1;
        let fresh = self.entries.len() as u32;
        match *self.known.entry((item, origin)).or_insert(fresh) {
            index if index == fresh => self.entries.push(Entry { item, origin, links: [link, None] }),
            index => self.entries[index as usize].links[1] = link,
        }
    }

    fn advance(&mut self, before: u32, child: Option<u32>) {
        let Entry { item, origin, .. } = self.entries[before as usize];
        self.add(item.advanced(), origin, Some(Link { before, child }));
    }

    /// Predicts and completes in the last set.
    fn close_set(&mut self) -> Result<(), Refusal> {
        let (grammar, here) = (self.grammar, self.set_starts.len() as u32 - 1);
        let (mut scanning, mut empty) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        let mut index = self.set_starts[here as usize] as u32;
        while let Some(&Entry { item, origin, .. }) = self.entries.get(index as usize) {
            match item.next(grammar) {
                Some(Symbol::Token(token)) => scanning.entry(token).or_default().push(index),
                Some(Symbol::Nonterminal(id)) => {
                    let waiting = self.waiting.entry((here, id)).or_default();
                    waiting.push(index);
                    let unpredicted = if waiting.len() == 1 { &grammar.nonterminals[id].rules[..] } else { &[] };
                    unpredicted.iter().for_each(|&rule| self.add(Item { rule, dot: 0 }, here, None));
                    // An empty rule may have been completed before this entry came to wait for it.
                    empty.get(&id).into_iter().flatten().for_each(|&child| self.advance(index, Some(child)));
                }
                None => {
                    let lhs = grammar.rules[item.rule].lhs;
                    if origin == here {
                        empty.entry(lhs).or_default().push(index);
                    }
                    self.waiting
                        .get(&(origin, lhs))
                        .cloned()
                        .into_iter()
                        .flatten()
                        .for_each(|before| self.advance(before, Some(index)));
                }
            }
            if self.steps > MOST_STEPS {
                return Err(Refusal::GivenUp(MOST_STEPS));
            }
            index += 1;
        }
        self.scanning = scanning;
        Ok(())
    }

    fn trees(&self, root: u32) -> Vec<Vec<Event>> {
        let (first, fork) = self.events(root, None);
        [first].into_iter().chain(fork.map(|fork| self.events(root, Some(fork)).0)).collect()
    }

    /// Follows first links, but once the second link of `detour`. Also gives an entry that has one.
    fn events(&self, root: u32, mut detour: Option<u32>) -> (Vec<Event>, Option<u32>) {
        let (mut backwards, mut fork, mut pending) = (Vec::new(), None, vec![root]);
        while let Some(index) = pending.pop() {
            let Entry { item, links, .. } = &self.entries[index as usize];
            backwards.extend(item.rest(self.grammar).is_empty().then_some(Event::Reduce(item.rule)));
            fork = fork.or(links[1].map(|_| index));
            if let Some(Link { before, child }) =
                links[usize::from(detour.take_if(|detour| *detour == index).is_some())]
            {
                pending.push(before);
                pending.extend(child);
                backwards.extend(child.is_none().then_some(Event::Shift));
            }
        }
        backwards.reverse();
        (backwards, fork)
    }

    /// Each entry, with how many tokens were read before it and before its rule.
    pub fn entries(&self) -> impl Iterator<Item = (usize, Item, usize)> {
        let set_of = |index: usize| self.set_starts.partition_point(|&start| start <= index) - 1;
        self.entries.iter().enumerate().map(move |(index, entry)| (set_of(index), entry.item, entry.origin as usize))
    }
}
