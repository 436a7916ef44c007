//! Runs a [`Config`] on files, and talks to cargo.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::base::{CollectVec, ConcatMap, HashSet, PushAll, SortedMap};
use crate::config::Config;
use crate::error::{Error, Result};
use crate::files;
use crate::source::{Diagnostics, FileId, Source};
use crate::syntax::rust::is_keyword;
use crate::syntax::{self, DeclarationKind};

/// Lists what was generated in `OUT_DIR`: a line with each output, then one with its grammar.
const LEDGER: &str = ".grmgen-outputs";

/// Grammars by the path of their output, relative to the output folder.
type Jobs = SortedMap<PathBuf, PathBuf>;

/// Generates a parser for each `src/**/*.grm`, at the same relative path, as `.rs`, in `OUT_DIR`.
///
/// # Errors
/// As [`Config::process`].
pub fn process_root() -> Result<()> {
    Config::new().process()
}

impl Config {
    /// Generates every parser, and writes those that changed. In a build script it also tells cargo
    /// which files to watch, and shows warnings through it.
    ///
    /// # Errors
    /// Every fault of every grammar, in which case nothing is written; or a failure to read or write.
    pub fn process(&self) -> Result<()> {
        process(self)
    }
}

fn process(config: &Config) -> Result<()> {
    // Tests have `OUT_DIR` too, but only build scripts have `TARGET`.
    let cargo_out_dir = env::var_os("OUT_DIR").filter(|_| env::var_os("TARGET").is_some()).map(PathBuf::from);
    let cargo = Cargo { is_listening: cargo_out_dir.is_some() };
    let by_default = [PathBuf::from("src")];
    let source_dirs =
        if config.grammars.is_empty() && config.source_dirs.is_empty() { &by_default[..] } else { &config.source_dirs };
    // Watch these before anything can fail, so that cargo runs the script again once the fault is fixed.
    source_dirs.iter().chain(&config.grammars).chain(&config.templates).for_each(|path| cargo.watch(path));

    let out_dir = config.out_dir.clone().or(env::var_os("OUT_DIR").map(PathBuf::from));
    let out_dir = out_dir.ok_or_else(|| {
        Error::new("`OUT_DIR` is not set: call this from a build script, or choose a folder with `out_dir`")
    })?;
    let mut jobs = jobs(source_dirs, &config.grammars)?;
    if jobs.is_empty() {
        cargo.warn(&format!("there is no `.grm` file below `{}`", source_dirs[0].display()));
    }
    let templates = config.read_templates()?;
    let (mut sources, mut fragments) = (Vec::new(), Vec::new());
    for (output, grammar) in &jobs {
        cargo.watch(grammar);
        let mut disk = files::Disk::default();
        sources.push((output.clone(), disk.read_grammar(grammar)));
        disk.requested.iter().filter(|&path| path != grammar).for_each(|path| cargo.watch(path));
    }
    let included = included_files(sources.iter().filter_map(|(_, source)| source.as_ref().ok()));
    let (mut outputs, mut failures) = (Vec::new(), Vec::new());
    for (relative, source) in sources {
        if source.as_ref().is_ok_and(|source| is_fragment(source, &included)) {
            jobs.remove(&relative);
            fragments.push(relative);
            continue;
        }
        let output = out_dir.join(relative);
        match source.and_then(|source| {
            files::check_outside(&source, &output)?;
            config.generate_from(&source, &templates)
        }) {
            Ok(generated) => {
                cargo.warn(generated.warnings().trim_end());
                outputs.push((output, generated));
            }
            Err(failure) => failures.push(failure.to_string()),
        }
    }
    if !failures.is_empty() {
        return Err(Error::new(failures.join("\n\n")));
    }
    outputs.iter().try_for_each(|(path, generated)| files::write(path, generated.code()))?;
    if cargo_out_dir.is_some_and(|cargo_out_dir| out_dir.starts_with(cargo_out_dir)) {
        // `include_parser!(r#type)` looks for `r#type.rs`.
        for ((output, grammar), (_, generated)) in jobs.clone().into_entries().into_iter().zip(&outputs) {
            if let Some(keyword) =
                output.to_str().and_then(|name| name.strip_suffix(".rs")).filter(|stem| is_keyword(stem))
            {
                let raw = PathBuf::from(format!("r#{keyword}.rs"));
                files::write(&out_dir.join(&raw), generated.code())?;
                jobs.insert(raw, grammar);
            }
        }
        remove_stale_outputs(&out_dir, jobs, &fragments)?;
    }
    Ok(())
}

/// The real paths of the files that these grammars include.
fn included_files<'a>(sources: impl Iterator<Item = &'a Source>) -> HashSet<PathBuf> {
    sources.concat_map(|source| &source.files()[1..]).filter_map(|file| fs::canonicalize(&file.path).ok()).collect()
}

/// Whether this is only a part of other grammars: it is included, and has no `%start` of its own.
fn is_fragment(source: &Source, included: &HashSet<PathBuf>) -> bool {
    if !fs::canonicalize(source.path()).is_ok_and(|path| included.contains(&path)) {
        return false;
    }
    let (file, own) = (syntax::read(source, &mut Diagnostics::default()), source.file(FileId::ROOT).span);
    let has_start = (file.declarations.iter())
        .any(|declaration| matches!(declaration.kind, DeclarationKind::Start(_)) && declaration.span.end <= own.end);
    // The files of a cycle all include each other, so its error would be lost if they were skipped.
    !has_start && !file.lacks_include
}

fn jobs(source_dirs: &[PathBuf], grammars: &[PathBuf]) -> Result<Jobs> {
    let mut found: Vec<_> =
        grammars.iter().map(|path| (PathBuf::from(path.file_name().unwrap_or_default()), path.clone())).collect_vec();
    for folder in source_dirs {
        found.push_all(
            files::find(folder, "grm")?.into_iter().map(|relative| (relative.clone(), folder.join(relative))),
        );
    }
    let mut jobs = Jobs::default();
    for (relative, grammar) in found {
        let output = relative.with_extension("rs");
        if let Some(other) = jobs.insert(output.clone(), grammar.clone()).filter(|other| *other != grammar) {
            return Err(Error::new(format!(
                "both `{}` and `{}` would become `{}`",
                other.display(),
                grammar.display(),
                output.display()
            )));
        }
    }
    Ok(jobs)
}

/// Cargo never cleans `OUT_DIR`, so the parser of a grammar that is gone could still be included.
/// Those of grammars that still exist stay, as another call in the same script may have made them.
fn remove_stale_outputs(out_dir: &Path, mut jobs: Jobs, fragments: &[PathBuf]) -> Result<()> {
    let ledger = out_dir.join(LEDGER);
    let old = fs::read_to_string(&ledger).unwrap_or_default();
    for [output, grammar] in old.lines().map(Path::new).collect_vec().as_chunks().0 {
        if grammar.exists() && !fragments.iter().any(|fragment| fragment == output) {
            jobs.get_or_insert(output.into(), grammar.into());
        } else if !jobs.contains_key(*output) {
            fs::remove_file(out_dir.join(output)).ok();
        }
    }
    let lines =
        jobs.iter().filter_map(|(output, grammar)| Some(format!("{}\n{}\n", one_line(output)?, one_line(grammar)?)));
    files::write(&ledger, &lines.collect::<String>())
}

fn one_line(path: &Path) -> Option<&str> {
    path.to_str().filter(|text| !text.contains(['\n', '\r']))
}

/// Cargo takes any printed line as an instruction, so paths and messages must never start a line of their own.
struct Cargo {
    is_listening: bool,
}

impl Cargo {
    /// A path that cannot be printed is watched through the nearest folder that can.
    fn watch(&self, path: &Path) {
        if self.is_listening {
            println!(
                "cargo::rerun-if-changed={}",
                path.ancestors().find_map(one_line).filter(|text| !text.is_empty()).unwrap_or(".")
            );
        }
    }

    fn warn(&self, text: &str) {
        for line in text.lines() {
            if self.is_listening { println!("cargo::warning={line}") } else { eprintln!("{line}") }
        }
    }
}
