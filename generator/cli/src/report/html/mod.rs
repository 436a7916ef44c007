//! One page that needs no other file and no script.

mod page;
mod railroad;
mod states;

use std::collections::BTreeMap;
use std::fmt::{Result, Write};

use grmgen::grammar::{ConflictKind, TokenId};
use grmgen::lr::conflicts::kind_name;
use grmgen::lr::examples::Finder;
use grmgen::source::wording::count;

use self::page::Page;
use super::{Subject, classes, escape_markup as escape};

/// Past this many cells, the LL(1) table is a list for each rule.
const LARGEST_GRID: usize = 20_000;

pub fn write(out: &mut String, subject: &Subject) -> Result {
    let drawings = railroad::draw(subject.source);
    let page = Page {
        subject,
        diagrams: drawings.iter().enumerate().map(|(index, drawing)| (drawing.name.as_str(), index)).collect(),
    };
    let title = escape(subject.source.file_name());
    writeln!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">"
    )?;
    writeln!(out, "<title>{title}</title>\n<style>\n{}</style>", include_str!("style.css"))?;
    let sections = [
        ("rules", "Rules"),
        ("conflicts", "Conflicts"),
        ("sets", "Sets"),
        ("ll1", "LL(1) table"),
        ("states", "States"),
    ];
    writeln!(out, "<nav>{}</nav>", sections.map(|(id, name)| format!("<a href=\"#{id}\">{name}</a>")).concat())?;
    writeln!(out, "<main>\n<h1>{title}</h1>")?;
    page.summary(out)?;
    for (id, name) in sections {
        writeln!(out, "<h2 id=\"{id}\">{name}</h2>")?;
        match id {
            "rules" => drawings.iter().enumerate().try_for_each(|(index, drawing)| {
                writeln!(
                    out,
                    "<section class=\"card\" id=\"rule-{index}\"><h3>{}</h3>{}</section>",
                    escape(&drawing.title),
                    drawing.svg
                )
            }),
            "conflicts" => page.conflicts(out),
            "sets" => page.sets(out),
            "ll1" => page.ll1_table(out).and_then(|()| page.lookahead(out)),
            _ => states::write(out, &page),
        }?;
    }
    writeln!(out, "</main>\n</html>")
}

impl Page<'_> {
    fn lookahead(&self, out: &mut String) -> Result {
        let Some(table) = self.subject.top_down else { return Ok(()) };
        let mut text = String::new();
        super::lookahead::write_text(&mut text, self.subject.grammar, table)?;
        let lines: Vec<_> = text.lines().map(escape).collect();
        writeln!(out, "<h3>Lookahead of each choice, after rewriting</h3>\n<pre>{}</pre>", lines.join("\n"))
    }

    fn summary(&self, out: &mut String) -> Result {
        let (grammar, table) = (self.subject.grammar, &self.subject.table);
        let conflicts = table.count(ConflictKind::ShiftReduce) + table.count(ConflictKind::ReduceReduce);
        let counts = [
            (grammar.used_tokens().len(), "token"),
            (grammar.useful_rules - grammar.entries.len(), "rule"),
            (table.automaton.states.len(), "state"),
            (conflicts, "conflict"),
        ];
        let classes = classes::classes(grammar, self.subject.sets, Some(&self.subject.table))
            .map(|class| format!("{}: <b>{}</b>", class.title, class.membership.word()));
        writeln!(
            out,
            "<p>{}<br>{}</p>",
            counts.map(|(number, noun)| count(number, noun)).join(", "),
            classes.join(" · ")
        )
    }

    fn conflicts(&self, out: &mut String) -> Result {
        let Subject { grammar, sets, table, .. } = self.subject;
        if table.conflicts.is_empty() {
            return writeln!(out, "<p>The automaton has none.</p>");
        }
        for (index, (conflict, example)) in
            table.conflicts.iter().zip(Finder::new(grammar, sets, table).all_examples()).enumerate()
        {
            let (kind, token, state) = (kind_name(conflict.kind()), self.tokens([conflict.token]), conflict.state.0);
            writeln!(
                out,
                "<section class=\"card\" id=\"conflict-{index}\"><h3>{kind} on {token} in <a href=\"#state-{state}\">state {state}</a></h3>"
            )?;
            for example in example.iter() {
                let verdict = if example.is_ambiguous { ". The grammar is ambiguous." } else { "" };
                writeln!(
                    out,
                    "<p>After <code>{} • {token}</code>{verdict}</p>",
                    escape(&grammar.names(&example.prefix))
                )?;
                for reading in &example.readings {
                    let lines: Vec<_> =
                        reading.derivation.draw(grammar).lines().map(|line| escape(line).into_owned()).collect();
                    writeln!(
                        out,
                        "<p>If the parser {}:</p><pre>{}</pre>",
                        escape(&reading.action(grammar)),
                        lines.join("\n")
                    )?;
                }
            }
            writeln!(out, "</section>")?;
        }
        Ok(())
    }

    fn sets(&self, out: &mut String) -> Result {
        let sets = self.subject.sets;
        self.subject.written_nonterminals().try_for_each(|(id, _)| {
            let (first, follow) = (self.tokens(sets.first[id].iter()), self.tokens(sets.follow[id].iter()));
            let nullable = if sets.nullable.contains(id) { " (nullable)" } else { "" };
            writeln!(out, "<section class=\"card\"><h3>{}{nullable}</h3><dl><dt>FIRST<dd>{first}<dt>FOLLOW<dd>{follow}</dl></section>", self.nonterminal(id))
        })
    }

    fn ll1_table(&self, out: &mut String) -> Result {
        let grammar = self.subject.grammar;
        let columns: Vec<_> =
            grammar.used_tokens().iter().filter(|&token| token != TokenId::END).chain([TokenId::END]).collect();
        let cell = |tag: &str, rules: &[usize]| {
            let links: Vec<_> =
                rules.iter().map(|number| format!("<a href=\"#number-{number}\">{number}</a>")).collect();
            format!("<{tag}{}>{}", if rules.len() > 1 { " class=\"bad\"" } else { "" }, links.join(" "))
        };
        writeln!(out, "<p>The rules that each token predicts, before rewriting. More than one is a conflict.</p>")?;
        if columns.len() * grammar.useful_nonterminals <= LARGEST_GRID {
            writeln!(
                out,
                "<div class=\"scroll\"><table><tr><th>{}",
                columns.iter().map(|&token| format!("<th>{}", self.tokens([token]))).collect::<String>()
            )?;
            for (id, _) in self.subject.written_nonterminals() {
                let row = self.subject.ll1_row(id);
                writeln!(
                    out,
                    "<tr><th>{}{}",
                    self.nonterminal(id),
                    columns
                        .iter()
                        .map(|token| cell("td", row.get(token).map_or(&[], Vec::as_slice)))
                        .collect::<String>()
                )?;
            }
            writeln!(out, "</table></div>")?;
        } else {
            for (id, _) in self.subject.written_nonterminals() {
                let mut tokens_by_rules = BTreeMap::<_, Vec<_>>::new();
                self.subject
                    .ll1_row(id)
                    .into_iter()
                    .for_each(|(token, rules)| tokens_by_rules.entry(rules).or_default().push(token));
                let entries: String = tokens_by_rules
                    .into_iter()
                    .map(|(rules, tokens)| format!("{}<dd>{}", cell("dt", &rules), self.tokens(tokens)))
                    .collect();
                writeln!(out, "<section class=\"card\"><h3>{}</h3><dl>{entries}</dl></section>", self.nonterminal(id))?;
            }
        }
        writeln!(out, "<pre>")?;
        for rule in self.subject.written_rules() {
            writeln!(out, "<span id=\"number-{0}\">{0:4}</span> {1}", grammar.rules[rule].number, self.rule(rule))?;
        }
        writeln!(out, "</pre>")
    }
}
