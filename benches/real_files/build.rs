//! Generates each grammar under each kind of parser, and the grammars that differ from another in one way.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Result, ensure};
use grmgen::{Config, ParserKind};

fn read(path: &str) -> Result<String> {
    println!("cargo::rerun-if-changed={path}");
    Ok(fs::read_to_string(path)?)
}

fn replaced(grammar: &str, old: &str, new: &str) -> Result<String> {
    ensure!(grammar.contains(old), "the grammar has no `{old}`");
    Ok(grammar.replacen(old, new, 1))
}

fn main() -> Result<()> {
    let (check, left) = (read("src/json/check.grm")?, read("src/cliffs/left.grm")?);
    let lua = read("../../examples/lua/src/lua.grm")?;
    let with_comments = |block: &str| format!("%skip /\\/\\/[^\\n]*/\n%skip {block}\n{left}");
    let grammars = [
        ("json_value", read("src/json/value.grm")?),
        ("lua_undeclared", replaced(&lua, "%define actions.pure", "")?),
        ("lua_ast", lua),
        ("more_keywords", replaced(&check, r#""null""#, r#""null" | "NaN""#)?),
        ("long_keyword", replaced(&check, r#""null""#, r#""undefined_value""#)?),
        ("levels", read("src/cliffs/levels.grm")?),
        ("comments", with_comments(r"/\/\*([^*]|\*+[^*\/])*\*+\//")),
        ("comments_until", with_comments(r#"/\/\*/ %until "*/""#)),
        ("json_check", check),
        ("left", left),
    ];
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    for (name, text) in grammars {
        for kind in [ParserKind::Lalr, ParserKind::Ll1, ParserKind::Descent] {
            let parser = Config::new().parser(kind).generate(&format!("{name}.grm"), &text)?;
            fs::write(out_dir.join(format!("{name}_{kind}.rs")), parser.code())?;
        }
    }
    Ok(())
}
