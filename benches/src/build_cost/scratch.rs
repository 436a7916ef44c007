//! A user's crate in a scratch folder. It goes through the measurements in the order of its methods,
//! so that each can use what the one before it compiled.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};
use tempfile::TempDir;

use super::tools::{Program, Tool};
use crate::process;

const SUPPORT: [(&str, &str); 5] = [
    (
        "Cargo.toml",
        "[package]\nname = 'support'\nedition = '2024'\n[dependencies]\nlogos = { version = '0.16', features = ['state_machine_codegen'] }\n",
    ),
    ("src/lib.rs", include_str!("crates/support.rs")),
    ("src/checksum.rs", include_str!("../checksum.rs")),
    ("src/token.rs", include_str!(concat!(env!("OUT_DIR"), "/sql_token.rs"))),
    ("src/workloads/sql/fold.rs", include_str!("../workloads/sql/fold.rs")),
];

pub struct UserCrate {
    tool: &'static Tool,
    folder: TempDir,
}

impl UserCrate {
    pub fn minimal(tool: &'static Tool) -> Result<Self> {
        let user = Self { tool, folder: TempDir::new()? };
        user.write_manifest(&format!("[build-dependencies]\n{}", tool.build_dependencies))?;
        // The versions that the other benchmarks use.
        user.write("Cargo.lock", include_str!("../../Cargo.lock"))?;
        user.write("build.rs", tool.build_script)?;
        user.write_program(&tool.minimal)?;
        process::output(&mut user.cargo("fetch"))?;
        Ok(user)
    }

    pub fn time_cold_build(&self) -> Result<Duration> {
        process::output(&mut self.cargo("clean"))?;
        Ok(process::cost(&mut self.cargo("build"))?.cpu)
    }

    /// Runs the build script that Cargo compiled, now on the large grammar.
    pub fn time_generator(&self) -> Result<Duration> {
        self.write_program(&self.tool.large)?;
        // A generator skips work if its output is current.
        self.write("generated/grammar.rs", "")?;
        fs::remove_file(self.path("generated/grammar.rs"))?;

        let mut script = Command::new(self.build_script()?);
        script.current_dir(&self.folder).env("CARGO_MANIFEST_DIR", self.folder.path());
        Ok(process::cost(script.env("OUT_DIR", self.path("generated")))?.cpu)
    }

    pub fn generated_source(&self) -> Result<String> {
        Ok(fs::read_to_string(self.path("generated/grammar.rs"))?)
    }

    /// Makes it a crate that only compiles the generated source, and builds what that depends on.
    pub fn prepare_rustc(&self, profile: &str) -> Result<()> {
        self.write_manifest("support = { path = 'support' }")?;
        for (path, text) in SUPPORT {
            self.write(&format!("support/{path}"), text)?;
        }
        self.write("build.rs", "fn main() {}")?;
        self.write("src/main.rs", "fn main() {}")?;
        process::output(self.cargo("build").args(["--profile", profile])).map(drop)
    }

    pub fn time_rustc(&self, profile: &str) -> Result<Duration> {
        self.write("src/main.rs", self.tool.large.main)?;
        Ok(process::cost(self.cargo("build").args(["--profile", profile]))?.cpu)
    }

    fn build_script(&self) -> Result<PathBuf> {
        let folders = fs::read_dir(self.path("target/debug/build"))?.flatten();
        let own = folders.filter(|folder| folder.file_name().to_string_lossy().starts_with("user-"));
        let mut scripts = own.map(|folder| folder.path().join("build-script-build"));
        scripts.find(|script| script.exists()).context("cannot find the compiled build script")
    }

    fn cargo(&self, subcommand: &str) -> Command {
        let mut cargo = process::cargo();
        // A compiler cache would make a cold build warm.
        cargo.arg(subcommand).current_dir(&self.folder).env("RUSTC_WRAPPER", "");
        // Incremental compilation would do the same to a later round.
        cargo.env("CARGO_INCREMENTAL", "0").env("CARGO_TARGET_DIR", self.path("target"));
        cargo
    }

    fn write_manifest(&self, rest: &str) -> Result<()> {
        let dependencies = self.tool.dependencies;
        let text = format!(
            "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[dependencies]\n{dependencies}\n{rest}\n"
        );
        self.write("Cargo.toml", &text.replace("REPOSITORY", &process::repository().to_string_lossy()))
    }

    fn write_program(&self, program: &Program) -> Result<()> {
        self.write(&format!("src/grammar.{}", self.tool.extension), program.grammar)?;
        self.write("src/main.rs", program.main)
    }

    fn write(&self, path: &str, text: &str) -> Result<()> {
        let path = self.path(path);
        path.parent().map(fs::create_dir_all).transpose()?;
        Ok(fs::write(path, text)?)
    }

    fn path(&self, path: &str) -> PathBuf {
        self.folder.path().join(path)
    }
}
