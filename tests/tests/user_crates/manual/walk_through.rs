//! Follows the README and the tutorial, each in a crate.
//!
//! A block whose first line is a comment with a path is that file. In a `console` block, each `$ cargo` line is run,
//! and must print the lines after it.

use std::fs;

use super::page::{Language, Page};
use crate::user_crate::{UserCrate, repository};

/// Where the manual takes the checkout to be, from a user's crate.
const CHECKOUT: &str = "../grmgen";

#[test]
fn the_walk_throughs_work_as_written() {
    let pages: Vec<_> = Page::all().into_iter().filter(Page::is_walk_through).collect();
    let commands: usize = pages.iter().map(follow).sum();
    assert!(pages.len() >= 2 && commands >= 7, "only {commands} commands were found");
}

/// Gives the number of commands that it ran.
fn follow(page: &Page) -> usize {
    let user = UserCrate::new(&page.name, "2024");
    let (mut commands, mut unbuilt) = (0, Vec::new());
    for block in &page.blocks {
        let place = format!("{}:{}", page.name, block.line);
        if matches!(block.language, Language::Rust | Language::Grammar | Language::Toml) {
            let path = block.file().unwrap_or_else(|| panic!("{place}: the first line must name a file"));
            assert!(!unbuilt.contains(&path), "{place}: the last {path} was never built");
            unbuilt.push(path);
            match block.language {
                Language::Toml => user.write(path, &with_dependencies(&user, &block.text)),
                _ => user.write(path, &block.text),
            };
        }
        for (command, expected) in block.cargo_commands() {
            let run = user.cargo(&command.replace('\'', ""));
            let printed: Vec<_> = run.stdout.lines().chain(run.stderr.lines()).map(str::trim).collect();
            for line in expected.lines() {
                assert!(printed.contains(&line.trim()), "{place}: `{command}` lacks {line:?}:\n{}", printed.join("\n"));
            }
            unbuilt.clear();
            commands += 1;
        }
    }
    assert!(unbuilt.is_empty(), "{}: no command builds {unbuilt:?}", page.name);
    commands
}

/// The crate's manifest, with these lines in place of its dependencies.
fn with_dependencies(user: &UserCrate, lines: &str) -> String {
    let manifest = fs::read_to_string(user.path("Cargo.toml")).unwrap();
    let (package, _) = manifest.split_once("[dependencies]").unwrap();
    package.to_owned() + &lines.replace(CHECKOUT, &repository().to_string_lossy().replace('\\', "/"))
}
