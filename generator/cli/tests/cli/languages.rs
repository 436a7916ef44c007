//! `grmgen parse` on the grammars of real languages, as the examples have them.

use crate::program::Scratch;

const LUA: &str = include_str!("../../../../examples/lua/src/lua.grm");
const TOML: &str = include_str!("../../../../examples/toml/src/toml.grm");

/// Each kind of parser takes `valid`, and gives that message at that place for `invalid`.
fn assert_runs(grammar: &str, valid: &[u8], invalid: &[u8], message: &str, place: &str) {
    let scratch = Scratch::with("g.grm", grammar);
    scratch.write("valid", valid);
    scratch.write("invalid", invalid);
    for kind in ["lalr", "ll1", "descent"] {
        let run = scratch.run(&format!("parse g.grm valid --parser {kind}"));
        assert_eq!(run.stderr, "");
        run.output();
        let report = scratch.run(&format!("parse g.grm invalid --parser {kind}")).failure(1);
        assert!(report.contains(message) && report.contains(&format!("invalid:{place}\n")), "{report}");
    }
}

#[test]
fn lua() {
    let valid = b"#!lua\nlocal s = [==[\xff]]]==] --[[ a\nb ]] return s .. 0x.8p1 ^ -f '\\z\n'";
    assert_runs(LUA, valid, b"s = '\xff'\nn = 1..2", "malformed number", "2:5");
}

#[test]
fn toml() {
    let valid = b"1.5 = 1.5\n[[true]]\n2024-01-01 = [[2024-01-01], # a\n'''b''']\n";
    assert_runs(TOML, valid, b"a = 1\nb = 'c\n", "no closing quote", "2:5");
}
