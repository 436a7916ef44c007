//! The textbook table of stack, input and action.

use std::io::{self, Write};

use grmgen::grammar::{Grammar, Origin, RuleId, TokenId};
use grmgen::ll::{self, Item, Role};
use grmgen::lr::{self, Action, StateId};
use grmgen::source::wording::printable;

/// Of the stack and of the input; more would make a long trace quadratic.
const MOST_SHOWN: usize = 16;
/// A backtracking parser can take a million steps on one line of input.
const MOST_LINES: usize = 100_000;

pub struct Line {
    stack: String,
    position: usize,
    action: String,
}

impl Line {
    /// `stack` gives the top first, and is printed with the top last.
    pub fn new(stack: impl Iterator<Item = String>, position: usize, action: String) -> Self {
        let mut words = shortened(stack);
        words.reverse();
        Self { stack: words.join(" "), position, action }
    }
}

fn shortened(words: impl Iterator<Item = String>) -> Vec<String> {
    let mut words: Vec<_> = words.take(MOST_SHOWN + 1).collect();
    words.iter_mut().skip(MOST_SHOWN).for_each(|word| *word = "…".to_owned());
    words
}

/// Collects the lines, if they are wanted.
#[derive(Default)]
pub struct Tracer {
    lines: Option<Vec<Line>>,
    left_out: usize,
}

impl Tracer {
    pub fn new(is_wanted: bool) -> Self {
        Self { lines: is_wanted.then(Vec::new), left_out: 0 }
    }

    pub fn add(&mut self, line: impl FnOnce() -> Line) {
        match &mut self.lines {
            Some(lines) if lines.len() < MOST_LINES => lines.push(line()),
            _ => self.left_out += 1,
        }
    }

    pub fn write(&self, out: &mut dyn Write, grammar: &Grammar, tokens: &[TokenId]) -> io::Result<()> {
        let Some(lines) = &self.lines else { return Ok(()) };
        let input = |position: usize| {
            shortened(tokens[position..].iter().map(|&token| grammar.tokens[token].name.clone())).join(" ")
        };
        let rows =
            lines.iter().map(|line| [&line.stack, &input(line.position), &line.action].map(|cell| printable(cell)));
        let rows: Vec<_> = [["stack", "input", "action"].map(str::to_owned)].into_iter().chain(rows).collect();
        let [left, middle] =
            [0, 1].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(200));
        rows.iter()
            .try_for_each(|[stack, input, action]| writeln!(out, "{stack:left$}  {input:>middle$}  {action}"))?;
        if self.left_out > 0 { writeln!(out, "… and {} more steps", self.left_out) } else { Ok(()) }
    }
}

/// `4: T → 'i' Y`. What a repetition or a group is made of has no number, as it is no written rule.
pub fn numbered(grammar: &Grammar, id: RuleId) -> String {
    let rule = &grammar.rules[id];
    let number =
        if grammar.production(id).origin == Origin::Helper { String::new() } else { format!("{}: ", rule.number) };
    format!("{number}{} → {}", grammar.nonterminals[rule.lhs].name, or_empty(grammar.names(&rule.rhs)))
}

fn or_empty(symbols: String) -> String {
    if symbols.is_empty() { "ε".to_owned() } else { symbols }
}

pub fn start_state(grammar: &Grammar, table: &lr::Table, entry: usize) -> StateId {
    let first = &table.automaton.states[StateId::START];
    grammar.entries[entry].selector.and_then(|selector| first.shift(selector)).unwrap_or(StateId::START)
}

pub fn accepts(grammar: &Grammar, table: &lr::Table, action: Action) -> bool {
    matches!(action, Action::Shift(target) if grammar.is_accept_rule(table.automaton.states[target].kernel[0].rule))
}

/// `reported` gives the state that a report shows for one of the table.
pub fn action_text(
    grammar: &Grammar,
    table: &lr::Table,
    action: Action,
    reported: impl Fn(StateId) -> StateId,
) -> String {
    match action {
        _ if accepts(grammar, table, action) => "accept".to_owned(),
        Action::Shift(target) => format!("shift {}", reported(target).0),
        Action::Reduce(rule) => {
            format!("reduce {}, handle {}", numbered(grammar, rule), or_empty(grammar.names(&grammar.rules[rule].rhs)))
        }
        Action::Error => "error".to_owned(),
    }
}

/// A state of the stack by its reported number, after the symbol that led to it.
pub fn stack_entry(grammar: &Grammar, table: &lr::Table, state: StateId, reported: StateId, is_lowest: bool) -> String {
    match table.automaton.states[state].symbol(grammar).filter(|_| !is_lowest) {
        Some(symbol) => format!("{} {}", grammar.name(symbol), reported.0),
        None => reported.0.to_string(),
    }
}

/// By the reported automaton, up to the first error. The stack shows symbols and states in turn.
pub fn bottom_up(grammar: &Grammar, table: &lr::Table, entry: usize, tokens: &[TokenId], tracer: &mut Tracer) {
    let terminating = lr::termination::cut_loops(grammar, table);
    let table = terminating.as_ref().map_or(table, |terminating| &terminating.table);
    let reported = |state: StateId| terminating.as_ref().map_or(state, |terminating| terminating.originals[state]);
    let states = &table.automaton.states;
    let (mut stack, mut position) = (vec![start_state(grammar, table, entry)], 0);
    while let Some(&top) = stack.last() {
        let action = table.action(top, tokens[position]);
        let accepts = accepts(grammar, table, action);
        let text = || action_text(grammar, table, action, reported);
        let entry = |(height, &state)| stack_entry(grammar, table, state, reported(state), height == 0);
        tracer.add(|| Line::new(stack.iter().enumerate().rev().map(entry), position, text()));
        match action {
            Action::Shift(target) if !accepts => {
                stack.push(target);
                position += usize::from(tokens[position] != TokenId::END);
            }
            Action::Reduce(rule) => {
                stack.truncate(stack.len() - grammar.rules[rule].rhs.len());
                stack.extend(states[stack[stack.len() - 1]].goto(grammar.rules[rule].lhs));
            }
            _ => return,
        }
    }
}

/// Up to the first error. Where the grammar had to be rewritten, the names are those of `grmgen rewrite`.
pub fn top_down(grammar: &Grammar, table: &ll::Table, entry: usize, tokens: &[TokenId], tracer: &mut Tracer) {
    let (form, names) = (&table.form, table.form.names(grammar));
    let name = |item: &Item| match *item {
        Item::Token(token) => Some(grammar.tokens[token].name.clone()),
        Item::Call(callee) if form.procedures[callee].role == Role::Whole => {
            Some(grammar.nonterminals[form.procedures[callee].output].name.clone())
        }
        Item::Call(callee) => Some(names[callee].clone()),
        Item::Reduce(_) => None,
    };
    let (mut stack, mut position) = (vec![Item::Token(TokenId::END), Item::Call(form.entries[entry])], 0);
    while let Some(&top) = stack.last() {
        let found = tokens[position];
        let mut trace = |action: &dyn Fn() -> String| {
            tracer.add(|| Line::new(stack.iter().rev().filter_map(name), position, action()))
        };
        let predicted =
            top.callee().and_then(|callee| Some((callee, table.choices[callee].on_all(&tokens[position..])?)));
        match predicted {
            Some((callee, (alternative, seen))) => {
                let procedure = &form.procedures[callee];
                let items = &procedure.alternatives[alternative];
                let by = || {
                    let names =
                        tokens[position..][..seen].iter().map(|&token| grammar.tokens.as_slice().get(token.0 as usize));
                    let names: Vec<_> = names.map(|token| token.map_or("?", |token| &token.name)).collect();
                    if seen > 1 { format!(", by {}", names.join(" ")) } else { String::new() }
                };
                let as_written = items
                    .last()
                    .and_then(|last| last.rule())
                    .filter(|&rule| procedure.inputs.is_empty() && items.len() == grammar.rules[rule].rhs.len() + 1);
                let rewritten = || {
                    format!(
                        "{} → {}",
                        name(&top).unwrap_or_default(),
                        or_empty(items.iter().filter_map(name).collect::<Vec<_>>().join(" "))
                    )
                };
                trace(&|| {
                    format!("predict {}{}", as_written.map_or_else(rewritten, |rule| numbered(grammar, rule)), by())
                });
                stack.pop();
                stack.extend(items.iter().rev().filter(|item| item.rule().is_none()));
            }
            None if top != Item::Token(found) => return trace(&|| "error".to_owned()),
            None if found == TokenId::END => return trace(&|| "accept".to_owned()),
            None => {
                trace(&|| format!("match {}", grammar.tokens[found].name));
                stack.pop();
                position += 1;
            }
        }
    }
}
