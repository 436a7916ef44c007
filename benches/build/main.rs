//! Generates each grammar with each back end of its generator.

mod sql;
mod with_grmgen;
mod with_lalrpop;
mod with_lrpar;

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result};

const WORKLOADS: [&str; 2] = ["json", "expr"];

fn main() -> Result<()> {
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").context("OUT_DIR is not set")?);
    sql::generate(&out_dir)?;
    with_grmgen::workloads(&out_dir)?;
    with_grmgen::recovery(&out_dir)?;
    with_grmgen::glr(&out_dir)?;
    with_lalrpop::workloads(&out_dir)?;
    with_lrpar::workloads(&out_dir)?;
    with_lrpar::recovery(&out_dir)
}

fn read_watched(path: &str) -> Result<String> {
    println!("cargo::rerun-if-changed={path}");
    fs::read_to_string(path).with_context(|| format!("cannot read {path}"))
}
