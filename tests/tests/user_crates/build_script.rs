//! What `process_root` and `Config::process` do under cargo.

use std::fs;

use crate::user_crate::UserCrate;

const PRINT_X: &str = "grmgen_runtime::include_parser!(x);\nfn main() { print!(\"{}\", x::parse(\"a\").unwrap()); }";

fn grammar(value: &str) -> String {
    format!("%%\ns -> u8 : 'a' {{ {value} }} ;\n")
}

#[test]
fn stale_output_is_never_used() {
    let user = UserCrate::new("stale", "2024");
    user.write("src/main.rs", PRINT_X).write("src/x.grm", &grammar("1"));
    assert_eq!(user.cargo("run").output(), "1");
    assert!(!user.cargo("build").stderr.contains("Compiling stale"), "nothing changed");

    user.write("src/x.grm", "%%\ns : nope ;\n");
    for _ in 0..2 {
        let report = user.cargo("build").failure();
        assert!(report.contains("error: `nope` is not defined") && report.contains("2 | s : nope ;"), "{report}");
    }
    user.write("src/x.grm", &grammar("2"));
    assert_eq!(user.cargo("run").output(), "2");

    fs::rename(user.path("src/x.grm"), user.path("src/y.grm")).unwrap();
    assert!(user.cargo("build").failure().contains("x.rs"));
}

#[test]
fn grammars_of_one_name_in_two_folders_give_two_parsers() {
    let user = UserCrate::new("folders", "2021");
    user.write("src/a/x.grm", &grammar("1")).write("src/b b/x.grm", &grammar("2")).write(
        "src/main.rs",
        r#"grmgen_runtime::include_parser!(a, "a/x.rs");
           grmgen_runtime::include_parser!(pub(crate) b, "b b/x.rs");
           fn main() { print!("{} {}", a::parse("a").unwrap(), b::parse("a").unwrap()); }"#,
    );
    assert_eq!(user.cargo("run").output(), "1 2");
}

#[test]
fn warnings_reach_cargo_whole_and_stay_text() {
    let user = UserCrate::new("warnings", "2024");
    let text = format!("%token T \"\\ncargo::rustc-cfg=injected\"\n{}unused : 'b' ;\n", grammar("1"));
    user.write("src/x.grm", &text).write("src/main.rs", PRINT_X);
    let run = user.cargo("build --verbose");
    assert!(run.succeeded && !run.stderr.contains("--cfg injected"), "{}", run.stderr);
    for line in ["warning: `unused` is unreachable", "--> src/x.grm:4:1", "4 | unused : 'b' ;"] {
        assert!(run.stderr.contains(line), "{}", run.stderr);
    }
}
