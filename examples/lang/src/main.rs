//! `lang FILE` runs a program, and `lang` alone reads statements as they are typed.

mod repl;

use std::process::ExitCode;

use lang::run::Machine;

fn run_file(name: &str) -> Result<(), String> {
    let source = std::fs::read_to_string(name).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let source = source.trim_start_matches('\u{feff}');
    let parsed = lang::parser().parse_recovering(source);
    let Some(program) = parsed.value.filter(|_| parsed.errors.is_empty()) else {
        return Err(parsed.errors.iter().map(|error| error.render(name, source)).collect::<Vec<_>>().join("\n\n"));
    };
    Machine::new(|value| println!("{value}")).run(&program).map(drop).map_err(|failure| {
        let line = source[..failure.span.start].matches('\n').count() + 1;
        format!("error: {}\n --> {name}:{line}", failure.message)
    })
}

fn main() -> ExitCode {
    let result = match std::env::args_os().nth(1) {
        Some(name) => run_file(&name.to_string_lossy()),
        None => repl::run(std::io::stdin().lock(), &mut std::io::stdout()).map_err(|error| format!("error: {error}")),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
