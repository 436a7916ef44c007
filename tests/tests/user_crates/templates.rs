//! The user's own templates.

use crate::user_crate::UserCrate;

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
