//! grmgen's parsers.

use std::fs;
use std::path::Path;

use anyhow::Result;
use grmgen::{Config, ParserKind};

use crate::read_watched;

pub fn workloads(out_dir: &Path) -> Result<()> {
    for kind in [ParserKind::Lalr, ParserKind::Ll1, ParserKind::Descent] {
        let folder = out_dir.join(kind.to_string());
        Config::new().source_dir("src/contestants/grmgen").parser(kind).out_dir(folder).process()?;
    }
    Ok(())
}

pub fn glr(out_dir: &Path) -> Result<()> {
    const EXPRESSIONS: &str = "src/contestants/grmgen/expr_fold.grm";
    let (config, folder) = (|| Config::new().parser(ParserKind::Glr), out_dir.join("glr"));
    config().source_dir("src/glr").out_dir(&folder).process()?;
    let text = read_watched(EXPRESSIONS)?;
    let conflict = "operand : '@' one '@' '!' { 0 } | '@' other '@' '?' { 0 } ;\none : '@' ;\nother : '@' ;\n";
    for (name, text) in [("expr_with_conflict", format!("{text}{conflict}")), ("expr_fold", text)] {
        fs::write(folder.join(format!("{name}.rs")), config().generate(EXPRESSIONS, &text)?.code())?;
    }
    Ok(())
}

/// The example language, under each kind of recovery.
pub fn recovery(out_dir: &Path) -> Result<()> {
    let grammar = read_watched("../examples/lang/src/lang.grm")?;
    for kind in [ParserKind::Lalr, ParserKind::Ll1] {
        for recovery in ["repair", "panic"] {
            let text = format!("%recovery {recovery}\n{grammar}");
            let parser = Config::new().parser(kind).generate("lang.grm", &text)?;
            fs::write(out_dir.join(format!("{kind}_{recovery}.rs")), parser.code())?;
        }
    }
    Ok(())
}
