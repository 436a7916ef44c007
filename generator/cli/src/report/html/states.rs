//! The automaton, with a link for each transition.

use std::collections::BTreeMap;
use std::fmt::{Result, Write};

use grmgen::grammar::TokenId;
use grmgen::lr::StateId;

use super::page::Page;
use crate::report::escape_markup as escape;
use crate::report::listing::item_text;

/// A state with more shifts than this may give them as changes to an earlier state's. In a grammar
/// with hundreds of keywords that makes the page a tenth of the size.
const MANY_SHIFTS: usize = 40;
const MOST_COMPARED: usize = 64;

type Shifts<'a> = &'a [(TokenId, StateId)];

fn link(state: StateId, text: &str) -> String {
    format!("<a href=\"#state-{}\">{text}</a>", state.0)
}

fn missing_from(others: Shifts, shifts: Shifts) -> Vec<(TokenId, StateId)> {
    shifts.iter().copied().filter(|shift| others.binary_search(shift).is_err()).collect()
}

pub(super) fn write(out: &mut String, page: &Page) -> Result {
    let (subject, grammar) = (page.subject, page.subject.grammar);
    let states = &subject.table.automaton.states;
    let predecessors = subject.table.automaton.predecessors();
    let mut listed_in_full: Vec<StateId> = Vec::new();
    for (id, state) in states.entries() {
        let items: Vec<_> = state.kernel.iter().map(|&item| escape(&item_text(grammar, item)).into_owned()).collect();
        write!(
            out,
            "<section class=\"card\" id=\"state-{0}\"><h3>State {0}</h3><pre>{1}</pre><dl>",
            id.0,
            items.join("\n")
        )?;
        let mut row = |title: &str, parts: Vec<String>| {
            if parts.is_empty() { Ok(()) } else { write!(out, "<dt>{title}<dd>{}", parts.join(", ")) }
        };
        let shift_links = |shifts: Shifts| {
            shifts
                .iter()
                .map(|&(token, to)| link(to, &format!("{} → {}", page.tokens([token]), to.0)))
                .collect::<Vec<_>>()
        };

        let changes = |&base: &StateId| {
            (base, missing_from(&states[base].shifts, &state.shifts), missing_from(&state.shifts, &states[base].shifts))
        };
        let bases = listed_in_full.iter().rev().take(if state.shifts.len() > MANY_SHIFTS { MOST_COMPARED } else { 0 });
        let is_near = |added: usize, removed: usize| (added + removed) * 3 < state.shifts.len();
        match bases
            .map(changes)
            .filter(|(_, added, removed)| is_near(added.len(), removed.len()))
            .min_by_key(|(_, added, removed)| added.len() + removed.len())
        {
            Some((base, added, removed)) => {
                row("shift", vec![format!("as in {}", link(base, &format!("state {}", base.0)))])?;
                row(
                    "but not",
                    removed
                        .iter()
                        .filter(|(token, _)| state.shift(*token).is_none())
                        .map(|&(token, _)| page.tokens([token]))
                        .collect(),
                )?;
                row("and instead", shift_links(&added))?;
            }
            None => {
                listed_in_full.extend((state.shifts.len() > MANY_SHIFTS).then_some(id));
                row("shift", shift_links(&state.shifts))?;
            }
        }
        let mut tokens_by_rule = BTreeMap::<_, Vec<_>>::new();
        for listed in subject.reductions(id).iter().filter(|listed| listed.is_enabled) {
            tokens_by_rule.entry(listed.rule).or_default().push(subject.token_or_default(listed.token));
        }
        for (rule, tokens) in tokens_by_rule {
            let title = if grammar.is_accept_rule(rule) { "accept" } else { "reduce" };
            row(title, vec![format!("{} <i>on</i> {}", page.rule(rule), escape(&tokens.join(" ")))])?;
        }
        row("error", subject.table.decisions[id].errors.iter().map(|&token| page.tokens([token])).collect())?;
        row(
            "go to",
            state
                .gotos
                .iter()
                .map(|&(nonterminal, to)| {
                    link(to, &format!("{} → {}", escape(&grammar.nonterminals[nonterminal].name), to.0))
                })
                .collect(),
        )?;
        let conflicts = subject.table.conflicts.iter().enumerate().filter(|(_, conflict)| conflict.state == id);
        row(
            "conflicts",
            conflicts
                .map(|(index, conflict)| {
                    format!("<a class=\"bad\" href=\"#conflict-{index}\">{}</a>", page.tokens([conflict.token]))
                })
                .collect(),
        )?;
        const MOST_SOURCES: usize = 12;
        let sources = predecessors[id].iter().take(MOST_SOURCES).map(|&from| link(from, &from.0.to_string()));
        row("comes from", sources.chain((predecessors[id].len() > MOST_SOURCES).then(|| "…".to_owned())).collect())?;
        writeln!(out, "</dl></section>")?;
    }
    Ok(())
}
