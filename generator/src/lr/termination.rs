//! Finds where a table would run for ever without taking a token, and makes that a syntax error.
//!
//! Such a loop needs a nonterminal that derives itself, left recursion behind an empty prefix, or the
//! end of the input inside a rule, and then a conflict that was settled the wrong way. Take
//!
//! ```text
//! list : list item | %empty ;
//! item : 'a' | %empty ;
//! ```
//!
//! After a `list`, a wrong token reduces an empty `item` and then `list item`, which leaves the stack
//! as it was. Whether that happens depends on the token and on the top two states, that is, on a
//! transition. So the transition is led to a copy of its target in which the token is an error.

use super::{Action, Decisions, StateId, Table};
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, CollectVec, HashMap, Index, IndexVec, Order, PushAll};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TokenId, TokenSet};
use crate::source::Diagnostics;
use crate::source::wording::list;

/// Warns of each rule that closes a loop.
pub fn check(grammar: &Grammar, table: &Table, diagnostics: &mut Diagnostics) {
    let mut loops = find_loops(grammar, table);
    let production = |found: &Loop| grammar.rules[found.rule].recipe.production;
    loops.order_by(production);
    for group in loops.chunk_by(|left, right| production(left) == production(right)) {
        let mut tokens = grammar.no_tokens();
        group.iter().for_each(|found| _ = tokens.union_with(&found.lookaheads.tokens));
        let shown = tokens.iter().filter(|&token| ![TokenId::ERROR, TokenId::UNDEFINED].contains(&token));
        let names = shown.map(|token| grammar.tokens[token].name.as_str());
        let unknown = group.iter().any(|found| found.lookaheads.has_default).then_some("an unknown token");
        diagnostics
            .warning(grammar.production(group[0].rule).span, "this rule could be reduced for ever")
            .label(format!("when next comes {}", list(names.chain(unknown), "or")))
            .note("it leads back to itself without taking a token, so the parser gives a syntax error there");
    }
}

/// A table that always comes to an end. Its first states are those of the table that it was made from.
pub struct Terminating {
    pub table: Table,
    /// The state that each one is, or is a copy of.
    pub originals: IndexVec<StateId, StateId>,
}

/// The table with a syntax error wherever it would loop, and the same otherwise. `None` if it has no loop.
pub fn cut_loops(grammar: &Grammar, table: &Table) -> Option<Terminating> {
    let loops = find_loops(grammar, table);
    if loops.is_empty() {
        return None;
    }
    let mut cut = Terminating { table: table.clone(), originals: table.automaton.states.ids().collect() };
    let (mut copies, mut known) = (Vec::new(), HashMap::new());
    for Loop { transition: Transition { from, symbol }, lookaheads, .. } in &loops {
        let state = &mut cut.table.automaton.states[*from];
        let position = state.transitions().position(|(found, _)| found == *symbol);
        let target = position.and_then(|position| state.target_mut(position)).expect("the loop took this transition");
        *target = *known.entry((*target, lookaheads)).or_insert_with(|| {
            copies.push((*target, lookaheads));
            cut.originals.push(*target)
        });
    }
    // The copies are made after all transitions are redirected, so that their own transitions lead to copies too.
    for (original, lookaheads) in copies {
        let mut state = cut.table.automaton.states[original].clone();
        let default = table.decisions[original].default.filter(|_| !lookaheads.has_default);
        let mut errors = Vec::new();
        let action =
            |token| if lookaheads.tokens.contains(token) { Action::Error } else { table.action(original, token) };
        state.shifts.retain(|&(token, _)| action(token) != Action::Error);
        state.reductions.iter_mut().for_each(|reduction| reduction.lookahead.clear());
        for token in grammar.tokens.ids() {
            match action(token) {
                Action::Shift(_) => {}
                Action::Reduce(rule) => {
                    let index = state.reduction_index(rule).expect("a state lists the rules that it reduces");
                    state.reductions[index].lookahead.insert(token);
                }
                Action::Error => errors.push_all(default.map(|_| token)),
            }
        }
        cut.table.automaton.states.push(state);
        cut.table.decisions.push(Decisions { errors, default, uses_lookahead: true, ..Decisions::default() });
    }
    Some(cut)
}

/// A goto, or a shift of the end of the input, which is never used up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Transition {
    from: StateId,
    symbol: Symbol,
}

#[derive(PartialEq, Eq, Hash)]
struct Lookaheads {
    tokens: TokenSet,
    /// Whether default actions alone make the loop.
    has_default: bool,
}

/// After this transition, with one of these lookaheads, the parser never stops.
struct Loop {
    transition: Transition,
    lookaheads: Lookaheads,
    /// The rule that closes it.
    rule: RuleId,
}

/// Every endless run passes through one of these. Each lookahead follows a transition once at most.
fn find_loops(grammar: &Grammar, table: &Table) -> Vec<Loop> {
    let suspects = suspects(grammar, table);
    let mut loops: Vec<Option<Loop>> = suspects.iter().map(|_| None).collect_vec();
    for token in grammar.tokens.ids().map(Some).chain([None]) {
        let mut runner = Runner { grammar, table, token, fates: HashMap::new() };
        for (&transition, found) in suspects.iter().zip(&mut loops) {
            let Some(rule) = runner.endless_rule(transition) else { continue };
            let Loop { lookaheads, .. } = found.get_or_insert_with(|| Loop {
                transition,
                lookaheads: Lookaheads { tokens: grammar.no_tokens(), has_default: false },
                rule,
            });
            lookaheads.tokens.extend(token);
            lookaheads.has_default |= token.is_none();
        }
    }
    loops.into_iter().flatten().collect_vec()
}

/// If the stack stays bounded, a loop has a goto on a nonterminal that derives itself. If it grows,
/// it goes round a cycle of transitions that take no token. Most grammars have neither.
fn suspects(grammar: &Grammar, table: &Table) -> Vec<Transition> {
    let rules = || grammar.rule_ids().map(|rule| &grammar.rules[rule]);
    let end = Symbol::Token(TokenId::END);
    let tokenless = rules().filter_map(|rule| {
        let symbols = rule.rhs.iter().filter(|&&symbol| symbol != end);
        Some((rule.lhs, symbols.map(|symbol| symbol.nonterminal()).collect::<Option<_>>()?))
    });
    let vanishing = digraph::satisfiable(grammar.useful_nonterminals, &tokenless.collect_vec());
    let can_vanish = |symbol: Symbol| symbol.nonterminal().map_or(symbol == end, |id| vanishing.contains(id));

    let mut derives = Edges::<NonterminalId>::filled(Vec::new(), grammar.useful_nonterminals);
    for rule in rules().filter(|rule| rule.rhs.iter().skip(1).all(|&symbol| can_vanish(symbol))) {
        derives[rule.lhs].push_all(rule.rhs.first().and_then(|first| first.nonterminal()));
    }
    let cyclic = BitSet::of(derives.len(), digraph::cycles(&derives).into_iter().flatten());

    let states = &table.automaton.states;
    let tokenless_transitions = |from: StateId| {
        let gotos = states[from].gotos.iter().map(|&(id, to)| (Symbol::Nonterminal(id), to));
        gotos.chain(states[from].shift(TokenId::END).map(|to| (end, to)))
    };
    let grows_to: Edges<StateId> = states
        .ids()
        .map(|from| {
            tokenless_transitions(from).filter(|&(symbol, _)| can_vanish(symbol)).map(|(_, to)| to).collect_vec()
        })
        .collect();
    let mut components = vec![0; states.len()];
    for (component, members) in digraph::components(&grows_to).into_iter().enumerate() {
        members.into_iter().for_each(|member| components[member.index()] = component);
    }

    let mut suspects = Vec::new();
    for from in states.ids() {
        for (symbol, to) in tokenless_transitions(from) {
            let grows = can_vanish(symbol) && components[from.index()] == components[to.index()];
            if grows || symbol.nonterminal().is_some_and(|id| cyclic.contains(id)) {
                suspects.push(Transition { from, symbol });
            }
        }
    }
    suspects
}

/// What happens after a transition, up to the point where a reduction pops its source.
#[derive(Clone, Copy)]
enum Fate {
    /// Its source is still on the stack, so to take it again is a loop.
    Open,
    /// The token is taken or refused.
    Stops,
    /// A reduction pops this many states, from its source down.
    Pops(usize, RuleId),
    Loops(RuleId),
}

/// Runs the table on one lookahead, and remembers what came of each transition.
struct Runner<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// `None` for default actions alone.
    token: Option<TokenId>,
    fates: HashMap<Transition, Fate>,
}

impl Runner<'_> {
    /// The action in that state, or `None` if it ends the run.
    fn step(&self, state: StateId) -> Option<Action> {
        let reductions = &self.table.automaton.states[state].reductions;
        if reductions.first().is_some_and(|reduction| self.grammar.is_accept_rule(reduction.rule)) {
            return None;
        }
        let action = self.token.map_or(self.table.default_action(state), |token| self.table.action(state, token));
        match action {
            Action::Shift(_) if self.token == Some(TokenId::END) => Some(action),
            Action::Shift(_) | Action::Error => None,
            Action::Reduce(_) => Some(action),
        }
    }

    /// The rule that closes the loop, if the run from this transition never ends.
    fn endless_rule(&mut self, first: Transition) -> Option<RuleId> {
        let (rules, states) = (&self.grammar.rules, &self.table.automaton.states);
        let target = |Transition { from, symbol }| states[from].target(symbol).expect("it was predicted there");
        self.step(target(first))?;
        // Each state, with the place in `open` where the transitions from it start.
        let (mut stack, mut open) = (vec![(first.from, 0)], Vec::new());
        let (mut symbol, mut last_rule) = (first.symbol, states[target(first)].kernel[0].rule);
        let fate = loop {
            let transition = Transition { from: stack.last()?.0, symbol };
            let (count, rule) = match self.fates.get(&transition) {
                Some(Fate::Open) => break Fate::Loops(last_rule),
                Some(&Fate::Pops(count, rule)) => (count, rule),
                Some(&known) => break known,
                None => {
                    self.fates.insert(transition, Fate::Open);
                    open.push(transition);
                    stack.push((target(transition), open.len()));
                    match self.step(target(transition)) {
                        Some(Action::Reduce(rule)) => (rules[rule].rhs.len(), rule),
                        Some(Action::Shift(next)) => {
                            (symbol, last_rule) = (Symbol::Token(TokenId::END), states[next].kernel[0].rule);
                            continue;
                        }
                        Some(Action::Error) | None => break Fate::Stops,
                    }
                }
            };
            for left in (1..=count).rev() {
                let (_, start) = stack.pop()?;
                self.fates.extend(open.drain(start..).map(|closed| (closed, Fate::Pops(left, rule))));
            }
            (symbol, last_rule) = (Symbol::Nonterminal(rules[rule].lhs), rule);
        };
        self.fates.extend(open.into_iter().map(|closed| (closed, fate)));
        if let Fate::Loops(rule) = fate { Some(rule) } else { None }
    }
}
