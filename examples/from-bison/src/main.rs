//! A port in three steps: `inventory.y` and `inventory.l` are for Bison and flex, `imported.grm` is what
//! `grmgen import inventory.y --lexer inventory.l` makes of them, and `inventory.grm` is that, finished by hand.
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
    fn the_import_compiles_as_it_is_and_checks_text() {
        let parse = |text: &'static str| imported::LinesParser::new().parse(text.as_bytes());
        assert!(parse("bolts = 3 * /* boxes; of */ (4 + 8);\n").is_ok());
        assert_eq!(parse("bolts 3").unwrap_err().expected(), ["`=`"]);
        assert_eq!(parse("bolts = 3 ? 4;").unwrap_err().span(), 10..11);
    }

    #[test]
    fn the_port_skips_wrong_lines() {
        let mut stock = BTreeMap::new();
        let text = "bolts = 3 * (4 + 8); nuts = = 1; pins = 1 - 2; nails = /* 4 */ 5;";
        let errors = inventory::LinesParser::new().parse_recovering(text, &mut stock).errors;
        assert_eq!(errors.iter().map(|error| &text[error.span()]).collect::<Vec<_>>(), ["=", "1 - 2"]);
        assert_eq!(stock, BTreeMap::from([("bolts", 36), ("nails", 5)]));
    }
}
