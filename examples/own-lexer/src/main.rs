//! `own-lexer "retries = 3"` prints the settings that it is given.
//!
//! Nested comments are beyond any pattern, which is a reason to declare the lexer by hand.

use std::process::ExitCode;

use logos::{FilterResult, Lexer, Logos};

grmgen_runtime::include_parser!(settings);

#[derive(Debug, Logos)]
#[logos(skip r"[ \t\r\n]+", error = String)]
enum Token<'input> {
    #[regex("[a-z_]+")]
    Word(&'input str),
    #[regex("-?[0-9]+", |lexer| lexer.slice().parse().map_err(|_| "this number is too large".to_owned()))]
    Number(i64),
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[token("(*", skip_comment)]
    Comment,
}

fn skip_comment<'input>(lexer: &mut Lexer<'input, Token<'input>>) -> FilterResult<(), String> {
    let rest = lexer.remainder().as_bytes();
    let (mut depth, mut length) = (1, 0);
    while depth > 0 {
        (depth, length) = match rest[length..] {
            [b'(', b'*', ..] => (depth + 1, length + 2),
            [b'*', b')', ..] => (depth - 1, length + 2),
            [_, ..] => (depth, length + 1),
            [] => return FilterResult::Error("this comment is never closed".to_owned()),
        };
    }
    lexer.bump(length);
    FilterResult::Skip
}

#[derive(Debug, PartialEq)]
enum Setting<'input> {
    Word(&'input str),
    Number(i64),
    Words(Vec<&'input str>),
}

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let text = words.join(" ");
    match settings::parse(&text) {
        Ok(settings) => {
            for (name, setting) in settings {
                println!("{name}: {setting:?}");
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("settings", &text));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_settings_around_nested_comments() {
        let settings = settings::parse("retries = -3 (* a (* b *) c *) hosts = [a, b]").unwrap();
        assert_eq!(settings, [("retries", Setting::Number(-3)), ("hosts", Setting::Words(vec!["a", "b"]))]);
    }

    #[test]
    fn the_lexers_errors_keep_their_words_and_places() {
        let fault = |text| settings::parse(text).map(drop).map_err(|error| (error.to_string(), error.span()));
        assert_eq!(fault("a = (* b"), Err(("this comment is never closed".to_owned(), 4..6)));
        assert_eq!(fault("a ! 1"), Err(("expected `=`, found stray character `!`".to_owned(), 2..3)));
    }
}
