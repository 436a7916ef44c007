//! What rustc, clippy and rustfmt say of generated code.

use std::fs;

use crate::user_crate::{UserCrate, repository};

const LIBRARY: &str = "grmgen_runtime::include_parser!(pub g);";

#[test]
fn rustc_shows_the_grammars_file_and_line() {
    let user = UserCrate::new("mistakes", "2024");
    user.write("src/lib.rs", LIBRARY);
    user.write(
        "src/g.grm",
        "%%\ns -> u8\n  : 'a' {\n      let one: u8 = \"1\";\n      one\n    }\n  | 'b' { 2.0 } ;\n",
    );
    let report = user.cargo("check").failure();
    assert!(report.contains("let one: u8 = \"1\"; // g.grm:4") && report.contains("{ 2.0 } // g.grm:7"), "{report}");

    user.write("src/g.grm", "%%\ns -> u8 : t ;\nt -> i8 : 'a' { let spare = 1; 1 } ;\n");
    assert!(user.cargo("check").failure().contains("// g.grm:2"));

    user.write("src/g.grm", "%%\ns -> u8 : 'a' { let spare = 1; 1 } ;\n");
    let run = user.cargo("check");
    assert!(run.succeeded && run.stderr.contains("unused variable: `spare`"), "{}", run.stderr);
}

#[test]
fn a_variant_that_does_not_exist_is_a_compile_error() {
    let user = UserCrate::new("variant", "2024");
    user.write("src/lib.rs", &format!("{LIBRARY}\npub enum T {{ Number, Other }}"));
    user.write("src/g.grm", "%token-type <crate::T>\n%token N => Nmber\n%%\ns : N ;\n");
    let report = user.cargo("check").failure();
    assert!(report.contains("no variant named `Nmber`") && report.contains("// g.grm:2"), "{report}");
}

#[test]
fn it_works_without_the_standard_library() {
    let user = UserCrate::new("bare", "2024");
    // A second panic handler would not compile if anything had brought in `std`.
    let library = "#![no_std]\n#[panic_handler]\nfn halt(_: &core::panic::PanicInfo) -> ! { loop {} }\n";
    user.write("src/lib.rs", &format!("{library}{LIBRARY}"));
    user.write(
        "src/g.grm",
        "%tree\n%debug\n%token <u8> N /[0-9]+/ { $text.parse()? }\n%%\ns -> usize : list<N, ','> { $1.len() } ;",
    );
    user.cargo("check").output();
}

/// Every example's grammar under every kind of parser, with the example's own code left unlinted.
#[test]
fn examples_are_clean_under_pedantic_clippy_in_both_editions() {
    let example = |path: &str| fs::read_to_string(repository().join("examples").join(path)).unwrap();
    let own_lexer = example("own-lexer/src/main.rs");
    let own_lexer = &own_lexer[own_lexer.find("#[derive(Debug, Logos)]").unwrap()..own_lexer.find("fn main").unwrap()];
    let own_lexer =
        own_lexer.replace("enum ", "pub enum ").replace("#[logos(", "#[logos(crate = grmgen_runtime::logos, ");
    let grammars =
        ["calc/src/calc", "checked-in/src/duration", "json/src/json", "lang/src/lang", "own-lexer/src/settings"];
    for edition in ["2021", "2024"] {
        let user = UserCrate::new(&format!("lints{edition}"), edition);
        let mut library = String::from("#![forbid(unsafe_code)]\nuse own::{Setting, Token};\n");
        for module in ["ast", "own", "value"] {
            library += &format!("#[allow(clippy::pedantic)]\npub mod {module};\n");
        }
        user.write("src/ast.rs", &example("lang/src/ast.rs")).write("src/value.rs", &example("json/src/value.rs"));
        user.write("src/own.rs", &format!("use grmgen_runtime::logos::{{FilterResult, Lexer, Logos}};\n{own_lexer}"));
        for (path, kind) in grammars.into_iter().flat_map(|path| ["lalr", "ll1", "descent"].map(|kind| (path, kind))) {
            let name = format!("{}_{kind}", path.rsplit('/').next().unwrap());
            let grammar = example(&format!("{path}.grm")).replace("\n%parser ll1", "");
            user.write(&format!("src/{name}.grm"), &format!("%parser {kind}\n{grammar}"));
            library +=
                &format!("grmgen_runtime::include_parser!({}{name});\n", if kind == "lalr" { "pub " } else { "" });
        }
        user.write("src/lib.rs", &library).cargo("clippy -- -D warnings -D clippy::pedantic").output();
    }
}

#[test]
fn rustfmt_leaves_a_checked_in_parser_alone() {
    let user = UserCrate::new("formatted", "2021");
    let grammar = "%{\n  use   std::cmp::max;\n%}\n%%\ns -> u8 : 'a' {max(1,\n2)} ;\n%%\nfn   odd( ) {}";
    let code = grmgen::Config::new().generate("g.grm", grammar).unwrap();
    user.write("src/lib.rs", "mod g;\n").write("src/g.rs", code.code()).cargo("fmt --check").output();
}

#[test]
fn many_start_symbols_add_little_code() {
    let rules: String = (0..20)
        .map(|level| {
            format!("e{level} -> u8 : e{level} 'a' {{ $1 }} | '(' e{} ')' | 'n' {{ 0 }} ;\n", (level + 1) % 20)
        })
        .collect();
    let rules: String =
        rules.lines().enumerate().map(|(level, rule)| rule.replace("'a'", &format!("\"o{level}\""))).collect();
    let size = |starts: usize| {
        let names: Vec<_> = (0..starts).map(|level| format!("e{level}")).collect();
        grmgen::Config::new()
            .generate("g.grm", &format!("%start {}\n%%\n{rules}", names.join(" ")))
            .unwrap()
            .code()
            .len()
    };
    assert!(size(20) < size(1) * 3 / 2, "{} against {}", size(20), size(1));
}

#[test]
fn tables_with_wide_cells_compile_and_run() {
    let user = UserCrate::new("wide", "2024");
    let words: Vec<_> = (0..300).map(|number| format!("\"w{number}\" {{ {number} }}")).collect();
    let rules = format!("%%\ns -> u32 : {} w ;\nw -> u32 : {} ;", "'.' ".repeat(66_000), words.join(" | "));
    let mut program = String::new();
    for kind in ["lalr", "ll1"] {
        user.write(&format!("src/{kind}.grm"), &format!("%parser {kind}\n{rules}"));
        program += &format!(
            "grmgen_runtime::include_parser!({kind});\n\
             print!(\"{{:?}} \", [66_000, 65_999].map(|dots| {kind}::parse(&(\".\".repeat(dots) + \"w299\")).ok()));\n"
        );
    }
    let output = user.write("src/main.rs", &format!("fn main() {{\n{program}}}")).cargo("run").output();
    assert_eq!(output, "[Some(299), None] [Some(299), None] ");
}

#[test]
fn code_from_a_later_generator_gets_one_clear_error() {
    let user = UserCrate::new("too-new", "2024");
    let code = grmgen::Config::new().generate("g.grm", "%%\ns : 'a' ;").unwrap();
    let later = code.code().replace("interface 2;", "interface 999;").replace("::v1 ", "::v999 ");
    let report = user.write("src/lib.rs", "pub mod g;\n").write("src/g.rs", &later).cargo("check").failure();
    assert!(report.contains("cargo update grmgen-runtime") && report.contains("due to 1 previous error"), "{report}");
}

#[test]
fn a_keyword_names_a_module_and_the_runtime_is_renamed_in_edition_2021() {
    let user = UserCrate::new("renamed", "2021");
    let manifest = fs::read_to_string(user.path("Cargo.toml")).unwrap();
    user.write("Cargo.toml", &manifest.replace("grmgen-runtime.path", "rt.package = \"grmgen-runtime\"\nrt.path"));
    user.write(
        "src/type.grm",
        "%generics <T: From<u8>>\n%param { r#input: impl Fn(T) -> T }\n%%\ns -> T : 'a' { input(1.into()) } ;",
    );
    user.write(
        "src/main.rs",
        "#![deny(warnings)]\nextern crate rt as grmgen_runtime;\nrt::include_parser!(r#type);\n\
         fn main() { print!(\"{}\", r#type::parse(\"a\", |one: f64| one / 2.0).unwrap()); }",
    );
    assert_eq!(user.cargo("run").output(), "0.5");
}
