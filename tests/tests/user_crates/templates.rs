//! The user's own templates.

use std::fs;

use crate::user_crate::{UserCrate, repository};

#[test]
fn a_template_overrides_ours_and_editing_it_regenerates() {
    let user = UserCrate::new("templates", "2024");
    user.write("build.rs", "fn main() -> grmgen::Result<()> { grmgen::Config::new().templates(\"ours\").process() }");
    user.write("src/g.grm", "%%\ns -> u8 : 'a' { 1 } ;");
    user.write(
        "src/main.rs",
        "grmgen_runtime::include_parser!(g);\nfn main() { print!(\"{} {}\", g::ABOUT, g::parse(\"a\").unwrap()); }",
    );

    user.write("ours/header.rs.tera", "pub const ABOUT: &str = {{ source | literal }};");
    assert_eq!(user.cargo("run").output(), "g.grm 1");
    user.write("ours/header.rs.tera", "pub const ABOUT: &str = \"{{ version }} {% include \"more.tera\" %}\";");
    user.write("ours/more.tera", "{{ interface.entries[0].parser }}");
    assert_eq!(user.cargo("run").output(), "1 SParser 1");

    user.write("ours/more.tera", "\n{{ no_such_variable }}");
    assert!(user.cargo("build").failure().contains("more.tera:2"));
    user.write("ours/more.tera", "").write("ours/haeder.rs.tera", "");
    assert!(user.cargo("build").failure().contains("did you mean `header.rs.tera`?"));
}

/// What a grammar gives with this one template in place of ours.
fn generate(name: &str, template: &str, grammar: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(format!("{name}.rs.tera")), template).unwrap();
    let generated = grmgen::Config::new().templates(folder.path()).generate("g.grm", grammar);
    generated.map(|generated| generated.code().to_owned()).map_err(|error| error.to_string())
}

#[test]
fn a_loop_over_a_record_has_one_order() {
    let template = "// {% for name, _ in interface %}{{ name }} {% endfor %}";
    let first = generate("header", template, "%% s : 'a' ;").unwrap();
    assert!(first.starts_with("// entries params generics "), "{first}");
    assert!((0..5).all(|_| generate("header", template, "%% s : 'a' ;").unwrap() == first));
}

#[test]
fn a_stored_template_writes_glr_only_without_conflicts() {
    for name in ["engine", "tables", "lr"] {
        let stored =
            fs::read_to_string(repository().join(format!("tests/frozen/0.1/templates/{name}.rs.tera"))).unwrap();
        let error = generate(name, &stored, "%parser glr %% s : s s | 'a' ;").unwrap_err();
        assert!(error.contains("cannot write a grammar with conflicts under `%parser glr`"), "{error}");
        generate(name, &stored, "%parser glr %% s : s 'a' | 'a' ;").unwrap();
    }
}

#[test]
fn a_stored_template_that_cannot_write_a_feature_says_so() {
    let read = |path: String| fs::read_to_string(repository().join(path)).unwrap();
    let cases = [
        ("generics", "`%generics`", "actions direct engine interface lexer lr parser reductions tokens"),
        ("token_patterns", "a pattern after `=>`", "engine tokens"),
        ("bytes", "`%input bytes`", "engine interface parser"),
        ("scans", "`%scan`", "actions module parser"),
        ("scans", "a `%param` that the lexer's code can change", "engine"),
    ];
    for (grammar, feature, unfit) in cases {
        let grammar = read(format!("tests/grammars/{grammar}.grm"));
        for name in unfit.split(' ') {
            let error = generate(name, &read(format!("tests/frozen/0.1/templates/{name}.rs.tera")), &grammar);
            let error = error.unwrap_err();
            assert!(error.contains(&format!("`{name}.rs.tera` cannot write a grammar with {feature}")), "{error}");
            generate(name, &read(format!("templates/{name}.rs.tera")), &grammar).unwrap();
        }
        generate("header", &read("tests/frozen/0.1/templates/header.rs.tera".to_owned()), &grammar).unwrap();
    }
}
