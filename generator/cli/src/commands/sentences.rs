//! `grmgen sentences`.

use anyhow::Result;
use grmgen::pipeline;
use grmgen::source::Diagnostics;
use grmgen::source::wording::{count, list, printable};

use super::input::{find_entry, tell_of_scan_code};
use crate::sentences::Sentences;
use crate::{Outcome, arguments, console};

/// Without `-n`: this many, or more if it takes more to use every rule.
const FEWEST: usize = 10;

pub fn run(arguments: &arguments::Sentences) -> Result<Outcome> {
    let (source, overrides) = arguments.grammar.load()?;
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::build_tables(&source, &overrides, &mut diagnostics);
    console::show(&diagnostics, &source);
    let Some(analysis) = analysis else { return Ok(Outcome::Faulty) };
    let grammar = &analysis.grammar;
    analysis.check_runnable(&mut diagnostics);
    let entry = find_entry(grammar, arguments.start.as_deref())?;
    tell_of_scan_code(grammar);
    let mut sentences = Sentences::new(&analysis, !diagnostics.has_errors(), entry, arguments.seed);

    let mut is_dry = false;
    console::stream(|out| {
        for made in 0.. {
            if arguments.count.map_or(made >= FEWEST && sentences.rules_left() == 0, |count| made >= count) {
                break;
            }
            let Some(sentence) = sentences.next_bytes() else {
                is_dry = true;
                break;
            };
            out.write_all(&sentence)?;
            writeln!(out)?;
        }
        Ok(())
    })?;
    if is_dry {
        console::tell(&format!(
            "error: no input was found that the lexer and the parser of `{}` take\n",
            printable(source.path())
        ));
        return Ok(Outcome::Faulty);
    }
    if !sentences.given_up.is_empty() {
        let rules = list(sentences.given_up.iter().map(|&rule| grammar.production(rule).quoted()), "and");
        console::tell(&format!("note: no input was found whose parse uses {}\n", printable(&rules)));
    }
    if let (Some(_), left @ 1..) = (arguments.count, sentences.rules_left()) {
        console::tell(&format!("note: these leave {} unused; without `-n` every rule is used\n", count(left, "rule")));
    }
    Ok(Outcome::Fine)
}
