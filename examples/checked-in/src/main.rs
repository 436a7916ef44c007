//! `checked-in 1h 30m` prints a duration in seconds.

mod duration;

use std::process::ExitCode;

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let text = words.join(" ");
    match duration::parse(&text) {
        Ok(seconds) => {
            println!("{seconds}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("duration", &text));
            ExitCode::FAILURE
        }
    }
}

#[test]
fn adds_up_the_parts() {
    assert_eq!(duration::parse("1d 2h3m 4s").unwrap(), 93_784);
}
