//! Recovery by repair and by panic.

use grmgen_runtime::{ErrorKind, Recovered};

use super::parsers::{lang, panicked, repaired};

fn summary(text: &str, recovered: Recovered<String>) -> (Option<String>, Vec<String>) {
    let errors = recovered.errors.iter().map(|error| format!("{}: {error}", &text[error.span()]));
    (recovered.value, errors.collect())
}

#[track_caller]
fn assert_repair(text: &str, value: Option<&str>, errors: &[&str]) {
    let (found_value, found_errors) = summary(text, repaired::ProgramParser::new().parse_recovering(text));
    assert_eq!((found_value.as_deref(), found_errors), (value, errors.iter().map(|&error| error.to_owned()).collect()));
}

#[test]
fn valid_input_has_its_value_and_no_errors() {
    assert_repair("begin a = 1 + 2; print a; end", Some("a=3 print(a)"), &[]);
}

#[test]
fn insertion_deletion_and_replacement() {
    assert_repair("begin a = 1 b = 2; end", Some("a=1 b=2"), &["b: missing `;` before name `b`"]);
    assert_repair("begin a = 1 + 2); end", Some("a=3"), &["): unexpected `)`"]);
    assert_repair("begin a + 1; end", Some("a=1"), &["+: unexpected `+`; did you mean `=`?"]);
    assert_repair("begin a = 1 + ; end", Some("a=1"), &[";: missing number before `;`"]);
}

#[test]
fn a_misspelt_keyword() {
    assert_repair("begn a = 1; end", Some("a=1"), &["begn: unexpected name `begn`; did you mean `begin`?"]);
    assert_repair(
        "begin pritn a; end",
        Some("print(a)"),
        &["a: unexpected name `a` after `pritn`; did you mean `print`?"],
    );
}

#[test]
fn an_error_at_the_end_of_the_input() {
    assert_repair("begin a = (1", Some("a=1"), &[": missing `)` `;` `end` at end of input"]);
}

#[test]
fn two_stray_characters_in_different_statements() {
    let errors = ["#: unexpected stray character `#`", "@: unexpected stray character `@`"];
    assert_repair("begin a = 1 #; b = @@@ 2; end", Some("a=1 b=2"), &errors);
    assert_repair("begin a = 1 #; b @ = 2; end", Some("a=1 b=2"), &errors);
}

#[test]
fn a_value_that_cannot_be_made_ends_the_values_and_not_the_errors() {
    assert_repair(
        "begin print ; a = 1 b = 2; end",
        None,
        &[";: missing name before `;`", "b: missing `;` before name `b`"],
    );
    assert_repair(
        "begin a = 99999999999; a = 1 end",
        None,
        &["99999999999: number too large to fit in target type", "end: missing `;` before `end`"],
    );
}

#[test]
fn render_adds_what_was_expected() {
    let text = "begin a = 1 end";
    let rendered = repaired::ProgramParser::new().parse_recovering(text).errors[0].render("f", text);
    assert!(
        rendered.starts_with("error: missing `;` before `end`\n") && rendered.ends_with("= note: expected `+` or `;`"),
        "{rendered}"
    );
}

#[test]
fn streams_are_repaired_too() {
    let tokens = repaired::tokenize("begin a = 1 ? b = 2; end").map(|token| token.map_err(|_| "bad byte".into()));
    let recovered = repaired::ProgramParser::new().parse_tokens_recovering(tokens);
    assert_eq!(recovered.value.unwrap(), "a=1 b=2");
    assert_eq!(
        recovered.errors.iter().map(|error| (error.kind(), error.span())).collect::<Vec<_>>(),
        [(ErrorKind::User, 11..11)]
    );
}

#[test]
fn unclosed_brackets_give_one_error() {
    let text = format!("begin a = {}1", "(".repeat(500));
    assert_eq!(repaired::ProgramParser::new().parse_recovering(&text).errors.len(), 1);
    assert_eq!(panicked::ProgramParser::new().parse_recovering(&text).errors.len(), 1);
}

#[test]
fn panic_mode_gives_one_error_for_one_slip() {
    let positions = |text| {
        let recovered = panicked::ProgramParser::new().parse_recovering(text);
        (recovered.value, recovered.errors.iter().map(|error| error.span().start).collect::<Vec<_>>())
    };
    assert_eq!(positions("begin a = (1 + ; b = 2; print 3 4; c = 5; end"), (None, vec![15, 30]));
    assert_eq!(positions("begin a = 1 #; b @ = 2; end"), (Some("a=1 b=2".to_owned()), vec![12, 17]));
    assert_eq!(positions(""), (None, vec![0]));
}

#[test]
fn thousands_of_errors_are_all_repaired() {
    let text = format!("begin {} end", "a = 1 + 2 + 3 ".repeat(3_000));
    let recovered = repaired::ProgramParser::new().parse_recovering(&text);
    assert_eq!((recovered.errors.len(), recovered.value.unwrap().len()), (3_000, 3_000 * 4 - 1));
}

#[test]
fn random_tokens_always_come_to_an_end() {
    const WORDS: [&str; 16] = ["fn", "let", "if", "else", "x", "1", "(", ")", "{", "}", "[", ";", "=", "-", "\"", "#"];
    let mut random = fastrand::Rng::with_seed(12);
    for length in [1, 2, 5, 20, 20, 20, 100, 20_000] {
        let text = (0..length).map(|_| WORDS[random.usize(..WORDS.len())]).collect::<Vec<_>>().join(" ");
        let (parser, first) = (lang::ProgramParser::new(), lang::parse(&text).err());
        let errors = parser.parse_recovering(&text).errors;
        assert_eq!(
            errors.first().map(|error| (error.span(), error.expected())),
            first.map(|error| (error.span(), error.expected())),
            "{text}"
        );
        assert!(
            errors
                .windows(2)
                .all(|pair| pair[0].span().start <= pair[1].span().start && pair[0].span() != pair[1].span()),
            "{text}"
        );
    }
}

#[test]
fn token_actions_still_fail_after_the_values_have_ended() {
    let too_large = "99999999999: number too large to fit in target type";
    let rest = "b = 99999999999; c = 1 d = 99999999999; end";
    for (start, first) in [
        ("a = 4294967295 + 1;", "4294967295 + 1: overflow"),
        ("a = 99999999999;", too_large),
        ("print ;", ";: missing name before `;`"),
    ] {
        let errors = [first, too_large, "d: missing `;` before name `d`", too_large];
        assert_repair(&format!("begin {start} {rest}"), None, &errors);
    }
    let text = "begin a = 99999999999; b = ) ) ; c = 99999999999; end";
    let tokens = panicked::ProgramParser::new().parse_recovering(text).errors;
    assert_eq!(tokens.iter().map(|error| &text[error.span()]).collect::<Vec<_>>(), ["99999999999", ")", "99999999999"]);
}

#[test]
fn an_action_that_fails_on_repaired_tokens_is_no_second_error() {
    let recovered = repaired::ProgramParser::new().parse_recovering("begin a = 4294967295 1; end");
    assert_eq!((recovered.value, recovered.errors.len()), (None, 1));
    let beside = ["4294967295 + 1: overflow", "b: missing `;` before name `b`"];
    assert_repair("begin a = 4294967295 + 1 b = 2; end", None, &beside);
}

#[test]
fn a_repair_can_lie_before_the_error() {
    let text = "fn f(x) { x == 1 { x; } else { 2; } }";
    let recovered = lang::ProgramParser::new().parse_recovering(text);
    let [error] = &recovered.errors[..] else { panic!("{:?}", recovered.errors) };
    assert_eq!((error.span(), recovered.value.is_some()), (lang::parse(text).unwrap_err().span(), true));
    assert!(
        error.render("f", text).contains("parsing went on with `if` inserted before"),
        "{}",
        error.render("f", text)
    );
}

#[test]
fn fixes_for_text_and_for_streams() {
    let edits = |recovered: Recovered<String>| -> Vec<_> {
        let edits = recovered.errors.iter().flat_map(|error| error.fix().unwrap_or_default());
        edits.map(|edit| (edit.span(), edit.text().to_owned(), edit.has_placeholder())).collect()
    };
    let (parser, text) = (repaired::ProgramParser::new(), "begin a = 1 b = 2; print; end");
    assert_eq!(edits(parser.parse_recovering(text)), [(11..11, ";".into(), false), (24..24, " x".into(), true)]);
    // Without the text and its lexer, only literals can be spelt.
    let tokens = repaired::tokenize(text).flatten();
    assert_eq!(edits(parser.parse_tokens_recovering(tokens)), [(11..11, " ; ".into(), false)]);
    assert_eq!(parser.parse(text).unwrap_err().fix(), None);
    assert_eq!(edits(panicked::ProgramParser::new().parse_recovering(text)), []);
}
