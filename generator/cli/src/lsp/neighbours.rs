//! Finds the grammars on disk that might include a file.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use grmgen::files::Disk;
use grmgen::syntax::{Dialect, Loader};

/// How far above the file's own folder the search goes.
const LEVELS_UP: usize = 2;
/// Entries of folders that are looked at, nearest first.
const MOST_ENTRIES: usize = 2_000;
/// Each grammar that is found is read again after every edit.
const MOST_FOUND: usize = 64;
/// What marks the top of a project, which the search does not leave.
const TOP_MARKS: [&str; 2] = ["Cargo.toml", ".git"];
const BUILD_FOLDERS: [&str; 2] = ["target", "node_modules"];

/// The grammars near `file` that have an `%include`. `tops` are the editor's folders.
pub fn find(file: &Path, tops: &[PathBuf]) -> Vec<PathBuf> {
    let (mut found, mut entries_left, mut searched) = (Vec::new(), MOST_ENTRIES, file);
    for around in file.ancestors().skip(1).take(1 + LEVELS_UP).filter(|folder| folder.is_absolute()) {
        let mut pending = VecDeque::from([around.to_owned()]);
        while let Some(folder) = pending.pop_front().filter(|_| entries_left > 0) {
            let mut entries: Vec<_> = fs::read_dir(folder).into_iter().flatten().take(entries_left).flatten().collect();
            entries_left -= entries.len();
            entries.sort_by_cached_key(fs::DirEntry::file_name);
            for entry in entries {
                let (name, path) = (entry.file_name(), entry.path());
                let name = name.to_string_lossy();
                if name.starts_with('.') || path == searched {
                    continue;
                } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    pending.extend((!BUILD_FOLDERS.contains(&&*name)).then_some(path));
                } else if found.len() < MOST_FOUND && is_grammar(&name) && has_include(&path) {
                    found.push(path);
                }
            }
        }
        if tops.iter().any(|top| top == around) || TOP_MARKS.iter().any(|mark| around.join(mark).exists()) {
            break;
        }
        searched = around;
    }
    found
}

fn is_grammar(name: &str) -> bool {
    name.ends_with(".grm") || Dialect::of(name) == Dialect::Yacc
}

fn has_include(path: &Path) -> bool {
    Disk::default().read(path).is_ok_and(|text| text.contains("%include"))
}
