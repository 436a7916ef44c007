//! lrpar's parsers.

use std::path::Path;

use anyhow::{Result, anyhow};
use cfgrammar::yacc::{YaccKind, YaccOriginalActionKind};
use lrlex::DefaultLexerTypes;
use lrpar::{CTParserBuilder, RecoveryKind};

use crate::WORKLOADS;

pub fn workloads(out_dir: &Path) -> Result<()> {
    WORKLOADS
        .into_iter()
        .try_for_each(|name| generate(out_dir, "src/contestants/lrpar", name, YaccKind::Grmtools, RecoveryKind::None))
}

pub fn recovery(out_dir: &Path) -> Result<()> {
    let no_actions = YaccKind::Original(YaccOriginalActionKind::NoAction);
    generate(out_dir, "src/recovery", "lang", no_actions, RecoveryKind::CPCTPlus)
}

fn generate(out_dir: &Path, folder: &str, name: &str, kind: YaccKind, recovery: RecoveryKind) -> Result<()> {
    let source = format!("{folder}/{name}.y");
    println!("cargo::rerun-if-changed={source}");
    CTParserBuilder::<DefaultLexerTypes<u16>>::new()
        .yacckind(kind)
        .recoverer(recovery)
        .grammar_path(&source)
        .output_path(out_dir.join(format!("{name}.y.rs")))
        .build()
        .map_err(|error| anyhow!("{source}: {error}"))?;
    Ok(())
}
