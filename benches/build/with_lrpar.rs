//! lrpar's parsers.

use std::fs;
use std::path::Path;

use anyhow::{Result, anyhow};
use cfgrammar::yacc::{YaccKind, YaccOriginalActionKind};
use lrlex::DefaultLexerTypes;
use lrpar::{CTParserBuilder, RecoveryKind};

use crate::{WORKLOADS, read_watched};

pub fn workloads(out_dir: &Path) -> Result<()> {
    WORKLOADS
        .into_iter()
        .try_for_each(|name| from_text(out_dir, name, &read_watched(&format!("src/contestants/lrpar/{name}.y"))?))
}

pub fn from_text(out_dir: &Path, name: &str, grammar: &str) -> Result<()> {
    generate(out_dir, name, grammar, YaccKind::Grmtools, RecoveryKind::None)
}

pub fn recovery(out_dir: &Path) -> Result<()> {
    let no_actions = YaccKind::Original(YaccOriginalActionKind::NoAction);
    generate(out_dir, "lang", &read_watched("src/recovery/lang.y")?, no_actions, RecoveryKind::CPCTPlus)
}

fn generate(out_dir: &Path, name: &str, grammar: &str, kind: YaccKind, recovery: RecoveryKind) -> Result<()> {
    let source = out_dir.join(format!("{name}.y"));
    fs::write(&source, grammar)?;
    CTParserBuilder::<DefaultLexerTypes<u16>>::new()
        .yacckind(kind)
        .recoverer(recovery)
        .grammar_path(&source)
        .output_path(out_dir.join(format!("{name}.y.rs")))
        .build()
        .map_err(|error| anyhow!("{name}: {error}"))?;
    Ok(())
}
