//! Documents, their diagnostics, and quick fixes.

use serde_json::{Value, json};

use super::editor::{Editor, list, position, slice, strings};

const SUM: &str = "%token N /[0-9]+/\n%%\ne : e '+' e\n  | N\n  ;\n";

fn headlines(diagnostics: &[Value]) -> Vec<&str> {
    strings(diagnostics, "message").into_iter().map(|message| message.lines().next().unwrap()).collect()
}

#[test]
fn a_conflict_is_shown_at_once_and_then_explained() {
    let mut editor = Editor::new();
    editor.open("sum.grm", &SUM.replace("e '+' e", "e '+' N"));
    assert_eq!(editor.diagnostics("sum.grm"), [(); 0].map(Value::from));
    editor.replace("sum.grm", "'+' N", "'+' e");
    let found = editor.diagnostics("sum.grm");
    assert_eq!(headlines(&found), ["shift/reduce conflict on '+'"]);
    assert_eq!((slice(SUM, &found[0]["range"]), &found[0]["severity"]), ("e '+' e", &json!(1)));
    let related = &found[0]["relatedInformation"][0];
    assert_eq!(related["location"]["uri"], editor.uri("sum.grm"));
    assert!(related["message"].as_str().unwrap().starts_with("or shift '+'"), "{related}");

    let checked: Value = serde_json::from_str(&{
        editor.scratch.write("copy.grm", SUM);
        editor.scratch.run("check copy.grm --format json").stdout
    })
    .unwrap();
    let (notes, message) = (list(&checked["diagnostics"][0]["notes"]), found[0]["message"].as_str().unwrap());
    assert!(notes.len() > 3);
    assert!(notes.iter().flat_map(|note| note.as_str().unwrap().lines()).all(|line| message.contains(line)));
    for publication in &editor.publications("sum.grm")[1..] {
        assert_eq!(headlines(list(&publication["diagnostics"])), headlines(&found));
    }
}

#[test]
fn each_fix_cures_its_conflict_and_keeps_the_line_ends() {
    let mut editor = Editor::new();
    let top_down = "%parser ll1\n%%\ns : a 'x' | b 'y' ;\na : 'a' a | 'c' ;\nb : 'a' b | 'c' ;\n";
    for (text, line_end) in [(SUM, "\n"), (SUM, "\r\n"), (SUM, "\r"), (top_down, "\r\n")] {
        let text = format!("\u{feff}{}", text.replace('\n', line_end));
        editor.open("g.grm", &text);
        let fixes = editor.fixes("g.grm");
        assert!(!fixes.is_empty(), "{text}");
        for fix in fixes {
            editor.set("g.grm", &text);
            assert_eq!(
                (&fix["kind"], list(&fix["diagnostics"])),
                (&json!("quickfix"), &editor.diagnostics("g.grm")[..])
            );
            let cured = editor.after("g.grm", &fix["edit"]);
            assert!(!cured.replace(line_end, "").contains(['\r', '\n']), "{cured:?}");
            editor.set("g.grm", &cured);
            assert!(editor.diagnostics("g.grm").is_empty(), "{cured}");
        }
    }
}

#[test]
fn fixes_are_for_the_lines_and_kinds_that_were_asked_for() {
    let mut editor = Editor::with(json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } }));
    editor.open("sum.grm", SUM);
    assert_eq!(editor.result("textDocument/codeAction", editor.lines("sum.grm", 0, 1)), json!([]));
    let mut params = editor.lines("sum.grm", 2, 2);
    let fixes = editor.result("textDocument/codeAction", params.clone());
    assert!(fixes[0]["title"].as_str().unwrap().contains("%left '+'"), "{fixes}");
    let document = json!({ "uri": editor.uri("sum.grm"), "version": 1 });
    assert_eq!(fixes[0]["edit"]["documentChanges"][0]["textDocument"], document);
    params["context"]["only"] = json!(["source"]);
    assert_eq!(editor.result("textDocument/codeAction", params), json!([]));
}

#[test]
fn a_yacc_grammar_has_warnings_and_actions_in_c() {
    let mut editor = Editor::new();
    for name in ["sum.y", "untitled:Untitled-1"] {
        editor.open_as("yacc", name, "%token N\n%%\ne : e '+' e { $$ = p->f('}'); } | N ;\n");
        let found = editor.diagnostics(name);
        assert_eq!((headlines(&found), &found[0]["severity"]), (vec!["shift/reduce conflict on '+'"], &json!(2)));
    }
}

#[test]
fn an_ambiguity_under_glr_is_a_warning() {
    let mut editor = Editor::new();
    editor.open("sum.grm", &format!("%parser glr\n{SUM}"));
    assert_eq!(headlines(&editor.diagnostics("sum.grm")), ["`e` is ambiguous"]);
}

#[test]
fn a_conflict_stays_while_another_rule_is_half_typed() {
    let mut editor = Editor::new();
    for half in ["| ( 'é'", "| '(' exp", "| N { unclosed", "| \"x", "; next", "; next ->"] {
        editor.open("sum.grm", &SUM.replace("  ;", half));
        let found = editor.diagnostics("sum.grm");
        let found = headlines(&found);
        assert!(found.len() == 2 && found[0] == "shift/reduce conflict on '+'", "{half}: {found:?}");
    }
    editor.open("sum.grm", &format!("%lef '+'\n{SUM}"));
    assert_eq!(editor.underlined("sum.grm"), ["%lef"]);
}

#[test]
fn columns_are_utf16_units_under_any_line_end_and_uri() {
    let mut editor = Editor::new();
    for (name, line_end) in [("a b/é%#.grm", "\r\n"), ("untitled:Untitled-1", "\r"), ("git:/g.grm?%7B%7D", "\n")] {
        editor.open(name, &"\u{feff}%% s : '😀' one\n | 'é' /* 😀😀 */ two ;\n".replace('\n', line_end));
        assert_eq!(editor.underlined(name), ["one", "two"]);
        editor.replace(name, "one", "'😀' three");
        editor.replace(name, "two", "'x'");
        assert_eq!(editor.underlined(name), ["three"]);
    }
}

#[test]
fn changes_in_one_message_follow_each_other_and_stop_at_the_end() {
    let mut editor = Editor::new();
    editor.open("g.grm", "nothing");
    let (first, far) = ("%%\ns : one\n", json!({ "line": 9, "character": 9 }));
    let past_line = json!({ "line": 1, "character": 99 });
    let changes = json!([
        { "text": first },
        { "range": { "start": position(first, 7), "end": past_line }, "text": "two" },
        { "range": { "start": far, "end": far }, "text": "| three ;" },
    ]);
    editor.change("g.grm", changes, "%%\ns : two\n| three ;");
    assert_eq!(editor.underlined("g.grm"), ["two", "three"]);
    editor.close("g.grm");
    assert!(editor.diagnostics("g.grm").is_empty());
}

#[test]
fn a_burst_of_edits_ends_with_the_diagnostics_of_the_last() {
    let mut editor = Editor::new();
    editor.open("g.grm", "%% s : name0 ;");
    for count in 1..=100 {
        editor.replace("g.grm", &format!("name{} ", count - 1), &format!("name{count} "));
    }
    assert_eq!(editor.underlined("g.grm"), ["name100"]);
    let mut newest = 0;
    for publication in editor.publications("g.grm") {
        let version = publication["version"].as_i64().unwrap();
        assert!(version >= newest);
        assert!(strings(list(&publication["diagnostics"]), "message")[0].contains(&format!("`name{}`", version - 1)));
        newest = version;
    }
}

#[test]
fn a_flood_of_faults_is_cut_short() {
    let mut editor = Editor::new();
    editor.open("g.grm", &format!("%% s : {} ;", (0..130).map(|it| format!("name{it} ")).collect::<String>()));
    assert_eq!(headlines(&editor.diagnostics("g.grm"))[100..], ["30 more messages not shown"]);
}
