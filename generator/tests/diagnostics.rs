//! Each grammar in `diagnostics/` must give the messages in the `.txt` file beside it.
//!
//! After a deliberate change, run with `UPDATE_EXPECTED=1` and read the diff.

use std::fs;
use std::path::Path;

#[test]
fn messages_are_as_expected() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/diagnostics");
    let mut checked = 0;
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "txt") {
            continue;
        }
        let name = path.file_name().unwrap().to_str().unwrap();
        let found = match grmgen::Config::new().generate(name, &fs::read_to_string(&path).unwrap()) {
            Ok(generated) => format!("{}\n", generated.warnings().trim_end()),
            Err(error) => format!("{error}\n"),
        };
        if std::env::var_os("UPDATE_EXPECTED").is_some() {
            fs::write(path.with_extension("txt"), &found).unwrap();
        }
        let expected = fs::read_to_string(path.with_extension("txt")).unwrap().replace("\r\n", "\n");
        assert!(found == expected, "{name} now gives:\n{found}");
        checked += 1;
    }
    assert!(checked > 0);
}

#[test]
fn too_large_a_lexer_is_blamed_on_its_literals_or_on_a_pattern() {
    let message = |grammar: &str| grmgen::Config::new().generate("g.grm", grammar).unwrap_err().to_string();
    let literals: String = (0..600).map(|number| format!("\n| \"{number}{}\"", "x".repeat(1000))).collect();
    let found = message(&format!("%token N /[a-z]+/ %% s : N {literals} ;"));
    assert!(found.contains("too many literal tokens") && found.contains("g.grm:601:"), "{found}");
    let found = message("%token N /(a{1000}){1000}/\n%% s : N 'b' ;");
    assert!(found.contains("counted repetitions") && found.contains("g.grm:1:"), "{found}");
}

#[test]
fn look_aheads_and_named_patterns_count_toward_the_limits() {
    let message = |grammar: &str| grmgen::Config::new().generate("g.grm", grammar).unwrap_err().to_string();
    let found = message("%token N /n(?=(a{1000}){1000})/\n%token M /m/\n%% s : N M ;");
    assert!(found.contains("automaton is too large") && found.contains("g.grm:1:"), "{found}");
    let doubling: String = (1..60).map(|to| format!("%pattern P{to} /{{P{0}}}{{P{0}}}/\n", to - 1)).collect();
    let found = message(&format!("%pattern P0 /a/\n{doubling}%token N /{{P59}}/ %% s : N ;"));
    assert_eq!(found.matches("named patterns grow").count(), 1, "{found}");
    let chain: String = (0..10_000).map(|from| format!("%pattern P{from} /{{P{}}}/\n", from + 1)).collect();
    assert!(message(&format!("{chain}%pattern P10000 /a/ %token N /{{P0}}/ %% s : N ;")).contains("nested more than"));
}
