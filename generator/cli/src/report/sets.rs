//! Nullable, FIRST, FOLLOW, predict sets and the LL(1) table, for the grammar as written.

use std::collections::BTreeMap;
use std::fmt::{Result, Write};

use grmgen::base::IndexVec;
use grmgen::grammar::{NonterminalId, RuleId, TokenId, TokenSet};
use grmgen::source::wording::printable;
use serde_json::{Map, Value, json};

use super::{Subject, lookahead};

impl Subject<'_> {
    /// The useful nonterminals but for `$accept`, with their names.
    pub fn written_nonterminals(&self) -> impl Iterator<Item = (NonterminalId, &str)> {
        self.grammar.nonterminal_ids().skip(1).map(|id| (id, self.grammar.nonterminals[id].name.as_str()))
    }

    pub fn token_names(&self, set: &TokenSet) -> Vec<&str> {
        set.iter().map(|token| self.grammar.tokens[token].name.as_str()).collect()
    }

    /// The numbers of the rules that each token predicts. More than one is a conflict.
    pub fn ll1_row(&self, nonterminal: NonterminalId) -> BTreeMap<TokenId, Vec<usize>> {
        let mut row = BTreeMap::<_, Vec<_>>::new();
        for &rule in &self.grammar.nonterminals[nonterminal].rules {
            self.sets
                .predict(self.grammar, rule)
                .iter()
                .for_each(|token| row.entry(token).or_default().push(self.grammar.rules[rule].number));
        }
        row
    }

    pub fn written_rules(&self) -> impl Iterator<Item = RuleId> {
        self.grammar.rule_ids().filter(|&rule| !self.grammar.is_accept_rule(rule))
    }
}

pub fn json(subject: &Subject) -> Value {
    let (grammar, sets) = (subject.grammar, subject.sets);
    let by_name = |value: &dyn Fn(NonterminalId) -> Value| {
        subject.written_nonterminals().map(|(id, name)| (name.to_owned(), value(id))).collect::<Map<_, _>>()
    };
    let rules = subject.written_rules().map(|id| {
        let rule = &grammar.rules[id];
        json!({
            "number": rule.number,
            "lhs": grammar.nonterminals[rule.lhs].name,
            "rhs": rule.rhs.iter().map(|&symbol| grammar.name(symbol)).collect::<Vec<_>>(),
            "predict": subject.token_names(&sets.predict(grammar, id)),
        })
    });
    let mut fields = json!({
        "rules": rules.collect::<Vec<_>>(),
        "nullable": subject.written_nonterminals().filter(|&(id, _)| sets.nullable.contains(id)).map(|(_, name)| name).collect::<Vec<_>>(),
        "first": by_name(&|id| subject.token_names(&sets.first[id]).into()),
        "follow": by_name(&|id| subject.token_names(&sets.follow[id]).into()),
        "ll1_table": by_name(&|id| subject.ll1_row(id).into_iter().map(|(token, rules)| (grammar.tokens[token].name.clone(), rules)).collect()),
    });
    if let Some(table) = subject.top_down {
        fields["choices"] = lookahead::json(grammar, table);
    }
    fields
}

pub fn write_text(out: &mut String, subject: &Subject) -> Result {
    let (grammar, sets) = (subject.grammar, subject.sets);
    out.push_str("\n\nNullable\n\n");
    for (_, name) in subject.written_nonterminals().filter(|&(id, _)| sets.nullable.contains(id)) {
        writeln!(out, "    {}", printable(name))?;
    }
    let titled: [(&str, &IndexVec<NonterminalId, TokenSet>); 2] = [("FIRST", &sets.first), ("FOLLOW", &sets.follow)];
    for (title, sets) in titled {
        writeln!(out, "\n\n{title}\n")?;
        for (id, name) in subject.written_nonterminals() {
            writeln!(
                out,
                "    {}",
                printable(format!("{name}: {}", subject.token_names(&sets[id]).join(" ")).trim_end())
            )?;
        }
    }
    out.push_str("\n\nPredict\n\n");
    for rule in subject.written_rules() {
        let tokens = subject.token_names(&sets.predict(grammar, rule)).join(" ");
        writeln!(
            out,
            "  {:3} {}",
            grammar.rules[rule].number,
            printable(&format!("{}  [{tokens}]", grammar.rule_text(rule)))
        )?;
    }
    out.push_str("\n\nLL(1) table, before rewriting\n");
    for (id, name) in subject.written_nonterminals() {
        writeln!(out, "\n    {}", printable(name))?;
        let row = subject.ll1_row(id);
        let width = row.keys().map(|&token| grammar.tokens[token].name.chars().count()).max().unwrap_or(0);
        for (token, rules) in row {
            let numbers: Vec<_> = rules.iter().map(usize::to_string).collect();
            writeln!(
                out,
                "        {:width$}  {}{}",
                printable(&grammar.tokens[token].name),
                numbers.join(" "),
                if rules.len() > 1 { "  (conflict)" } else { "" }
            )?;
        }
    }
    subject.top_down.map_or(Ok(()), |table| {
        out.push_str("\n\nLookahead of each choice, after rewriting\n");
        lookahead::write_text(out, grammar, table)
    })
}
