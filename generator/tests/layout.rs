//! The order and the names of a generated file, and which templates get which names.

use std::fs;

use grmgen::Config;

const LANG: &str = include_str!("../../examples/lang/src/lang.grm");

fn generate(config: &Config, grammar: &str) -> String {
    config.generate("lang.grm", grammar).unwrap().code().to_owned()
}

#[test]
fn the_interface_comes_first_and_the_tables_last() {
    let code = generate(&Config::new(), &format!("%tree\n{LANG}\n%%\nfn epilogue() {{}}"));
    let parts = [
        "pub fn parse",
        "pub enum Token",
        "pub fn tokenize",
        "pub enum NodeKind",
        "Statement::Let(",
        "fn epilogue",
        "__rt::machinery!",
        "__rt::Classify<Token<'input>> for",
        "enum __InitialLexeme",
        "struct __Engine",
        "mod __token",
        "\n// Tables: ",
        "__rt::keyword_slot(",
        "const __DFA",
        "const __TREE",
        "const __SPEC",
    ];
    let places = parts.map(|part| code.find(part).unwrap_or_else(|| panic!("no `{part}`")));
    assert!(places.is_sorted(), "{places:?}");
    assert!(!code[..code.find("\n// Tables: ").unwrap()].contains("Column::"));
}

#[test]
fn the_lexer_names_its_tokens_modes_and_bytes() {
    let code = generate(&Config::new(), LANG);
    for line in [
        "LESS_EQUAL = __token::LESS_EQUAL as isize",
        "text == \"while\" => __token::WHILE",
        "push: __rt::Some(__mode::STRING)",
        "(b'A'..=b'Z' | b'_' | b'a'..=b'z') => return __rt::Some((Self::NAME",
    ] {
        assert!(code.contains(line), "no `{line}`");
    }
}

#[test]
fn tokens_that_wish_for_one_name_each_get_their_own() {
    let code = generate(&Config::new(), r#"%token IF /x/ %% s : IF "if" "end" "error" '+' "plus" ;"#);
    let list = code.split("mod __token: u32 {").nth(1).unwrap().split('}').next().unwrap();
    let names = "END, ERROR, UNDEFINED, IF, IF2, END_TOKEN, ERROR_TOKEN, PLUS, PLUS2,";
    assert_eq!(list.split_whitespace().collect::<Vec<_>>().join(" "), names);
}

#[test]
fn a_keyword_costs_few_bytes_of_tables() {
    let size = |count: usize| {
        let mut random = fastrand::Rng::with_seed(1);
        let words = (0..count).map(|_| format!(" | \"{}\"", (0..8).map(|_| random.lowercase()).collect::<String>()));
        let code = generate(&Config::new(), &format!("%token N /[a-z]+/ %% s : N{} ;", words.collect::<String>()));
        code.find("const __SPEC").unwrap() - code.find("const __DFA").unwrap()
    };
    assert!(size(500) - size(100) < 400 * 30);
}

/// `header` names nothing, and `script` writes the lines of view 1, so a copy of it has to get the plain names.
#[test]
fn a_copy_of_a_built_in_template_changes_nothing() {
    let expected = generate(&Config::new(), LANG);
    for (name, text) in grmgen_templates::TEMPLATES.iter().filter(|(name, _)| *name != "script.rs.tera") {
        assert_eq!(text.contains("unstable"), *name != "header.rs.tera", "{name}");
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join(name), text).unwrap();
        assert!(generate(&Config::new().templates(folder.path()), LANG) == expected, "{name}");
    }
}

#[test]
fn a_template_of_view_1_gets_its_names() {
    let folder = tempfile::tempdir().unwrap();
    let stored = include_str!("../../tests/frozen/0.1/templates/scout.rs.tera");
    fs::write(folder.path().join("scout.rs.tera"), stored).unwrap();
    let code = generate(&Config::new().templates(folder.path()), LANG);
    assert!(code.contains("T3 = 3,") && code.contains("Self::T3") && !code.contains("__token"));
}
