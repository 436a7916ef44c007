//! Compiles typed views, and reaches the tokens of valid input through them.

use std::fmt::Write;
use std::fs;

use fastrand::Rng;
use grmgen::expand::Overrides;
use grmgen::source::{Diagnostics, Source};
use grmgen::{Config, ParserKind, pipeline};
use grmgen_cli::sentences::Sentences;
use regex::Regex;

use crate::sugar;
use crate::user_crate::{UserCrate, repository};

const RANDOM_GRAMMARS: usize = 9;
const KINDS: [ParserKind; 3] = [ParserKind::Lalr, ParserKind::Ll1, ParserKind::Descent];

/// Rules with the names of Rust's own things, a label that two rules share, and a rule with parameters.
const ODD_NAMES: &str = r#"%tree typed
%skip / /
%%
self : option | other ;
option : 'o' pair<some>[type] pair<'x'>[cast] syntax syntax '.' %as match | 'p' (syntax ',' syntax)? %as Match | some ;
some : 's' %as shared | 't' ('a' | 'b' 'a')[fn] 'a'[fn] ;
other : 'u' some other %as shared | 'v' | syntax ;
syntax : 'y' | 'z' error 'z' ;
pair<X> : '<' X (',' X)* '>' ;
"#;

/// A module `walk` for the generated code, which calls every accessor of every view that a node can be cast to.
fn walker(code: &str) -> String {
    let item = Regex::new(r"(?m)^    impl<'tree, 'input> (\w+)<|^        pub fn (\w+)\(self\) -> (.*)").unwrap();
    let (mut steps, mut view) = (String::new(), "");
    for found in item.captures_iter(&code[code.find("pub mod typed").unwrap()..]) {
        let Some(method) = found.get(2).map(|name| name.as_str()) else {
            view = found.get(1).unwrap().as_str();
            continue;
        };
        let (call, child) = match method {
            "syntax" => ("Some(view.syntax()).filter(|&inner| inner != node)".to_owned(), "child"),
            _ => (format!("view.{method}()"), if found[3].contains("__Node") { "child" } else { "child.syntax()" }),
        };
        let step = format!("for child in {call}.into_iter() {{ reach({child}, leaves) }}");
        writeln!(steps, "if let Some(view) = typed::{view}::cast(node) {{ {step} }}").unwrap();
    }
    format!(
        "pub fn reach(node: grmgen_runtime::Node<NodeKind>, leaves: &mut std::collections::BTreeSet<usize>) {{\n\
         leaves.extend(node.is_leaf().then(|| node.span().start));\n{steps}}}"
    )
}

const PROGRAM: &str = r#"
macro_rules! check {
    ($module:ident::$parser:ident, $texts:expr) => {
        for text in $texts {
            let parsed = $module::$parser::new().parse_tree(text);
            let mut reached = std::collections::BTreeSet::new();
            $module::reach(parsed.tree.root(), &mut reached);
            let tokens = $module::tokenize(text).map(|token| token.unwrap().0).collect();
            assert!(parsed.errors.is_empty() && reached == tokens, "{}: {reached:?} in {}", stringify!($module), parsed.tree);
            // Valid text has a builder of its own.
            let streamed = $module::$parser::new().parse_tree_tokens(text, $module::tokenize(text).map(Result::unwrap));
            assert_eq!(parsed.tree, streamed.tree, "{}", stringify!($module));
            print!("{}", ".".repeat(reached.len()));
        }
    };
}
"#;

/// Gives some parts names, and some alternatives labels.
fn with_names(grammar: &str, random: &mut Rng) -> String {
    let (declarations, rules) = grammar.split_once("%%\n").unwrap();
    let mut text = format!("%tree typed\n%skip / /{declarations}%%\n");
    for (head, rest) in rules.lines().filter_map(|line| line.split_once(" : ")) {
        let (terms, end) = rest.split_at(rest.find(" %prec").or(rest.rfind("  ;")).unwrap());
        let mut depth = 0;
        text += &format!("{head} :");
        for word in terms.split(' ') {
            depth = depth + word.matches('(').count() - word.matches(')').count();
            let name = (depth == 0 && random.u8(..3) == 0).then(|| format!("[{}]", random.char('p'..='r')));
            text += &format!(" {word}{}", name.unwrap_or_default());
        }
        let label = random.bool().then(|| format!(" %as {}", random.char('k'..='m')));
        text += &format!("{}{end}\n", label.unwrap_or_default());
    }
    text
}

#[test]
fn accessors_reach_every_token() {
    let (user, mut random) = (UserCrate::new("typed", "2024"), Rng::with_seed(31));
    let (mut modules, mut checks, mut number) = (String::new(), String::new(), 0);
    let fields = fs::read_to_string(repository().join("tests/grammars/fields.grm")).unwrap();
    let mut given = vec![(ODD_NAMES.to_owned(), "Self_Parser"), (fields, "ProgramParser")];
    while number < RANDOM_GRAMMARS + 2 {
        let (kind, is_given) = (if given.is_empty() { KINDS[number % 3] } else { ParserKind::Lalr }, !given.is_empty());
        let (grammar, parser) = given.pop().unwrap_or_else(|| {
            (with_names(&sugar::pair(&mut random, &|_| String::new()).sugared, &mut random), "SParser")
        });
        let generated = Config::new().parser(kind).generate("g.grm", &grammar);
        assert!(!is_given || generated.is_ok(), "{}", generated.err().unwrap());
        let Some(generated) = generated.ok().filter(|it| is_given || it.warnings().is_empty()) else { continue };
        let overrides = Overrides { parser: Some(kind), ..Overrides::default() };
        let analysis = pipeline::build_tables(&Source::new("g.grm", &grammar), &overrides, &mut Diagnostics::default());
        let texts: Vec<_> = Sentences::new(&analysis.unwrap(), true, 0, 1).take(120).collect();
        user.write(&format!("src/g{number}.rs"), &(generated.code().to_owned() + &walker(generated.code())));
        modules += &format!("mod g{number};\n");
        checks += &format!("check!(g{number}::{}, {texts:?});\n", parser.replace('_', ""));
        number += 1;
    }
    let program = format!("#![deny(warnings)]\n{modules}{PROGRAM}fn main() {{\n{checks}}}");
    let output = user.write("src/main.rs", &program).compile_and_run().output();
    assert!(output.len() > 2_000, "only {} tokens were reached", output.len());
}

/// A view names nothing of its grammar's Rust, so it is compiled alone.
#[test]
fn the_view_of_every_example_is_clean_under_clippy() {
    let user = UserCrate::new("views", "2021");
    let mut library = String::from("//! Views.\n#![deny(missing_docs)]\n");
    let sources = fs::read_dir(repository().join("examples")).unwrap().map(|entry| entry.unwrap().path().join("src"));
    let files = sources.flat_map(|folder| fs::read_dir(folder).into_iter().flatten()).map(|file| file.unwrap().path());
    let grammars: Vec<_> = files.filter(|path| path.extension().is_some_and(|extension| extension == "grm")).collect();
    for (number, path) in grammars.iter().enumerate() {
        let grammar = format!("%tree typed\n{}", fs::read_to_string(path).unwrap());
        let generated = Config::new().generate("g.grm", &grammar).unwrap();
        let code = generated.code();
        let view = &code[code.find("/// The kinds of node").unwrap()..code.find("} // public").unwrap()];
        let module = format!("use grmgen_runtime::v1 as __rt;\n__rt::public! {{\n{view}}}");
        writeln!(library, "/// A view.\npub mod g{number} {{\n{module}\n}}").unwrap();
    }
    assert!(grammars.len() >= 9, "{grammars:?}");
    user.write("src/lib.rs", &library).cargo("clippy -- -D warnings -D clippy::pedantic").output();
}

#[test]
fn named_skips_are_leaves_under_each_kind_of_lexer() {
    let user = UserCrate::new("skips", "2024");
    let head = "%tree\n%skip SPACE / +/\n%skip NOTE /#[a-z]*/\n%skip /_/\n";
    let lexers = [
        ("plain", ""),
        ("modal", "%token '<' %push inner\n%token '>' %in inner %pop\n%skip INNER /[#a-z]+/ %in inner"),
        ("coded", "%skip LONG /@/ %scan { scan.set_length(3); }"),
    ];
    let mut program = String::new();
    for (name, declarations) in lexers {
        user.write(&format!("src/{name}.grm"), &format!("{head}{declarations}\n%%\ns : ('a' | '<' '>')* ;"));
        let text = if name == "coded" { "a @aa#b__ a ? #c" } else { "a#a __<#b> a ? #c" };
        program += &format!(
            "grmgen_runtime::include_parser!({name});\n\
             let tree = {name}::SParser::new().parse_tree({text:?}).tree;\n\
             tree.root().descendants().filter(|it| it.is_leaf()).for_each(|it| print!(\"{{:?}} \", it.kind()));\n\
             println!();\n"
        );
    }
    let output = user.write("src/main.rs", &format!("fn main() {{\n{program}}}")).cargo("run").output();
    let expected = [
        "A NOTE SPACE Skipped Less NOTE Greater SPACE A SPACE Invalid SPACE NOTE ",
        "A NOTE SPACE Skipped Less INNER Greater SPACE A SPACE Invalid SPACE NOTE ",
        "A SPACE LONG NOTE Skipped SPACE A SPACE Invalid SPACE NOTE ",
    ];
    assert_eq!(output.lines().collect::<Vec<_>>(), expected);
}
