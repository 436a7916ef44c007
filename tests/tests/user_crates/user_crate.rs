//! A crate in a scratch folder.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

/// The workspace's, or else cargo would build the dependencies again.
const PROFILE: &str = "[profile.dev]\ndebug = false\n";

pub struct UserCrate {
    folder: PathBuf,
    edition: String,
}

/// What a command printed on both streams.
pub struct Run {
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self { succeeded: output.status.success(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }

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

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("user-crates")
}

/// Each library's name and file, as cargo builds it for a user, without the features that the workspace turns on.
static LIBRARIES: LazyLock<[(&str, PathBuf); 2]> = LazyLock::new(|| {
    let user = UserCrate::new("runtime-only", "2024");
    let messages =
        user.write("build.rs", "fn main() {}").write("src/lib.rs", "").cargo("build --message-format json").output();
    ["grmgen_runtime", "grmgen"].map(|name| {
        let mut messages = messages.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        let artifact = messages.find(|message| message["target"]["name"] == name).unwrap();
        (name, PathBuf::from(artifact["filenames"][0].as_str().unwrap()))
    })
});

impl UserCrate {
    /// It has the usual build script, and no sources yet.
    pub fn new(name: &str, edition: &str) -> Self {
        let user = Self { folder: scratch().join(name), edition: edition.to_owned() };
        fs::remove_dir_all(&user.folder).ok();
        let (runtime, generator) = (repository().join("runtime"), repository().join("generator"));
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = {edition:?}\n[workspace]\n{PROFILE}\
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

    /// Only one such command runs at a time, as all share their builds with each other and with the workspace.
    pub fn cargo(&self, arguments: &str) -> Run {
        Run::of(
            Command::new(env!("CARGO"))
                .args(arguments.split(' '))
                .current_dir(&self.folder)
                .env("CARGO_BUILD_BUILD_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap())
                .env("CARGO_TARGET_DIR", scratch().join("target"))
                .env("CARGO_INCREMENTAL", "0")
                .env("CARGO_NET_OFFLINE", "true")
                .env("CARGO_TERM_COLOR", "never"),
        )
    }

    /// Compiles `src/main.rs` with rustc alone, and runs it. No build script runs, and no other test has to wait.
    #[track_caller]
    pub fn compile_and_run(&self) -> Run {
        let program = self.path(&format!("main{EXE_SUFFIX}"));
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.current_dir(&self.folder).args(["src/main.rs", "--edition", &self.edition, "-o"]).arg(&program);
        for (name, file) in &*LIBRARIES {
            rustc.arg(format!("--extern={name}={}", file.display()));
            rustc.arg(format!("-Ldependency={}", file.parent().unwrap().display()));
        }
        Run::of(&mut rustc).output();
        Run::of(Command::new(program).current_dir(&self.folder))
    }
}
