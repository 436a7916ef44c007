//! A small statement language: functions, operators, comments and string interpolation.

pub mod ast;
pub mod run;

grmgen_runtime::include_parser!(pub syntax, "lang.rs");

/// A parser with a limit on nesting, as running a program recurses.
pub fn parser() -> syntax::ProgramParser {
    syntax::ProgramParser::new().max_depth(500)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn output(source: &str) -> Result<String, String> {
        let program = parser().parse(source).map_err(|error| error.to_string())?;
        let mut printed = String::new();
        run::Machine::new(|value| printed += &format!("{value}\n")).run(&program).map_err(|failure| failure.message)?;
        Ok(printed)
    }

    #[test]
    fn the_sample_program() {
        let expected = "fib(10) = 55, which is odd\nprimes: [2, 3, 5, 7, 11, 13, 17, 19]\nthe last is \"19\", for $5\n";
        assert_eq!(output(include_str!("../programs/tour.lang")).unwrap(), expected);
    }

    #[test]
    fn operators_bind_as_declared() {
        assert_eq!(output("print 1 - 2 - 3 * -[4][0]; print !false && 1 < 2 ? 1 : false ? 2 : 3;").unwrap(), "11\n1\n");
        assert!(output("print 1 < 2 < 3;").unwrap_err().ends_with("found `<`"));
    }

    #[test]
    fn strings_nest_and_keep_their_spaces() {
        assert_eq!(output(r#"print " a ${ "/* ${1 + 1} */" }} // b";"#).unwrap(), " a /* 2 */} // b\n");
    }

    #[test]
    fn nothing_overflows_the_stack() {
        for source in
            ["(".repeat(100_000), "1+".repeat(100_000), "if true {".repeat(100_000), "fn f() { f(); } f();".into()]
        {
            assert!(output(&source).unwrap_err().contains("nested too deeply"));
        }
    }
}
