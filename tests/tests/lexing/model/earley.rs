//! Earley's recognizer at its plainest. Every nonterminal must derive some sentence.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Token(usize),
    Nonterminal(usize),
}

/// The start symbol is nonterminal 0.
pub struct Production {
    pub head: usize,
    pub body: Vec<Symbol>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Item {
    production: usize,
    dot: usize,
    origin: usize,
}

pub struct Earley<'a> {
    productions: &'a [Production],
    sets: Vec<Vec<Item>>,
}

impl<'a> Earley<'a> {
    pub fn new(productions: &'a [Production]) -> Self {
        let mut earley = Self { productions, sets: Vec::new() };
        earley.close(earley.predictions(0).collect());
        earley
    }

    pub fn can_take(&self, token: usize) -> bool {
        self.moved(self.last(), Symbol::Token(token)).next().is_some()
    }

    pub fn can_end(&self) -> bool {
        self.last()
            .iter()
            .any(|&it| it.origin == 0 && self.productions[it.production].head == 0 && self.next(it).is_none())
    }

    pub fn take(&mut self, token: usize) {
        self.close(self.moved(self.last(), Symbol::Token(token)).collect());
    }

    fn last(&self) -> &[Item] {
        self.sets.last().unwrap()
    }

    fn next(&self, item: Item) -> Option<Symbol> {
        self.productions[item.production].body.get(item.dot).copied()
    }

    fn predictions(&self, head: usize) -> impl Iterator<Item = Item> {
        let productions = (0..self.productions.len()).filter(move |&it| self.productions[it].head == head);
        productions.map(|production| Item { production, dot: 0, origin: self.sets.len() })
    }

    fn moved(&self, set: &[Item], over: Symbol) -> impl Iterator<Item = Item> {
        set.iter().filter(move |&&item| self.next(item) == Some(over)).map(|&item| Item { dot: item.dot + 1, ..item })
    }

    /// Goes over the set until it stops growing, which takes care of empty rules.
    fn close(&mut self, mut set: Vec<Item>) {
        let mut known = 0;
        while std::mem::replace(&mut known, set.len()) < set.len() {
            for item in set.clone() {
                let head = Symbol::Nonterminal(self.productions[item.production].head);
                let found: Vec<_> = match self.next(item) {
                    Some(Symbol::Token(_)) => continue,
                    Some(Symbol::Nonterminal(inner)) => self.predictions(inner).collect(),
                    None => self.moved(self.sets.get(item.origin).unwrap_or(&set), head).collect(),
                };
                for item in found {
                    set.extend((!set.contains(&item)).then_some(item));
                }
            }
        }
        self.sets.push(set);
    }
}
