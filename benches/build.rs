//! Generates each grammar with each back end of its generator.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result, anyhow};

const WORKLOADS: [&str; 2] = ["json", "expr"];
const BACK_ENDS: [&str; 2] = ["table_driven", "recursive_ascent"];

fn main() -> Result<()> {
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").context("OUT_DIR is not set")?);
    for kind in [grmgen::ParserKind::Lalr, grmgen::ParserKind::Ll1, grmgen::ParserKind::Descent] {
        grmgen::Config::new()
            .source_dir("src/contestants/grmgen")
            .parser(kind)
            .out_dir(out_dir.join(kind.to_string()))
            .process()?;
    }
    for workload in WORKLOADS {
        let source = format!("src/contestants/lalrpop/{workload}.lalrpop");
        println!("cargo::rerun-if-changed={source}");
        let text = fs::read_to_string(&source).with_context(|| format!("cannot read {source}"))?;
        let (imports, grammar) =
            text.split_once("\ngrammar").with_context(|| format!("{source} has no `grammar` line"))?;

        // Only an attribute in the grammar can choose the back end, so each gets a copy.
        for back_end in BACK_ENDS {
            let copy = out_dir.join(format!("{workload}_{back_end}.lalrpop"));
            fs::write(&copy, format!("{imports}\n#[{back_end}] grammar{grammar}"))?;
            lalrpop::Configuration::new()
                .set_out_dir(&out_dir)
                .process_file(&copy)
                .map_err(|error| anyhow!("{source}: {error}"))?;
        }
    }
    Ok(())
}
