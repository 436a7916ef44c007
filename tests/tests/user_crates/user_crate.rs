//! A crate in a scratch folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct UserCrate {
    folder: PathBuf,
}

/// What a command printed on both streams.
pub struct Run {
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn output(self) -> String {
        assert!(self.succeeded, "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn failure(self) -> String {
        assert!(!self.succeeded, "this should have failed:\n{}{}", self.stdout, self.stderr);
        self.stderr
    }
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// All these crates share one target folder, so that grmgen is built once.
fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("user-crates")
}

impl UserCrate {
    /// It has the usual build script, and no sources yet.
    pub fn new(name: &str, edition: &str) -> Self {
        let user = Self { folder: scratch().join(name) };
        fs::remove_dir_all(&user.folder).ok();
        let (runtime, generator) = (repository().join("runtime"), repository().join("generator"));
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = {edition:?}\n[workspace]\n[profile.dev]\ndebug = false\n\
             [dependencies]\ngrmgen-runtime.path = {runtime:?}\n[build-dependencies]\ngrmgen.path = {generator:?}\n"
        );
        user.write("Cargo.toml", &manifest);
        user.write("Cargo.lock", &fs::read_to_string(repository().join("Cargo.lock")).unwrap());
        user.write("build.rs", "fn main() {\n    grmgen::process_root().unwrap();\n}\n");
        user
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.folder.join(relative)
    }

    pub fn write(&self, relative: &str, text: &str) -> &Self {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self
    }

    pub fn cargo(&self, arguments: &str) -> Run {
        let output = Command::new(env!("CARGO"))
            .args(arguments.split(' '))
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", scratch().join("target"))
            .env("CARGO_NET_OFFLINE", "true")
            .env("CARGO_TERM_COLOR", "never")
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Run { succeeded: output.status.success(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}
