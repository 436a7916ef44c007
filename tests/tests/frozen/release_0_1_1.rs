//! The parsers that 0.1.1 wrote, and its grammars as they are generated today.

macro_rules! stored {
    ($($name:ident)*) => {$(
        mod $name {
            include!(concat!("../../frozen/0.1.1/", stringify!($name), ".rs"));
        }
    )*};
}

stored!(bytes modes script split words);

const SCRIPT: &str = "#!run\nfor to to @ /* a /* b */ */\n  f([=[]]]=],\n@) : a : b\ng()\n";

#[test]
fn a_scanner_with_layout_context_and_code() {
    let mut notes = Vec::new();
    assert_eq!((script::parse::<usize>(SCRIPT, &mut notes).unwrap(), &notes[..]), (2, &[15, 0][..]));
    let mut message = |text| script::parse::<usize>(text, &mut notes).unwrap_err().to_string();
    assert!(message("f('a").contains("no quotes here"));
    assert!(message("for )").contains("expected a value"));
}

#[test]
fn a_typed_tree_with_fields_and_named_skips() {
    use script::typed::{Script, Statement};
    let parsed = script::ScriptParser::new().parse_tree(SCRIPT);
    let first = Script::cast(parsed.tree.root()).unwrap().statements().next();
    let Some(Statement::Repeat(repeat)) = first else { panic!("{parsed:?}") };
    let Some(Statement::Call(call)) = repeat.body().next() else { panic!("{parsed:?}") };
    assert_eq!(repeat.syntax().field("first").unwrap().text(), "to");
    assert_eq!(call.arguments().map(|value| value.name_token().is_some()).collect::<Vec<_>>(), [false, true]);
    assert_eq!(call.values().map(|value| value.syntax().text()).collect::<Vec<_>>(), ["a", "b"]);
    assert_eq!(parsed.tree.node_at(20).unwrap().kind(), script::NodeKind::COMMENT);
}

#[test]
fn descent_over_bytes_by_two_tokens() {
    assert_eq!(bytes::parse(b"z: none a: Long + ## * \"\xff\xfe\xfd\"         ").unwrap(), 10);
    let recovered = bytes::LineParser::new().parse_recovering(b"a: # + + #");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(2), 1));
}

#[test]
fn a_table_by_two_tokens_with_modes() {
    assert_eq!(modes::parse("a: x y b: c < é: >         ").unwrap(), [["x", "y"], ["c", " é: "]]);
    assert!(modes::parse("a: b <c").unwrap_err().is_incomplete());
}

#[test]
fn direct_code_with_openers_and_fixes() {
    assert_eq!(words::parse("begin One / /* é */ begin two end end         ").unwrap(), 2);
    let recovered = words::GroupParser::new().parse_recovering("begin\n  begin a\n  b\nend");
    let [error] = &recovered.errors[..] else { panic!("{recovered:?}") };
    assert_eq!((error.related()[0].span(), error.fix().is_some(), recovered.value), (8..13, true, Some(2)));
}

#[test]
fn glr_on_patterns_over_a_users_enum() {
    let tokens = |text: &'static str| {
        let lexeme =
            |it: char| it.to_digit(10).map_or(split::Lexeme::Sign(it), |it| split::Lexeme::Digit { value: it as u8 });
        text.char_indices().map(move |(at, character)| (at, lexeme(character), at + 1))
    };
    let parser = split::LineParser::new();
    assert_eq!(["9-5-3!", "4!"].map(|text| parser.parse_tokens(tokens(text)).unwrap()), [7, -4]);
    assert_eq!(
        parser.parse_tree_tokens("1-2!", tokens("1-2!")).tree.to_string(),
        r#"(Line (Sum (Sum "1") "-" (Sum "2")) "!")"#
    );
}

#[test]
fn its_grammars_are_still_taken() {
    let out = tempfile::tempdir().unwrap();
    for name in ["bytes", "modes", "script", "split", "words"] {
        let path = format!("{}/frozen/0.1.1/{name}.grm", env!("CARGO_MANIFEST_DIR"));
        grmgen::Config::new().grammar(path).out_dir(out.path()).process().unwrap();
        assert!(out.path().join(format!("{name}.rs")).exists());
    }
}
