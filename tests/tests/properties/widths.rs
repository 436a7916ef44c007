//! Tables on both sides of the sizes at which their cells grow from one byte to two, and to four.

use grmgen::ParserKind;
use grmgen::grammar::{Grammar, RuleId, TokenId};
use grmgen_cli::run::tables::load;

use crate::{random, tables};

/// An LL instruction holds four times a number, and an LR action a state plus a rule, so widths
/// change at a half and a quarter of 256 and 65,536 too.
fn sizes() -> impl Iterator<Item = usize> {
    (56..=260).chain([16_390, 65_530, 65_540])
}

fn token(grammar: &Grammar, name: &str) -> TokenId {
    grammar.tokens.entries().find(|(_, token)| token.name == name).unwrap().0
}

#[test]
fn many_states() {
    for (size, kind) in sizes().flat_map(|size| [ParserKind::Lalr, ParserKind::Ll1].map(|kind| (size, kind))) {
        let analysis = random::analyse(&format!("%token A B\n%%\ns : {} B ;", "A ".repeat(size)), kind).unwrap();
        let (grammar, loaded) = (&analysis.grammar, load(&analysis, &|_| false).unwrap());
        let run = |count| {
            tables::run(grammar, &loaded, &[vec![token(grammar, "A"); count], vec![token(grammar, "B")]].concat())
        };
        assert_eq!(run(size).unwrap().len(), 1);
        assert_eq!(run(size - 1).unwrap_err().span().start, size - 1);
        assert_eq!(run(size + 1).unwrap_err().expected(), ["B"]);
    }
}

#[test]
fn many_rules_and_tokens() {
    for (size, kind) in sizes().flat_map(|size| [ParserKind::Lalr, ParserKind::Ll1].map(|kind| (size, kind))) {
        let names: Vec<_> = (0..size).map(|number| format!("T{number}")).collect();
        let analysis =
            random::analyse(&format!("%token {}\n%%\ns : {} ;", names.join(" "), names.join(" | ")), kind).unwrap();
        let (grammar, loaded) = (&analysis.grammar, load(&analysis, &|_| false).unwrap());
        for name in names.iter().rev().take(16).chain(&names[..2]) {
            let reduced: Vec<RuleId> = tables::run(grammar, &loaded, &[token(grammar, name)]).unwrap();
            let bodies: Vec<_> = reduced.iter().map(|&rule| grammar.names(&grammar.rules[rule].rhs)).collect();
            assert_eq!(bodies, [name.as_str()], "of {size} under {kind}");
        }
    }
}
