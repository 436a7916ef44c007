//! The inputs.

use std::path::PathBuf;

use anyhow::{Context, Result};

pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl File {
    pub fn text(&self) -> Result<&str> {
        str::from_utf8(&self.bytes).with_context(|| format!("{} is not UTF-8", self.name))
    }
}

pub fn read(paths: &[PathBuf]) -> Result<Vec<File>> {
    let read_one = |path: &PathBuf| {
        let name = path.display().to_string();
        Ok(File { bytes: std::fs::read(path).with_context(|| format!("cannot read {name}"))?, name })
    };
    paths.iter().map(read_one).collect()
}
