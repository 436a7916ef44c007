//! What an editor needs: a tree that loses no text, and analysis that goes on past a fault.

use std::path::Path;

use grmgen::source::{Diagnostics, Source};
use grmgen::{ParserKind, expand::Overrides, files, pipeline, syntax};

#[test]
fn the_tree_and_its_comments_account_for_all_text() {
    let mut checked = 0;
    for (folder, extension) in
        [("tests", "grm"), ("tests", "y"), ("cli/tests", "y"), ("../examples", "grm"), ("../tests/grammars", "grm")]
    {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
        for path in files::find(&folder, extension).unwrap() {
            let source = files::read_grammar(&folder.join(&path)).unwrap();
            let file = syntax::read(&source, &mut Diagnostics::default());
            let mut rest = source.text().as_bytes().to_vec();
            let spans = (file.declarations.iter().map(|declaration| declaration.span))
                .chain(file.definitions.iter().map(|definition| definition.span))
                .chain(file.comments.iter().chain(&file.skipped).chain(&file.epilogue).copied())
                .chain([file.separator]);
            spans.for_each(|span| rest[span.range()].fill(b' '));
            // A `;` between declarations means nothing, and an epilogue implies its `%%`.
            rest.retain(|byte| !byte.is_ascii_whitespace() && *byte != b';');
            let expected = if file.epilogue.is_some() { "%%" } else { "" };
            assert_eq!(String::from_utf8_lossy(&rest), expected, "{}", path.display());
            checked += 1;
        }
    }
    assert!(checked > 50);
}

#[test]
fn comments_are_kept_wherever_they_stand() {
    let text = "// 1\n%token /* 2 */ A /[/*]/ // 3\n%%\ns /*/ 4 */ -> /* 5 */ u8 /* 6 */ : A \"//\" { /* code */ 0 } // 7\n; // 8";
    let source = Source::new("g.grm", text);
    let file = syntax::read(&source, &mut Diagnostics::default());
    let comments: Vec<_> = file.comments.iter().map(|&span| source.slice(span)).collect();
    assert_eq!(comments, ["// 1", "/* 2 */", "// 3", "/*/ 4 */", "/* 5 */", "/* 6 */", "// 7", "// 8"]);
}

/// The messages of a faulty grammar.
fn messages(text: &str, kind: ParserKind) -> Vec<String> {
    let (source, overrides) = (Source::new("g.grm", text), Overrides { parser: Some(kind), ..Default::default() });
    let mut diagnostics = Diagnostics::default();
    assert!(pipeline::analyse(&source, &overrides, &mut diagnostics).is_none(), "{text}");
    assert!(pipeline::build_tables(&source, &overrides, &mut Diagnostics::default()).is_none(), "{text}");
    diagnostics.sorted().iter().map(|diagnostic| diagnostic.message.clone()).collect()
}

#[test]
fn a_fault_does_not_hide_a_conflict() {
    for kind in [ParserKind::Lalr, ParserKind::Ll1] {
        for text in ["%% e : e '+' e | NUMBER ;", "%% e : e '+' e | 'n' { $2; } ;", "%token N /(/ %% e : e '+' e | N ;"]
        {
            let found = messages(text, kind);
            assert!(found.len() == 2 && found.iter().any(|message| message.contains("conflict")), "{text}: {found:?}");
        }
    }
}

#[test]
fn an_undefined_name_causes_no_other_message() {
    for kind in [ParserKind::Lalr, ParserKind::Ll1] {
        for text in [
            "%% e : e PLUS e | 'n' ;",
            "%left '+' %% e : e '+' newlines e | 'n' ;",
            "%expect 1 %% e : 'n' | other ;",
            "%% s : f<'a'> p | g<'b'> q ; p : 'x' ; q : 'x' ;",
        ] {
            let found = messages(text, kind);
            let is_cause = |message: &String| message.contains("not defined") || message.contains("there is no rule");
            assert!(found.iter().all(is_cause), "{text}: {found:?}");
        }
    }
}
