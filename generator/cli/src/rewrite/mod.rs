//! Prints an LL(1) table's grammar as a `.grm` file.

mod lexer;

use std::collections::BTreeMap;

use grmgen::base::{IndexVec, digraph};
use grmgen::grammar::{Generic, GenericKind, Grammar, Token, TokenId, TokenSet, TokenSource};
use grmgen::ll::conflicts::won_by_shifts;
use grmgen::ll::{Item, ProcedureId, Table};
use grmgen::lr::Verdict;
use grmgen::pipeline::{self, Analysis, Tables};
use grmgen::source::Source;
use grmgen::syntax::identifiers::Namespace;
use grmgen::syntax::quote_string;

/// Conflicts that a shift wins, and that precedence cannot express, are declared with `%expect`.
pub fn print(source: &Source, grammar: &Grammar, table: &Table) -> String {
    let mut text = rules_and_declarations(source, grammar, table);
    let epilogue = grammar.settings.epilogue.filter(|_| lexer::has_scan(grammar));
    text.extend(epilogue.map(|code| format!("\n%%{}", source.slice(code))));
    match pipeline::build_tables(&Source::new("rewritten.grm", &text), &Default::default(), &mut Default::default()) {
        Some(Analysis { tables: Tables::TopDown(Ok(table)), .. }) if !table.conflicts.is_empty() => {
            format!("%expect {}\n{text}", won_by_shifts(&table).len())
        }
        _ => text,
    }
}

fn own_tokens(grammar: &Grammar) -> Option<String> {
    match &grammar.lexicon.source {
        TokenSource::OwnLexer(ty) => Some(format!("%lexer <{ty}>\n")),
        TokenSource::OwnEnum(ty) => Some(format!("%token-type <{ty}>\n")),
        TokenSource::Patterns | TokenSource::GeneratedEnum => None,
    }
}

/// The grammar's `%{ %}` blocks, if [`print`] keeps types or `%scan` code that may need them.
pub fn prologue(source: &Source, grammar: &Grammar) -> String {
    let keeps_types =
        own_tokens(grammar).is_some() || !grammar.settings.generics.is_empty() || lexer::has_scan(grammar);
    let blocks = grammar.settings.prologue.iter().filter(|_| keeps_types);
    blocks.map(|&code| format!("%{{{}%}}\n", source.slice(code))).collect()
}

/// `%generics`, with the parameters from which a caller's types are inferred, or which `%scan` code may use.
fn generic_declarations(grammar: &Grammar) -> String {
    let settings = &grammar.settings;
    let declared = settings.generics.iter().filter_map(|Generic { name, kind, bounds }| match kind {
        GenericKind::Anonymous => None,
        GenericKind::Const => Some(format!("const {name}: {bounds}")),
        _ if bounds.as_str().is_empty() => Some(name.clone()),
        _ => Some(format!("{name}: {bounds}")),
    });
    let declared = declared.collect::<Vec<_>>().join(", ");
    let mut text = if declared.is_empty() { declared } else { format!("%generics <{declared}>\n") };
    let params = settings.params.iter().filter(|_| !settings.generics.is_empty() || lexer::has_scan(grammar));
    text.extend(params.map(|param| format!("%param {{ {}: {} }}\n", param.name, param.public_ty)));
    text
}

/// Each token with its type and what follows its `=>`.
fn own_token_declarations(grammar: &Grammar) -> String {
    let used = grammar.used_tokens();
    let is_kept = |id: TokenId, token: &Token| {
        id > TokenId::UNDEFINED && (token.variant.is_some() || used.contains(id) && token.identifier.is_some())
    };
    let mut tokens: Vec<_> = grammar.tokens.entries().filter(|&(id, token)| is_kept(id, token)).collect();
    // The order of patterns decides which of two takes a value.
    tokens.sort_by_key(|(_, token)| token.variant.as_ref().map_or(token.span, |&(_, span)| span));
    let declaration = |(_, token): (TokenId, &Token)| {
        let ty = token.ty.as_ref().map_or(String::new(), |ty| format!("<{ty}> "));
        let alias = token.identifier.as_ref().and(token.label.as_deref());
        let alias = alias.map_or(String::new(), |label| format!(" {}", quote_string(label)));
        let variant = token.variant.as_ref().map_or(String::new(), |(pattern, _)| format!(" => {pattern}"));
        format!("%token {ty}{}{alias}{variant}\n", token.written())
    };
    tokens.into_iter().map(declaration).collect()
}

fn rules_and_declarations(source: &Source, grammar: &Grammar, table: &Table) -> String {
    let (form, names) = (&table.form, table.form.names(grammar));
    // An alternative that `%nonassoc` forbids has to stay, or its token would end the loop instead.
    let live = |id: ProcedureId| {
        let choices = &table.choices[id];
        form.procedures[id]
            .alternatives
            .iter()
            .enumerate()
            .filter(move |&(index, _)| choices.forbids_a_token() || choices.can_choose(index))
    };
    let printed = digraph::reachable(names.len(), form.entries.iter().copied(), |id| {
        live(id).flat_map(|(_, items)| items).filter_map(|item| item.callee())
    });

    let mut namespace = Namespace::default();
    names
        .iter()
        .chain(grammar.tokens.iter().flat_map(|token| &token.identifier))
        .for_each(|name| _ = namespace.claim(name.clone()));
    let lowest = namespace.claim("LOWEST".to_owned());
    let (marks, contested) = precedence_marks(grammar, table, &lowest);

    let mut text = format!(
        "%parser ll1\n%start {}\n",
        form.entries.iter().map(|&entry| names[entry].as_str()).collect::<Vec<_>>().join(" ")
    );
    text += &generic_declarations(grammar);
    text += &own_tokens(grammar)
        .map_or_else(|| lexer::declarations(source, grammar), |own| own + &own_token_declarations(grammar));
    if !contested.is_empty() {
        text += &precedence_declarations(grammar, &contested, &lowest);
    }
    for (rule, description) in &grammar.descriptions {
        if printed.iter().any(|id| names[id] == *rule) {
            text += &format!("%describe {rule} {}\n", quote_string(description));
        }
    }
    text += "\n%%\n";
    for id in printed.iter() {
        text += &format!("\n{}\n", names[id]);
        for (position, (index, items)) in live(id).enumerate() {
            let word = |item: &Item| match *item {
                Item::Token(token) => Some(grammar.tokens[token].written()),
                Item::Call(callee) => Some(names[callee].as_str()),
                Item::Reduce(_) => None,
            };
            let mut words: Vec<_> = items.iter().filter_map(word).collect();
            words.extend(words.is_empty().then_some("%empty"));
            words.extend(
                marks[id]
                    .filter(|_| table.choices[id].default == Some(index))
                    .into_iter()
                    .flat_map(|mark| ["%prec", mark]),
            );
            text += &format!("    {} {}\n", if position == 0 { ':' } else { '|' }, words.join(" "));
        }
        text += "    ;\n";
    }
    text
}

/// Where a token could go on or follow, the empty alternative gets a `%prec` that makes the same
/// choice again. Also gives the tokens concerned.
fn precedence_marks<'a>(
    grammar: &'a Grammar,
    table: &Table,
    lowest: &'a str,
) -> (IndexVec<ProcedureId, Option<&'a str>>, TokenSet) {
    let mut marks = IndexVec::filled(None, table.choices.len());
    let mut contested = grammar.no_tokens();
    for conflict in &table.conflicts {
        marks[conflict.procedure] = Some(lowest);
        contested.insert(conflict.token);
    }
    for (id, choices) in table.choices.entries().filter(|(_, choices)| !choices.settled.is_empty()) {
        let stopping = choices.settled.iter().find(|resolution| resolution.verdict != Verdict::Shift);
        let token = stopping.and_then(|resolution| grammar.rules[resolution.rule].precedence);
        marks[id] = Some(token.map_or(lowest, |token| grammar.tokens[token].written()));
        contested.extend(choices.settled.iter().map(|resolution| resolution.token).chain(token));
    }
    (marks, contested)
}

fn precedence_declarations(grammar: &Grammar, contested: &TokenSet, lowest: &str) -> String {
    let mut levels = BTreeMap::<_, Vec<_>>::new();
    for token in contested.iter().map(|token| &grammar.tokens[token]) {
        let level = token
            .precedence
            .map_or((u32::MAX, "precedence"), |precedence| (precedence.level, precedence.associativity.keyword()));
        levels.entry(level).or_default().push(token.written());
    }
    let lines: String =
        levels.iter().map(|((_, keyword), tokens)| format!("%{keyword} {}\n", tokens.join(" "))).collect();
    format!(
        "\n// These only say when a rule ends although it could go on.\n%no-default-prec\n%precedence {lowest}\n{lines}"
    )
}
