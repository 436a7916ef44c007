//! LALRPOP's parsers.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow};

use crate::{WORKLOADS, read_watched};

pub fn workloads(out_dir: &Path) -> Result<()> {
    for workload in WORKLOADS {
        let source = format!("src/contestants/lalrpop/{workload}.lalrpop");
        let text = read_watched(&source)?;
        let (imports, grammar) =
            text.split_once("\ngrammar").with_context(|| format!("{source} has no `grammar` line"))?;

        // Only an attribute in the grammar can choose the back end, so each gets a copy.
        for back_end in ["table_driven", "recursive_ascent"] {
            generate(
                out_dir,
                &format!("{workload}_{back_end}"),
                &format!("{imports}\n#[{back_end}] grammar{grammar}"),
            )?;
        }
    }
    Ok(())
}

pub fn generate(out_dir: &Path, name: &str, grammar: &str) -> Result<()> {
    let path = out_dir.join(format!("{name}.lalrpop"));
    fs::write(&path, grammar)?;
    lalrpop::Configuration::new().set_out_dir(out_dir).process_file(&path).map_err(|error| anyhow!("{name}: {error}"))
}
