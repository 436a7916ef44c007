//! The layout of Bison's `.output` file.

use std::collections::BTreeMap;
use std::fmt::{Result, Write};

use grmgen::base::Index;
use grmgen::grammar::{NonterminalId, RuleId, Symbol};
use grmgen::lr::conflicts::{KINDS, kind_name};
use grmgen::lr::{StateId, Verdict};
use grmgen::source::wording::printable;

use super::Subject;
use super::listing::{right_side, symbol_number};

/// What Bison's `--report` can add to each state.
#[derive(Clone, Copy, Default)]
pub struct Details {
    pub closure: bool,
    pub lookaheads: bool,
    pub solved: bool,
}

pub fn write(out: &mut String, subject: &Subject, details: Details) -> Result {
    useless(out, subject)?;
    conflicts(out, subject)?;
    out.push_str("Grammar\n");
    rules(out, subject, subject.grammar.rule_ids())?;
    symbols(out, subject)?;
    subject.table.automaton.states.ids().try_for_each(|id| state(out, subject, id, details))
}

/// A rule's number and left-hand side, which gives way to a bar if it is that of the line before.
fn rule_start(out: &mut String, subject: &Subject, rule: RuleId, previous: &mut Option<NonterminalId>) -> Result {
    let lhs = subject.grammar.rules[rule].lhs;
    let name = printable(&subject.grammar.nonterminals[lhs].name);
    if previous.replace(lhs) == Some(lhs) {
        write!(out, "  {:3} {}|", rule.0, " ".repeat(name.chars().count()))
    } else {
        write!(out, "  {:3} {name}:", rule.0)
    }
}

fn rules(out: &mut String, subject: &Subject, rules: impl Iterator<Item = RuleId>) -> Result {
    let mut previous = None;
    for rule in rules {
        if previous != Some(subject.grammar.rules[rule].lhs) {
            out.push('\n');
        }
        rule_start(out, subject, rule, &mut previous)?;
        writeln!(out, " {}", printable(&right_side(subject.grammar, rule, None)))?;
    }
    out.write_str("\n\n")
}

fn useless(out: &mut String, subject: &Subject) -> Result {
    let grammar = subject.grammar;
    let nonterminals: Vec<_> =
        grammar.nonterminals.iter().skip(grammar.useful_nonterminals).map(|nonterminal| &nonterminal.name).collect();
    let tokens: Vec<_> = subject.unused_tokens().iter().map(|token| &grammar.tokens[token].name).collect();
    for (title, names) in [("Nonterminals useless in grammar", nonterminals), ("Terminals unused in grammar", tokens)] {
        if !names.is_empty() {
            writeln!(out, "{title}\n")?;
            names.iter().try_for_each(|name| writeln!(out, "    {}", printable(name)))?;
            out.push_str("\n\n");
        }
    }
    let in_grammar: Vec<_> = grammar.rules.ids().skip(grammar.useful_rules).collect();
    let in_parser: Vec<_> = subject.rules_useless_in_parser().iter().collect();
    for (title, useless) in
        [("Rules useless in grammar", in_grammar), ("Rules useless in parser due to conflicts", in_parser)]
    {
        if !useless.is_empty() {
            writeln!(out, "{title}")?;
            rules(out, subject, useless.into_iter())?;
        }
    }
    Ok(())
}

fn conflicts(out: &mut String, subject: &Subject) -> Result {
    for conflicts in subject.table.conflicts.chunk_by(|left, right| left.state == right.state) {
        let counts =
            KINDS.map(|kind| (conflicts.iter().map(|conflict| conflict.count(kind)).sum::<usize>(), kind_name(kind)));
        let counts: Vec<_> =
            counts.iter().filter(|(count, _)| *count > 0).map(|(count, name)| format!("{count} {name}")).collect();
        writeln!(out, "State {} conflicts: {}", conflicts[0].state.0, counts.join(", "))?;
    }
    out.write_str(if subject.table.conflicts.is_empty() { "" } else { "\n\n" })
}

fn symbols(out: &mut String, subject: &Subject) -> Result {
    let grammar = subject.grammar;
    let mut on_right = BTreeMap::<Symbol, Vec<RuleId>>::new();
    for rule in grammar.rule_ids() {
        for &symbol in &grammar.rules[rule].rhs {
            let rules = on_right.entry(symbol).or_default();
            rules.extend((rules.last() != Some(&rule)).then_some(rule));
        }
    }
    let numbers = |rules: &[RuleId]| rules.iter().map(|rule| format!(" {}", rule.0)).collect::<String>();
    let uses = |symbol| on_right.get(&symbol).map_or(String::new(), |rules| numbers(rules));
    let heading = |symbol, tag: &Option<String>| {
        printable(&format!("{}{}", grammar.name(symbol), tag.as_ref().map_or(String::new(), |tag| format!(" <{tag}>"))))
    };

    out.push_str("Terminals, with rules where they appear\n\n");
    for id in subject.tokens_by_code() {
        let token = &grammar.tokens[id];
        writeln!(out, "    {} ({}){}", heading(Symbol::Token(id), &token.tag), token.code, uses(Symbol::Token(id)))?;
    }
    out.push_str("\n\nNonterminals, with rules where they appear\n\n");
    for id in grammar.nonterminal_ids() {
        let (symbol, nonterminal) = (Symbol::Nonterminal(id), &grammar.nonterminals[id]);
        writeln!(out, "    {} ({})", heading(symbol, &nonterminal.tag), symbol_number(grammar, symbol))?;
        writeln!(out, "        on left:{}", numbers(&nonterminal.rules))?;
        if on_right.contains_key(&symbol) {
            writeln!(out, "        on right:{}", uses(symbol))?;
        }
    }
    Ok(())
}

/// A blank line, and then each symbol with its action, in two columns.
fn actions(out: &mut String, lines: Vec<(&str, String)>) -> Result {
    let width = lines.iter().map(|(name, _)| name.chars().count()).max();
    out.extend(width.map(|_| '\n'));
    lines
        .iter()
        .try_for_each(|(name, action)| writeln!(out, "    {:1$}  {action}", printable(name), width.unwrap_or(0)))
}

fn state(out: &mut String, subject: &Subject, id: StateId, details: Details) -> Result {
    let (grammar, state, decisions) =
        (subject.grammar, &subject.table.automaton.states[id], &subject.table.decisions[id]);
    writeln!(out, "\n\nState {}\n", id.index())?;
    let mut items = if details.closure { state.closure(grammar) } else { state.kernel.clone() };
    items.sort_unstable();
    let mut previous = None;
    for item in items {
        rule_start(out, subject, item.rule, &mut previous)?;
        write!(out, " {}", printable(&right_side(grammar, item.rule, Some(item.dot))))?;
        if let Some(lookahead) = subject.lookahead(id, item).filter(|_| details.lookaheads) {
            write!(
                out,
                "  [{}]",
                printable(
                    &lookahead.iter().map(|token| grammar.tokens[token].name.as_str()).collect::<Vec<_>>().join(", ")
                )
            )?;
        }
        out.push('\n');
    }

    let token_name = |token| subject.token_or_default(Some(token));
    actions(
        out,
        state
            .shifts
            .iter()
            .map(|&(token, to)| (token_name(token), format!("shift, and go to state {}", to.0)))
            .collect(),
    )?;
    actions(
        out,
        decisions.errors.iter().map(|&token| (token_name(token), "error (nonassociative)".to_owned())).collect(),
    )?;
    let reductions = subject.reductions(id).into_iter().map(|listed| {
        let lhs = printable(&grammar.nonterminals[grammar.rules[listed.rule].lhs].name);
        let action = if grammar.is_accept_rule(listed.rule) {
            "accept".to_owned()
        } else {
            format!("reduce using rule {} ({lhs})", listed.rule.0)
        };
        (subject.token_or_default(listed.token), if listed.is_enabled { action } else { format!("[{action}]") })
    });
    actions(out, reductions.collect())?;
    actions(
        out,
        state
            .gotos
            .iter()
            .map(|&(nonterminal, to)| {
                (grammar.nonterminals[nonterminal].name.as_str(), format!("go to state {}", to.0))
            })
            .collect(),
    )?;

    for (index, resolution) in decisions.resolutions.iter().enumerate().filter(|_| details.solved) {
        let outcome = match resolution.verdict {
            Verdict::Shift => "shift",
            Verdict::Reduce => "reduce",
            Verdict::Error => "an error",
        };
        let line = format!(
            "Conflict between rule {} and token {} resolved as {outcome} ({}).",
            resolution.rule.0,
            token_name(resolution.token),
            subject.reason(resolution)
        );
        writeln!(out, "{}    {}", if index == 0 { "\n" } else { "" }, printable(&line))?;
    }
    Ok(())
}
