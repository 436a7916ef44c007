//! The HTML report, help and completions; and that a grammar's text stays text in all output.

use std::collections::BTreeSet;

use crate::program::Scratch;

const HOSTILE: &str =
    "%expect 1\n%%\ne : e \"</pre><script>&\\\"\\\\\" e | \"]]>\u{1}\u{202e}*/\" | list<'n', '<'> ';' ;";

fn between<'a>(text: &'a str, opener: &str) -> BTreeSet<&'a str> {
    text.split(opener).skip(1).map(|rest| &rest[..rest.find('"').unwrap()]).collect()
}

#[test]
fn every_link_of_the_page_has_its_target_and_nothing_is_loaded() {
    for grammar in [include_str!("../../../../examples/lang/src/lang.grm"), HOSTILE] {
        let scratch = Scratch::with("g.grm", grammar);
        let page = scratch.run("report g.grm --format html").output().replace("&#x23;", "#").replace("&#x2D;", "-");
        assert_eq!(
            scratch.run("report g.grm --format html").output().replace("&#x23;", "#").replace("&#x2D;", "-"),
            page
        );
        let (links, ids) = (between(&page, "href=\""), between(&page, " id=\""));
        assert!(links.iter().all(|link| link.strip_prefix('#').is_some_and(|id| ids.contains(id))), "{links:?}");
        assert!(
            links.contains("#rule-0") && links.contains("#state-1") && page.contains("<svg") && !page.contains("src=")
        );
    }
}

#[test]
fn grammar_text_stays_text() {
    let scratch = Scratch::with("g.grm", HOSTILE);
    for command in [
        "report g.grm --format html",
        "report g.grm --format xml",
        "report g.grm --format dot",
        "report g.grm",
        "generate g.grm",
    ] {
        let output = scratch.run(command).output();
        assert!(!output.contains(['\u{1}', '\u{202e}']), "{command}");
        assert!(!command.ends_with("ml") || !output.contains("<script>") && !output.contains("]]>"), "{command}");
    }
    assert!(scratch.run("report g.grm --format html").output().contains("The grammar is ambiguous"));
    assert!(scratch.run("report g.grm --format dot").output().contains(r#"label="\"</pre><script>&amp;\\\"\\\\\"""#));
}

#[test]
fn every_command_has_help_with_an_example() {
    let scratch = Scratch::with("unused", "");
    for command in ["generate", "check", "report", "parse", "rewrite", "import", "sentences", "completions"] {
        assert!(
            scratch.run(&format!("{command} --help")).output().contains(&format!("  grmgen {command} ")),
            "{command}"
        );
        assert!(scratch.run("completions bash").output().contains(command));
    }
}
