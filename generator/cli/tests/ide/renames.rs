//! Renames, and the reasons for which they are refused.

use std::path::Path;

use grmgen::expand::Overrides;
use grmgen::grammar::Origin;
use grmgen::source::{Diagnostics, Source};
use grmgen::{ParserKind, files, pipeline};
use grmgen_cli::ide::Navigator;

use crate::cursor::{load, text_of};

/// A part of each name that [`rename_all`] gives.
const STEM: &str = "zq";

fn renamed(marked: &str, name: &str) -> String {
    let (source, offset) = load(marked);
    match Navigator::new(&source).rename(offset, name) {
        Ok(edits) => text_of(&source.edited(&edits)),
        Err(refusal) => refusal.to_string(),
    }
}

#[test]
fn each_mention_gets_the_spelling_that_it_needs() {
    assert_eq!(renamed("%% s : ‸a { $a + @[a] } ; a : ;", "b-c"), "%% s : b-c { $[b-c] + @[b-c] } ; b-c : ;");
    assert_eq!(renamed("%token ‸A \"a\" %% s : A \"a\" ;", "Ä"), "%token Ä \"a\" %% s : Ä \"a\" ;");
    assert_eq!(renamed("%token A ‸'a' %token B 'a' %in m", "'b'"), "%token A 'b' %token B 'b' %in m");
    assert_eq!(renamed("%token A \"a\" %% s : A ‸\"a\" ;", "'b'"), "%token A 'b' %% s : A 'b' ;");
    assert_eq!(
        renamed("%skip /a/ %in ‸raw %scan { scan.is_in(LexerMode::Raw); } %% s : ;", "raw_text"),
        "%skip /a/ %in raw_text %scan { scan.is_in(LexerMode::RawText); } %% s : ;"
    );
    assert_eq!(
        renamed("%include \"part.grm\" %% s : a { $a } ;\n---\n%% ‸a : ;", "b"),
        "%include \"part.grm\" %% s : b { $b } ;\n---\n%% b : ;"
    );
}

#[test]
fn refusals_give_their_reason() {
    let cases = [
        ("%% s : ‸a ;\na : ;", "s", "there already is a rule `s` at g.grm:1"),
        ("%token T %% ‸s : T ;", "T", "there already is a token `T` at g.grm:1"),
        ("%% ‸s : 'a' %as x ;", "x", "there already is a label `x`"),
        ("%% s : 'a'[‸x] 'b'[y] ;", "y", "there already is a binding `y`"),
        ("%pattern ‸A /a/ %pattern B /b/ %% s : ;", "B", "there already is a pattern `B`"),
        ("%token A ‸\"a\" %% s : \"b\" ;", "\"b\"", "there already is a token `\"b\"`"),
        ("%% s : ‸a 'b'[x] { $a } ; a : ;", "x", "the name `x` would change the meaning of `$a` at g.grm:1"),
        ("%% s : a 'b'[‸x] { $a } ; a : ;", "a", "would change the meaning of `$a`"),
        ("%% s : p<a> ; p<X> : X a ; ‸a : ;", "X", "would change the meaning of `a`"),
        ("%% s : p<'a'> ; p<‸X> -> Vec<X> : X* ;", "Vec", "would change the meaning"),
        ("%% s : ‸p<'a', 'b'> list<'a', 'b'> ; p<X, Y> : X Y ;", "list", "would change the meaning of `list`"),
        ("/* C */ %token A ‸\"a\" %% s : A ;", "'a'", "would change the meaning"),
        ("%pattern ‸A /a/ %token T /{A}/ %% s : T ;", ".a", "would change the meaning"),
        ("%% ‸s : ;", "error", "`error` is reserved"),
        ("%skip /a/ %in ‸m %% s : ;", "initial", "`initial` is reserved"),
        ("%token A ‸\"a\" %% s : A ;", "b", "`b` is no alias"),
        ("%% s : ‸error ;", "e", "`error` is built in"),
        ("%% s : ‸'a' ;", "'b'", "is text of the input"),
        ("%% s : 'a' { ‸$1 } ;", "x", "is a position"),
        ("%% s : 'a' { ‸ } ;", "x", "there is no name here"),
        ("%include \"lost.grm\" %% ‸s : ;", "t", "could not be included"),
    ];
    for (marked, name, reason) in cases {
        let answer = renamed(marked, name);
        assert!(answer.contains(reason), "{marked}: {answer}");
    }
    for name in ["", "1a", "a b", " a", "a;", "'a'", "%a", "a→", "a//"] {
        assert!(renamed("%% ‸s : ;", name).contains("is no valid name"), "{name}");
    }
}

/// The automaton, the lexer's modes and what each action reads, without any name.
fn behaviour(source: &Source) -> Option<String> {
    let overrides = Overrides { parser: Some(ParserKind::Lalr), ..Overrides::default() };
    let analysis = pipeline::build_tables(source, &overrides, &mut Diagnostics::default())?;
    let (grammar, table) = (&analysis.grammar, analysis.bottom_up()?);
    let states = table.automaton.states.entries();
    let states: Vec<_> = states.map(|(id, state)| (&state.kernel, &state.gotos, table.listed_actions(id))).collect();
    let rules: Vec<_> = grammar.rules.iter().map(|rule| (rule.lhs, &rule.rhs, rule.precedence)).collect();
    let mut actions: Vec<_> = grammar.actions.iter().collect();
    actions.sort_by_key(|action| action.span);
    let pieces: Vec<_> = actions.iter().flat_map(|action| &action.pieces).map(|(_, piece)| piece).collect();
    Some(format!("{states:?} {rules:?} {pieces:?} {} {}", grammar.tokens.len(), grammar.lexicon.modes.len()))
}

/// The rules, tokens and modes that the generator finds under a name without [`STEM`], built-in ones aside.
fn old_names(source: &Source) -> Vec<String> {
    let grammar = pipeline::build_tables(source, &Overrides::default(), &mut Diagnostics::default()).unwrap().grammar;
    let rules = grammar.nonterminals.iter().filter(|rule| rule.origin == Origin::Written).map(|rule| &rule.name);
    let tokens = grammar.tokens.iter().filter_map(|token| token.identifier.as_ref());
    let names = rules.chain(tokens).chain(grammar.lexicon.modes.iter());
    names.filter(|name| !name.contains(STEM) && *name != "initial").cloned().collect()
}

/// Gives each name in turn a new one, and counts them.
fn rename_all(mut source: Source) -> (Source, usize) {
    let (mut offset, mut count) = (0, 0);
    loop {
        let navigator = Navigator::new(&source);
        let mut spans = (offset..source.text().len()).filter_map(|at| navigator.prepare_rename(at).ok());
        let Some(span) = spans.find(|&span| !source.slice(span).contains(STEM)) else { return (source, count) };
        let name = match source.text().as_bytes()[span.start] {
            b'"' | b'\'' => format!("\"{STEM}{count}\""),
            b'a'..=b'm' => format!("{STEM}-{count}"),
            _ => format!("{STEM}{count}"),
        };
        let edits = navigator.rename(span.start, &name).unwrap_or_else(|why| panic!("{}: {why}", source.path()));
        (source, offset, count) = (source.edited(&edits), span.start, count + 1);
    }
}

#[test]
fn renaming_everything_keeps_each_grammar_of_the_repository_the_same() {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let (mut grammars, mut names) = (0, 0);
    for folder in ["examples", "tests/grammars", "generator/cli/tests"].map(|folder| repository.join(folder)) {
        for path in ["grm", "y"].into_iter().flat_map(|extension| files::find(&folder, extension).unwrap()) {
            let source = files::read_grammar(&folder.join(&path)).unwrap();
            let Some(before) = behaviour(&source) else { continue };
            let (renamed, count) = rename_all(source);
            assert!(behaviour(&renamed) == Some(before), "{} changed:\n{}", path.display(), renamed.text());
            assert_eq!(old_names(&renamed), [""; 0], "{}", path.display());
            (grammars, names) = (grammars + 1, names + count);
        }
    }
    assert!(grammars > 50, "only {names} names in {grammars} grammars");
}
