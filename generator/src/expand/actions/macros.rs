//! What macros in an action can hide: an early return, or the use of a variable.

use crate::base::{ConcatMap, PushAll};
use crate::syntax::rust::{self, Kind};

/// The standard macros that never return from the function that calls them. Any other macro may.
pub const PLAIN_MACROS: [&str; 30] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "cfg",
    "column",
    "concat",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "env",
    "eprint",
    "eprintln",
    "file",
    "format",
    "format_args",
    "include_bytes",
    "include_str",
    "line",
    "matches",
    "panic",
    "print",
    "println",
    "stringify",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// The names that a literal would capture as a format string: those of `{name}`, `{:width$}` and `{:.digits$}`.
pub fn captures(literal: &str) -> impl Iterator<Item = &str> {
    let specifications = literal.split('{').skip(1).filter_map(|rest| rest.split_once('}')?.0.split_once(':'));
    let counts = specifications.concat_map(|(_, format)| format.split_inclusive('$')).filter_map(|part| {
        let name = part.strip_suffix('$')?.rsplit(|character| !rust::is_word_character(character)).next()?;
        Some(name.trim_start_matches('0'))
    });
    literal.split(['{', '}', ':']).skip(1).chain(counts)
}

/// The variables that the body of a `macro_rules!` takes from the action around it.
pub fn variables_in_macro<'a>(definition: &[rust::Token<'a>]) -> Vec<&'a str> {
    let (mut names, mut own) = (Vec::new(), Vec::new());
    for window in definition.windows(4).skip(1) {
        let [before, token, after] = [window[1].text, window[2].text, window[3].text];
        let follows_range = [window[0].text, before] == [".", "."];
        match window[2].kind {
            Kind::Literal => names.push_all(captures(token)),
            Kind::Identifier if matches!(before, "let" | "for") => own.push(rust::unraw(token)),
            Kind::Identifier
                if (follows_range || !matches!(before, "$" | "." | "::")) && !matches!(after, ":" | "::") =>
            {
                names.push(rust::unraw(token));
            }
            _ => {}
        }
    }
    names.retain(|name| !own.contains(name));
    names
}
