//! `calc EXPRESSION` prints its value.

use std::process::ExitCode;

grmgen_runtime::include_parser!(calc);

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if words.is_empty() {
        eprintln!("usage: calc EXPRESSION");
        return ExitCode::from(2);
    }
    let expression = words.join(" ");
    match calc::parse(&expression) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("expression", &expression));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::calc;

    #[test]
    fn precedence_and_associativity() {
        for (text, value) in [("2 * (3 + 4)", "14"), ("1 - 2 - 3", "-4"), ("2 ^ 3 ^ 2", "512"), ("-2 ^ 2", "-4")] {
            assert_eq!(calc::parse(text).unwrap().to_string(), value);
        }
    }

    #[test]
    fn a_failed_action_points_at_its_rule() {
        let error = calc::parse("1 + 6 / (2 - 2)").unwrap_err();
        assert_eq!((error.to_string().as_str(), error.span()), ("division by zero", 4..15));
    }
}
