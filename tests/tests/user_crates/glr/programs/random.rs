// Prints a line for each input: the answer of `parse`, the log of its actions, and the outline of the tree. The other
// ways to parse have to agree with `parse`.

mod value;

use grmgen_runtime::{Error, ErrorKind};

fn answer(result: Result<value::Trees, Error>) -> String {
    result.map_or_else(|error| complaint(&error), |trees| format!("{trees:?}"))
}

fn complaint(error: &Error) -> String {
    let mut expected = error.expected();
    expected.sort();
    match error.kind() {
        ErrorKind::Ambiguous => {
            let message = error.to_string();
            format!("ambiguous at {:?}: {:?}", error.span(), message.split('`').skip(1).step_by(2).collect::<Vec<_>>())
        }
        _ => format!("error at {:?}: {expected:?}", error.span()),
    }
}

macro_rules! run {
    ($module:ident, $inputs:literal) => {
        for text in include_str!($inputs).lines() {
            let (parser, mut log) = ($module::SParser::new(), Vec::new());
            let found = answer(parser.parse(text, &mut log));
            let place = format!("{} on `{text}`", stringify!($module));
            let agree = |method: &str, result, own_log: Vec<u64>| {
                assert_eq!(answer(result), found, "{method} of {place}");
                assert!(!found.starts_with("Trees") || own_log == log, "the actions in {method} of {place}");
            };
            if !text.contains('#') {
                let (tokens, mut log) = (|| $module::tokenize(text).map(Result::unwrap), Vec::new());
                agree("parse_tokens", parser.parse_tokens(tokens(), &mut log), log);
                let mut log = Vec::new();
                let mut push = parser.push(&mut log);
                let result = tokens().try_for_each(|token| push.feed(token)).and_then(move |()| push.finish());
                agree("push", result, log);
            }
            let mut own_log = Vec::new();
            let recovered = parser.parse_recovering(text, &mut own_log);
            // Recovery goes on to the end, so it can also list an ambiguity that starts before the error of `parse`.
            let counts = |error: &Error| {
                error.kind() != ErrorKind::Ambiguous || found.starts_with("Trees") || complaint(error) == found
            };
            let first_error = recovered.errors.into_iter().find(counts);
            agree("parse_recovering", first_error.map_or_else(|| Ok(recovered.value.unwrap()), Err), own_log);

            let parsed = parser.parse_tree(text);
            let nodes = || parsed.tree.root().descendants();
            assert_eq!(nodes().filter(|it| it.is_leaf()).map(|it| it.text()).collect::<String>(), text, "{place}");
            let failure = Some(&found).filter(|found| !found.starts_with("Trees"));
            assert_eq!(parsed.errors.into_iter().find(counts).as_ref().map(complaint).as_ref(), failure, "parse_tree of {place}");
            let outline = nodes().filter(|it| !it.is_leaf()).map(|it| format!("{}{:?}", it.depth(), it.kind()));
            println!("{found}\t{log:?}\t{}", outline.collect::<String>());
        }
    };
}
