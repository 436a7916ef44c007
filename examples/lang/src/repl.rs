//! Reads statements as they are typed. A push parser tells a line that is unfinished from one that is wrong.

use std::cell::RefCell;
use std::io::{self, BufRead, Write};

use lang::run::Machine;
use lang::syntax::tokenize;

pub fn run(input: impl BufRead, out: &mut impl Write) -> io::Result<()> {
    let printed = RefCell::new(String::new());
    let mut machine = Machine::new(|value| *printed.borrow_mut() += &format!("{value}\n"));
    let mut lines = input.lines();
    'entry: loop {
        let (mut parser, mut entry) = (lang::parser().push(), String::new());
        while entry.is_empty() || !parser.can_finish() {
            write!(out, "{}", if entry.is_empty() { "> " } else { ". " })?;
            out.flush()?;
            let Some(line) = lines.next().transpose()? else { return writeln!(out) };
            let offset = entry.len();
            entry += &format!("{line}\n");
            // Functions and variables borrow their text, and last as long as the session does.
            for token in tokenize(line.leak()) {
                let fed = match token {
                    Ok((start, token, end)) => parser
                        .feed((offset + start, token, offset + end))
                        .map_err(|error| error.render("input", &entry)),
                    Err(error) => Err(error.render("line", &entry[offset..])),
                };
                if let Err(message) = fed {
                    writeln!(out, "{message}")?;
                    continue 'entry;
                }
            }
        }
        let failure = match parser.finish() {
            Ok(program) => machine.run(program.leak()).err().map(|failure| format!("error: {}\n", failure.message)),
            Err(error) => Some(format!("{}\n", error.render("input", &entry))),
        };
        write!(out, "{}{}", printed.take(), failure.unwrap_or_default())?;
    }
}

#[test]
fn an_unfinished_line_goes_on_and_a_wrong_one_does_not() {
    let mut out = Vec::new();
    run("fn twice(n) {\n  return n *\n 2; }\nprint (1 +\n;\nprint twice(21);\n".as_bytes(), &mut out).unwrap();
    let out = String::from_utf8(out).unwrap();
    assert!(out.starts_with("> . . > . error: expected ") && out.contains("--> input:2:1"), "{out}");
    assert!(out.ends_with("> 42\n> \n"), "{out}");
}
