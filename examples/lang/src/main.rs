//! `lang FILE` runs a program.

use std::process::ExitCode;

use lang::run::Machine;

fn run_file(name: &str) -> Result<(), String> {
    let source = std::fs::read_to_string(name).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let source = source.trim_start_matches('\u{feff}');
    let program = lang::parser().parse(source).map_err(|error| error.render(name, source))?;
    Machine::new(|value| println!("{value}")).run(&program).map(drop).map_err(|failure| {
        let line = source[..failure.span.start].matches('\n').count() + 1;
        format!("error: {}\n --> {name}:{line}", failure.message)
    })
}

fn main() -> ExitCode {
    let result = match std::env::args_os().nth(1) {
        Some(name) => run_file(&name.to_string_lossy()),
        None => Err("usage: lang FILE".to_owned()),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
