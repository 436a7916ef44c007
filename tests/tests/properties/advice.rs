//! Follows the help of random conflicts, by its words as a user would, and finds each conflict gone.

use std::collections::BTreeMap;

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::expand::Overrides;
use grmgen::pipeline;
use grmgen::source::{Diagnostic, Diagnostics, Note, Severity, Source};

use crate::{random, sugar};

fn errors(text: &str) -> Vec<Diagnostic> {
    let mut diagnostics = Diagnostics::default();
    pipeline::analyse(&Source::new("g.grm", text), &Overrides::default(), &mut diagnostics);
    diagnostics.sorted().into_iter().filter(|found| found.severity == Severity::Error).cloned().collect()
}

/// The grammar has a line for each declaration and each alternative. Also gives the kind of help.
fn follow(text: &str, help: &str) -> (String, &'static str) {
    let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
    let mut quoted: Vec<_> = help.split('`').skip(1).step_by(2).map(str::to_owned).collect();
    let separator = lines.iter().position(|line| line == "%%").unwrap();
    let line_of = |lines: &[String], words: &str| {
        let token = help.split(words).nth(1)?.split([' ', ',']).next()?;
        lines.iter().position(|line| line.contains(token))
    };
    if quoted[0].starts_with("%prec ") {
        let line = help.split("on line ").nth(1).unwrap().split(',').next().unwrap().parse::<usize>().unwrap() - 1;
        lines[line] = lines[line].replace(';', &format!("{} ;", quoted.remove(0)));
    }
    let kind = if quoted[0].starts_with("%parser") {
        lines[0].clone_from(&quoted[0]);
        "%parser"
    } else if quoted[0].starts_with("%inline") {
        for marked in quoted {
            let first = lines.iter().position(|line| line.starts_with(&marked["%inline ".len()..])).unwrap();
            lines[first].insert_str(0, "%inline ");
        }
        "%inline"
    } else if let Some(at) = line_of(&lines, "on the line of ") {
        lines[at] = lines[at].replace(&quoted[1], &quoted[0]);
        "associativity"
    } else {
        let kind = if quoted[0].starts_with("%expect") { "%expect" } else { "precedence" };
        let at = (line_of(&lines, "before that of "))
            .or(line_of(&lines, "after that of ").map(|at| at + 1))
            .unwrap_or(if help.contains("before the other") { 1 } else { separator });
        lines.splice(at..at, quoted);
        kind
    };
    (lines.join("\n"), kind)
}

/// A conflict as its message and the lines of the rules that it marks, which advice does not move.
fn name(text: &str, conflict: &Diagnostic) -> (String, Vec<usize>) {
    let labels = [&conflict.primary].into_iter().chain(&conflict.related);
    (conflict.message.clone(), labels.map(|label| text[label.span.start..].lines().count()).collect())
}

/// Short rules that start alike, and are told apart by what stands around them.
fn decided_late(random: &mut Rng) -> String {
    if random.u8(..4) == 0 {
        let [first, second] = [(); 2].map(|()| random::pick(random, &["'a'", "'b'"]));
        return format!("\n%%\ns : 'a' x 'c' | 'a' y 'd' | 'b' x 'd' | 'b' y 'c' ;\nx : {first};\ny : {second};\n");
    }
    let mut tokens =
        |count: usize| (0..count).map(|_| random::pick(random, &["'a' ", "'a' ", "'b' "])).collect::<String>();
    format!("\n%%\ns : x {}'c' ;\ns : y {}'d' ;\nx : {};\ny : {};\n", tokens(2), tokens(1), tokens(1), tokens(1))
}

#[test]
fn the_help_of_a_conflict_removes_it() {
    let (mut random, mut followed) = (Rng::with_seed(22), BTreeMap::new());
    for round in 0..400 {
        let kind = [ParserKind::Lalr, ParserKind::Lalr, ParserKind::Ll1, ParserKind::Slr][round % 4];
        let rules = match round % 5 {
            _ if round % 16 < 2 => decided_late(&mut random),
            0 => sugar::pair(&mut random, &|_| String::new()).sugared,
            other => random::grammar(&mut random, other > 2),
        };
        let text = format!("%parser {kind}{rules}");
        let before = errors(&text);
        for conflict in before.iter().take(2) {
            let helps =
                conflict.notes.iter().filter_map(|note| if let Note::Help(help) = note { Some(help) } else { None });
            assert!(helps.eq(conflict.fixes.iter().map(|fix| &fix.help)), "{text}{conflict:?}");
            for fix in &conflict.fixes {
                let source = Source::new("g.grm", &text);
                let (by_words, kind) = follow(&text, &fix.help);
                for changed in [by_words.as_str(), source.edited(&fix.edits).text()] {
                    let after = errors(changed);
                    let is_gone = after.iter().all(|other| name(changed, other) != name(&text, conflict));
                    assert!(
                        is_gone && after.iter().all(|other| other.message.contains("conflict on")),
                        "{text}\n{}\n{}\n{changed}",
                        conflict.message,
                        fix.help
                    );
                }
                *followed.entry(kind).or_insert(0) += 1;
            }
        }
    }
    let least = [("%expect", 20), ("%inline", 3), ("%parser", 3), ("associativity", 1), ("precedence", 40)];
    assert!(least.iter().all(|(kind, least)| followed.get(kind) >= Some(least)), "{followed:?}");
}
