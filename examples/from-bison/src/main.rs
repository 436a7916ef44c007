//! A port in three steps: `inventory.y` is Bison's grammar, `imported.grm` is what
//! `grmgen import inventory.y` makes of it, and `inventory.grm` is that, finished by hand.
//!
//! `from-bison "bolts = 3 * 4;"` prints the stock.

use std::collections::BTreeMap;
use std::process::ExitCode;

grmgen_runtime::include_parser!(inventory);

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let text = words.join(" ");
    let mut stock = BTreeMap::new();
    let errors = inventory::LinesParser::new().parse_recovering(&text, &mut stock).errors;
    for error in &errors {
        eprintln!("{}", error.render("stock", &text));
    }
    for (name, count) in stock {
        println!("{name}: {count}");
    }
    if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[cfg(test)]
mod tests {
    use super::*;

    grmgen_runtime::include_parser!(imported);

    #[test]
    fn the_import_compiles_as_it_is_and_checks_tokens() {
        use imported::Token::{Equal, NAME, NUMBER, Semicolon};
        let parse = |tokens: &[imported::Token]| {
            imported::LinesParser::new().parse_tokens(tokens.iter().map(|&token| (0, token, 0)))
        };
        assert!(parse(&[NAME, Equal, NUMBER, Semicolon]).is_ok());
        assert_eq!(parse(&[NAME, NUMBER]).unwrap_err().expected(), ["`=`"]);
    }

    #[test]
    fn the_port_skips_wrong_lines() {
        let mut stock = BTreeMap::new();
        let text = "bolts = 3 * (4 + 8); nuts = = 1; pins = 1 - 2; nails = 5;";
        let errors = inventory::LinesParser::new().parse_recovering(text, &mut stock).errors;
        assert_eq!(errors.iter().map(|error| &text[error.span()]).collect::<Vec<_>>(), ["=", "1 - 2"]);
        assert_eq!(stock, BTreeMap::from([("bolts", 36), ("nails", 5)]));
    }
}
