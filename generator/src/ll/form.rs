//! A grammar with markers, as the rewrites see it.

use crate::base::{BitSet, CollectVec, ConcatMap, Index, IndexVec, Order, PushAll, define_index, digraph};
use crate::grammar::{Grammar, NonterminalId, Origin, RuleId, Sets, Symbol, TokenId, TokenSet};
use crate::syntax::identifiers::{Namespace, snake_case};

define_index!(ProcedureId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Token(TokenId),
    Call(ProcedureId),
    /// A marker: runs the rule's action on the values that were made last.
    Reduce(RuleId),
}

impl Item {
    pub fn callee(self) -> Option<ProcedureId> {
        if let Self::Call(callee) = self { Some(callee) } else { None }
    }

    pub fn rule(self) -> Option<RuleId> {
        if let Self::Reduce(rule) = self { Some(rule) } else { None }
    }
}

/// What part of its nonterminal a procedure parses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Whole,
    /// Those rules of a left-recursive nonterminal that do not start with the recursion.
    Head,
    /// What may go on after a left-recursive nonterminal.
    Tail,
    /// What comes after a prefix that several rules share.
    Rest,
}

/// A nonterminal of the rewritten grammar. It takes the values of `inputs`, which its caller has
/// parsed, and leaves one of `output`.
#[derive(Clone, Debug)]
pub struct Procedure {
    pub inputs: Vec<Symbol>,
    pub output: NonterminalId,
    pub role: Role,
    pub alternatives: Vec<Vec<Item>>,
    /// The procedure whose conflict it was made to settle, or itself.
    pub origin: ProcedureId,
    /// How many factorings lie between that one and this.
    pub generation: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Form {
    pub procedures: IndexVec<ProcedureId, Procedure>,
    /// One for each start symbol.
    pub entries: Vec<ProcedureId>,
}

impl Form {
    /// The symbols whose values are at hand after `items`, given those before.
    pub fn values_after(&self, grammar: &Grammar, before: &[Symbol], items: &[Item]) -> Vec<Symbol> {
        let mut values = before.to_vec();
        for &item in items {
            let (taken, left) = match item {
                Item::Token(token) => (0, Symbol::Token(token)),
                Item::Call(callee) => {
                    (self.procedures[callee].inputs.len(), Symbol::Nonterminal(self.procedures[callee].output))
                }
                Item::Reduce(rule) => (grammar.rules[rule].rhs.len(), Symbol::Nonterminal(grammar.rules[rule].lhs)),
            };
            values.truncate(values.len() - taken);
            values.push(left);
        }
        values
    }

    pub fn size(&self) -> usize {
        self.procedures.iter().concat_map(|procedure| &procedure.alternatives).map(|items| items.len() + 1).sum()
    }

    pub fn reachable(&self) -> BitSet<ProcedureId> {
        digraph::reachable(self.procedures.len(), self.entries.iter().copied(), |id| {
            self.procedures[id].alternatives.iter().flatten().filter_map(|item| item.callee())
        })
    }

    /// Only what the entries lead to, grouped by nonterminal in the grammar's order.
    pub fn pruned(&self) -> Self {
        let mut order = self.reachable().iter().collect_vec();
        order.order_by(|&id| (self.procedures[id].output, self.procedures[id].role != Role::Whole));
        let mut numbers = IndexVec::filled(ProcedureId(0), self.procedures.len());
        order.iter().enumerate().for_each(|(new, &old)| numbers[old] = ProcedureId::new(new));
        let mut procedures: IndexVec<ProcedureId, Procedure> =
            order.iter().map(|&old| self.procedures[old].clone()).collect();
        for item in procedures.iter_mut().concat_map(|procedure| &mut procedure.alternatives).flatten() {
            if let Item::Call(callee) = item {
                *callee = numbers[*callee];
            }
        }
        Self { procedures, entries: self.entries.iter().map(|&entry| numbers[entry]).collect_vec() }
    }

    /// A name for each procedure that is an identifier, and no symbol's but its own nonterminal's.
    pub fn names(&self, grammar: &Grammar) -> IndexVec<ProcedureId, String> {
        const LONGEST_STEM: usize = 40;
        let mut namespace = Namespace::default();
        let written = grammar
            .nonterminals
            .iter()
            .map(|nonterminal| &nonterminal.name)
            .chain(grammar.tokens.iter().concat_map(|token| &token.identifier));
        written.for_each(|name| _ = namespace.claim(name.clone()));
        let mut named = IndexVec::filled(None, grammar.nonterminals.len());
        let name = |procedure: &Procedure| {
            let nonterminal = &grammar.nonterminals[procedure.output];
            let stem = match (nonterminal.origin, nonterminal.name.chars().last()) {
                (Origin::Written, _) if procedure.role == Role::Whole => match named[procedure.output] {
                    None => {
                        named[procedure.output] = Some(procedure.origin);
                        return nonterminal.name.clone();
                    }
                    // A copy for another caller only gets a number.
                    Some(origin) if origin == procedure.origin && procedure.generation == 0 => {
                        return namespace.claim(nonterminal.name.clone());
                    }
                    Some(_) => nonterminal.name.clone(),
                },
                (Origin::Written, _) => nonterminal.name.clone(),
                (_, last) => {
                    let words: String = snake_case(&nonterminal.name).chars().take(LONGEST_STEM).collect();
                    words
                        + [('?', "_option"), ('*', "_list"), ('+', "_list1"), (')', "_group")]
                            .iter()
                            .find(|(mark, _)| Some(*mark) == last)
                            .map_or("", |(_, suffix)| suffix)
                }
            };
            let suffix = match procedure.role {
                Role::Whole if nonterminal.origin == Origin::Written => "_operand",
                Role::Whole => "",
                Role::Head => "_head",
                Role::Tail => "_tail",
                Role::Rest => "_rest",
            };
            namespace.claim(stem + suffix)
        };
        self.procedures.iter().map(name).collect()
    }

    pub fn with_own_origins(mut self) -> Self {
        for id in self.procedures.ids() {
            (self.procedures[id].origin, self.procedures[id].generation) = (id, 0);
        }
        self
    }
}

type FindSets = fn(usize, usize, &[(NonterminalId, &[Symbol])]) -> Sets;

/// Nullable, FIRST and FOLLOW of a form's reachable procedures.
pub struct FormSets {
    sets: Sets,
    /// With markers as tokens: the number that stands for rule 0.
    first_marker: Option<usize>,
    bound: usize,
}

impl FormSets {
    /// The usual sets, for which markers do not exist.
    pub fn of_tokens(grammar: &Grammar, form: &Form) -> Self {
        Self::new(form, grammar.tokens.len(), None, Sets::of_rules)
    }

    /// Sets in which markers count as tokens: they tell what the parser does next.
    pub fn of_tokens_and_markers(grammar: &Grammar, form: &Form) -> Self {
        Self::new(form, grammar.tokens.len() + grammar.useful_rules, Some(grammar.tokens.len()), Sets::of_rules)
    }

    /// The same, but FOLLOW is left empty.
    pub fn of_first_moves(grammar: &Grammar, form: &Form) -> Self {
        Self::new(form, grammar.tokens.len() + grammar.useful_rules, Some(grammar.tokens.len()), Sets::without_follow)
    }

    fn new(form: &Form, bound: usize, first_marker: Option<usize>, find: FindSets) -> Self {
        // Factoring does this in every round, so all right-hand sides share one allocation.
        let (mut all, mut ranges) = (Vec::new(), Vec::new());
        let mut add = |lhs: usize, items: &[Item]| {
            let start = all.len();
            all.push_all(symbols(items, first_marker));
            ranges.push((NonterminalId::new(lhs), start, all.len()));
        };
        for id in form.reachable().iter() {
            for items in &form.procedures[id].alternatives {
                add(id.index(), items);
            }
        }
        for &entry in &form.entries {
            add(form.procedures.len(), &[Item::Call(entry), Item::Token(TokenId::END)]);
        }
        let rules = ranges.iter().map(|&(lhs, start, end)| (lhs, &all[start..end])).collect_vec();
        Self { sets: find(bound, form.procedures.len() + 1, &rules), first_marker, bound }
    }

    pub fn is_nullable(&self, items: &[Item]) -> bool {
        symbols(items, self.first_marker).all(|symbol| self.sets.is_nullable(symbol))
    }

    pub fn first(&self, items: &[Item]) -> TokenSet {
        let mut set = BitSet::new(self.bound);
        self.leading(items).for_each(|symbol| self.sets.add_first(&[symbol], &mut set));
        set
    }

    pub fn follow(&self, procedure: ProcedureId) -> &TokenSet {
        &self.sets.follow[NonterminalId(procedure.0)]
    }

    pub fn predict(&self, procedure: ProcedureId, items: &[Item]) -> TokenSet {
        let mut set = self.first(items);
        if self.is_nullable(items) {
            set.union_with(self.follow(procedure));
        }
        set
    }

    /// The symbols up to the first that cannot be empty. The rest of a long alternative is not looked at.
    fn leading<'a>(&self, items: impl IntoIterator<Item = &'a Item>) -> impl Iterator<Item = Symbol> {
        let mut is_open = true;
        symbols(items, self.first_marker).take_while(move |&symbol| {
            let was_open = is_open;
            is_open = self.sets.is_nullable(symbol);
            was_open
        })
    }

    /// The procedures that `items` can start with.
    pub fn leading_calls<'a>(&self, items: impl IntoIterator<Item = &'a Item>) -> Vec<ProcedureId> {
        self.leading(items).filter_map(|symbol| Some(ProcedureId(symbol.nonterminal()?.0))).collect_vec()
    }

    /// The markers in one of these sets.
    pub fn markers(&self, set: &TokenSet) -> Vec<RuleId> {
        set.iter().filter_map(|member| member.index().checked_sub(self.first_marker?)).map(RuleId::new).collect_vec()
    }
}

fn symbols<'a>(items: impl IntoIterator<Item = &'a Item>, first_marker: Option<usize>) -> impl Iterator<Item = Symbol> {
    let symbol = move |item: &Item| match *item {
        Item::Token(token) => Some(Symbol::Token(token)),
        Item::Call(callee) => Some(Symbol::Nonterminal(NonterminalId(callee.0))),
        Item::Reduce(rule) => Some(Symbol::Token(TokenId::new(first_marker? + rule.index()))),
    };
    items.into_iter().filter_map(symbol)
}
