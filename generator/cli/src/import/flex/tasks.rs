//! What the port of a lexer leaves to be done by hand.

use grmgen::grammar::Grammar;
use grmgen::source::Source;
use grmgen::source::wording::{self, count, printable};

use super::modes::Modes;
use super::pieces::{Piece, Product};
use super::plan::{Plan, Ported};
use super::syntax::{File, Item};

pub fn list(source: &Source, file: &File, plan: &Plan, modes: &Modes, grammar: &Grammar) -> Vec<String> {
    let (name, mut tasks) = (source.file_name(), Vec::new());
    let line = |ported: &Ported| source.line(ported.rule.span.start);
    let token_name = |token| grammar.tokens[token].written();
    for ported in &plan.rules {
        let doubts = ported.doubts();
        if !doubts.is_empty() {
            let (rule, doubts) = (source.quote(ported.rule.span), doubts.join("; it "));
            tasks.push(format!("{name}:{}: {rule} {doubts}. {}", line(ported), stand_in(ported, grammar)));
        }
        let guesses: Vec<_> = ported.pieces.iter().filter(|piece| piece.is_guess).filter_map(Piece::token).collect();
        if !guesses.is_empty() {
            let guesses = wording::list(guesses.into_iter().map(token_name), "and");
            tasks.push(format!("{name}:{}: it is a guess that this rule looks up {guesses}.", line(ported)));
        }
    }

    tasks.extend(hooks(source, file));

    let used = grammar.used_tokens();
    let missing: Vec<_> = plan.missing_tokens.iter().copied().filter(|&token| used.contains(token)).collect();
    if !missing.is_empty() {
        let (missing, mode) = (wording::list(missing.into_iter().map(token_name), "or"), &modes.unported);
        tasks.push(format!("No rule returns {missing}: see the mode `{mode}`, which nothing enters."));
    }
    let mut is_stranded = vec![false; file.states.len()];
    plan.pieces().flat_map(|piece| &piece.states).for_each(|&state| is_stranded[state] = true);
    plan.pieces().filter_map(|piece| piece.push).chain([0]).for_each(|state| is_stranded[state] = false);
    let stranded: Vec<_> = (0..file.states.len()).filter(|&state| is_stranded[state]).collect();
    if !stranded.is_empty() {
        let stranded = wording::list(stranded.into_iter().map(|state| format!("`{}`", modes.name(state))), "or");
        tasks.push(format!("No rule enters the mode {stranded}. If other code did, do that in `%scan` code."));
    }

    let scanning = plan.rules.iter().filter(|ported| ported.pieces.iter().any(|piece| piece.scan.is_some()));
    let scanning: Vec<_> = scanning.map(|ported| format!("{name}:{}", line(ported))).collect();
    if !scanning.is_empty() {
        let places = wording::list(scanning, "and");
        tasks.push(format!("Only the generated lexer runs the `%scan` code for {places}; `grmgen parse` does not."));
    }
    let with_code =
        plan.rules.iter().filter(|ported| ported.effect.has_other_code && !ported.rule.shares_action).count();
    if with_code > 0 {
        tasks
            .push(format!("Values and side effects in {} of the lexer, kept as comments.", count(with_code, "action")));
    }
    if file.items.iter().any(|item| matches!(item, Item::Code(span) if !source.slice(*span).trim().is_empty())) {
        tasks.push("The lexer's other code, kept as comments.".to_owned());
    }
    tasks.iter().map(|task| printable(task)).collect()
}

/// Code outside the actions that can change which tokens flex's scanner gives.
fn hooks(source: &Source, file: &File) -> Vec<String> {
    const STEERING: [&str; 4] = ["BEGIN", "return", "yy_push_state", "yyless"];
    let steers = |code: &str| {
        code.split(|next: char| !next.is_alphanumeric() && next != '_').any(|word| STEERING.contains(&word))
    };
    let mut tasks = Vec::new();
    for item in &file.items {
        let Item::Code(span) = item else { continue };
        let (code, mut offset) = (source.slice(*span), span.start);
        let mut add =
            |offset, task: &str| tasks.push(format!("{}:{}: {task}", source.file_name(), source.line(offset)));
        if file.rule_section.range().contains(&span.start) && steers(code) {
            add(offset, "code among the rules returns or changes the start condition. It is left out.");
        }
        let mut lines = code.split_inclusive('\n');
        while let Some(line) = lines.next() {
            let mut whole = line.to_owned();
            while let Some(next) = whole.ends_with("\\\n").then(|| lines.next()).flatten() {
                whole += next;
            }
            let defined =
                whole.trim_start().strip_prefix('#').and_then(|rest| rest.trim_start().strip_prefix("define"));
            let name = defined.and_then(|rest| rest.split([' ', '\t', '(', '\\']).find(|word| !word.is_empty()));
            if let Some(name @ ("YY_USER_ACTION" | "YY_USER_INIT")) = name.filter(|_| steers(&whole)) {
                add(offset, &format!("`{name}` returns or changes the start condition. It is left out."));
            }
            offset += whole.len();
        }
    }
    tasks
}

fn stand_in(ported: &Ported, grammar: &Grammar) -> String {
    match ported.pieces.iter().find(|piece| !piece.is_guess).map(|piece| &piece.product) {
        None => "It is left out.".to_owned(),
        Some(Product::Skip) => "For now it skips.".to_owned(),
        Some(Product::Invalid(_)) => "For now it is an error.".to_owned(),
        Some(Product::Token(token)) => format!("For now it gives {}.", grammar.tokens[*token].written()),
    }
}
