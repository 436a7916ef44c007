//! Fails when the grammar was changed and the parser was not.

#[test]
fn the_parser_is_current() -> grmgen::Result<()> {
    let fresh =
        grmgen::Config::new().line_comments(false).generate("duration.grm", include_str!("../src/duration.grm"))?;
    let checked_in = include_str!("../src/duration.rs").replace("\r\n", "\n");
    assert!(fresh.code() == checked_in, "stale: run `grmgen generate src/duration.grm -o src/duration.rs --no-lines`");
    Ok(())
}
