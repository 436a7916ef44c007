//! Follows docs/tutorial.md.
//!
//! A code block whose first line is a comment with a path is that file. In a `console` block, each
//! `$ cargo` line is run, and must print the lines after it.

use std::fs;

use crate::user_crate::{UserCrate, repository};

#[test]
fn the_tutorial_works_as_written() {
    let page = fs::read_to_string(repository().join("docs/tutorial.md")).unwrap().replace("\r\n", "\n");
    let user = UserCrate::new("tutorial", "2024");
    let mut commands = 0;
    for block in page.split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        if let Some(path) = body.lines().next().and_then(|line| line.strip_prefix("// ")) {
            user.write(path, body);
        }
        for example in body.split("$ cargo ").skip(1).filter(|_| language == "console") {
            let (command, expected) = example.split_once('\n').unwrap();
            let run = user.cargo(&command.replace('\'', ""));
            let printed: Vec<_> = run.stdout.lines().chain(run.stderr.lines()).map(str::trim).collect();
            for line in expected.lines() {
                assert!(printed.contains(&line.trim()), "`cargo {command}` lacks {line:?}:\n{}", printed.join("\n"));
            }
            commands += 1;
        }
    }
    assert!(commands >= 4, "only {commands} commands were found");
}
