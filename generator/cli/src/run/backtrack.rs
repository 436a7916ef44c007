//! Parses top-down by trying each rule in turn, and going back from dead ends.

use std::collections::BTreeSet;

use grmgen::base::digraph::{self, Edges};
use grmgen::grammar::{Grammar, NonterminalId, Origin, RuleId, Sets, Symbol, TokenId};

use super::trace::{Line, Tracer};
use super::{Event, Refusal};

const STEPS_AT_LEAST: usize = 1_000_000;
const STEPS_FOR_A_TOKEN: usize = 100;

#[derive(Clone, Copy)]
enum Goal {
    Parse(Symbol),
    Reduce(RuleId),
    /// A repetition's left-recursive rule, as a loop: one more item, or else no more.
    Repeat(RuleId),
}

/// Where to take up the next way to reach a goal.
#[derive(Clone, Copy)]
struct ChoicePoint {
    goal: usize,
    way: usize,
    position: usize,
    events: usize,
    goals: usize,
}

fn is_repetition(grammar: &Grammar, rule: RuleId) -> bool {
    let rule = &grammar.rules[rule];
    grammar.nonterminals[rule.lhs].origin == Origin::Helper && rule.rhs.first() == Some(&Symbol::Nonterminal(rule.lhs))
}

/// Rules that lead back to themselves before taking a token, on which this parser would never end.
pub fn left_recursion(grammar: &Grammar, sets: &Sets) -> Option<Vec<RuleId>> {
    let leading = |rule: RuleId| {
        sets.leading(&grammar.rules[rule].rhs)
            .iter()
            .filter(move |_| !is_repetition(grammar, rule))
            .filter_map(|symbol| symbol.nonterminal())
    };
    let rules = |id: NonterminalId| grammar.nonterminals[id].rules.iter().copied();
    let edges: Edges<NonterminalId> =
        grammar.nonterminal_ids().map(|id| rules(id).flat_map(leading).collect()).collect();
    let cycle = digraph::cycles(&edges).into_iter().min()?;
    Some(
        cycle
            .iter()
            .filter_map(|&id| rules(id).find(|&rule| leading(rule).any(|first| cycle.contains(&first))))
            .collect(),
    )
}

/// `tokens` ends with the end of the input.
pub fn parse(grammar: &Grammar, entry: usize, tokens: &[TokenId], tracer: &mut Tracer) -> Result<Vec<Event>, Refusal> {
    // Each goal with the one after it, so that choice points can share what comes later.
    let mut goals = vec![
        (Goal::Parse(Symbol::Token(TokenId::END)), None),
        (Goal::Parse(Symbol::Nonterminal(grammar.entries[entry].symbol)), Some(0)),
    ];
    let (mut events, mut choices) = (Vec::new(), Vec::<ChoicePoint>::new());
    let (mut current, mut way, mut position) = (1, 0, 0);
    let (mut furthest, mut expected) = (0, BTreeSet::new());
    let most_steps = STEPS_AT_LEAST + STEPS_FOR_A_TOKEN * tokens.len();
    for _ in 0..most_steps {
        let ((goal, mut next), found) = (goals[current], tokens[position]);
        let mut trace = |action: &dyn Fn() -> String| {
            let pending = std::iter::successors(Some(goals[current]), |&(_, next)| Some(goals[next?]));
            let symbols = pending.filter_map(|(goal, _)| {
                if let Goal::Parse(symbol) = goal { Some(grammar.name(symbol).to_owned()) } else { None }
            });
            tracer.add(|| Line::new(symbols, position, action()));
        };
        let here = ChoicePoint { goal: current, way: way + 1, position, events: events.len(), goals: goals.len() };
        let mut then = Vec::new();
        match goal {
            Goal::Reduce(rule) => events.push(Event::Reduce(rule)),
            Goal::Parse(Symbol::Token(wanted)) if wanted == found && next.is_none() => {
                trace(&|| "accept".to_owned());
                return Ok(events);
            }
            Goal::Parse(Symbol::Token(wanted)) if wanted == found && found != TokenId::UNDEFINED => {
                trace(&|| format!("match {}", grammar.tokens[found].name));
                events.push(Event::Shift);
                position += usize::from(found != TokenId::END);
            }
            Goal::Parse(Symbol::Token(wanted)) => {
                trace(&|| format!("fail: {} is not {}", grammar.tokens[found].name, grammar.tokens[wanted].name));
                if position > furthest {
                    (furthest, expected) = (position, BTreeSet::new());
                }
                expected.extend((position == furthest).then_some(wanted));
                let Some(choice) = choices.pop() else { return Err(Refusal::Syntax { position: furthest, expected }) };
                events.truncate(choice.events);
                goals.truncate(choice.goals);
                (current, way, position) = (choice.goal, choice.way, choice.position);
                continue;
            }
            Goal::Parse(Symbol::Nonterminal(id)) => {
                let (repeated, first): (Vec<RuleId>, Vec<RuleId>) =
                    grammar.nonterminals[id].rules.iter().partition(|&&rule| is_repetition(grammar, rule));
                trace(&|| format!("try {}", super::trace::numbered(grammar, first[way])));
                choices.extend((way + 1 < first.len()).then_some(here));
                then.extend(
                    grammar.rules[first[way]]
                        .rhs
                        .iter()
                        .map(|&symbol| Goal::Parse(symbol))
                        .chain([Goal::Reduce(first[way])]),
                );
                then.extend(repeated.into_iter().map(Goal::Repeat));
            }
            Goal::Repeat(rule) if way == 0 => {
                trace(&|| format!("try more of {}", grammar.production(rule).head));
                choices.push(here);
                then.extend(
                    grammar.rules[rule].rhs[1..]
                        .iter()
                        .map(|&symbol| Goal::Parse(symbol))
                        .chain([Goal::Reduce(rule), goal]),
                );
            }
            Goal::Repeat(_) => {}
        }
        for goal in then.into_iter().rev() {
            goals.push((goal, next));
            next = Some(goals.len() - 1);
        }
        (current, way) = (next.unwrap_or(0), 0);
    }
    Err(Refusal::GivenUp(most_steps))
}
