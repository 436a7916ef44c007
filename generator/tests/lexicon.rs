//! What the lexer's declarations mean, as the rules that they become.

use grmgen::grammar::{Anchor, CloserPart, Encoding, Follower, Grammar, LexRule, TokenSource, Until};
use grmgen::source::{Diagnostics, Source};
use grmgen::{lexer, pipeline};

/// The grammar must have neither errors nor warnings.
fn grammar(text: &str) -> Grammar {
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::analyse(&Source::new("g.grm", text), &Default::default(), &mut diagnostics);
    assert!(diagnostics.sorted().is_empty(), "{text}: {:?}", diagnostics.sorted());
    analysis.unwrap().grammar
}

const NAMES: &str = "
%pattern PAIR /{D} {D}/
%pattern D /[0-9]/
%pattern OR /a|(?<name>b)/
%pattern LOOSE /(?x) l # note
                     m # more
/";

fn rule(written: &str) -> LexRule {
    grammar(&format!("{NAMES}\n%token T {written}\n%%\ns : T ;")).lexicon.rules.remove(0)
}

fn assert_same(found: &str, expected: &str) {
    let meaning = |pattern| lexer::parse(pattern, Encoding::Text).unwrap();
    assert_eq!(meaning(found), meaning(expected), "/{found}/");
}

#[test]
fn names_are_put_in_as_groups_and_other_braces_stay() {
    for (written, expected) in [
        ("/{PAIR}+/", "(?:[0-9] [0-9])+"),
        ("/x{OR}{OR}/", "x(?:a|(b))(?:a|(b))"),
        ("/(?x) {PAIR} y/", "[0-9] [0-9]y"),
        ("/{LOOSE} z/", "lm z"),
        ("/(?i){LOOSE}/", "(?i)lm"),
        (r"/{D}{2,3}\p{L}\x{aB}\{D}[{D}][]{D}][[a]{D}]/", r"[0-9]{2,3}\p{L}«\{D\}[D{}][\]D{}][aD{}]"),
        ("/(?x) a # {NONE} ( ^\n b # c/d [\n [/] \\# \n/", "ab/#"),
        ("/(?x) a # ends on its first line/", "a"),
        ("/(?x) a # [ /", "a"),
        ("/(?x: a )# b/", "a# b"),
        (r"/[$^]\$\^\(?=/", r"[$^]\$\^\(?="),
    ] {
        let rule = rule(written);
        assert!(rule.is_ordinary(), "{written}");
        assert_same(&rule.matcher.regex(), expected);
    }
}

#[test]
fn edges_are_split_off_with_their_flags() {
    for (written, anchor, follower) in [
        ("/^a/", Some(Anchor::LineStart), None),
        (r"/\Aa\z/", Some(Anchor::InputStart), Some(Follower::InputEnd)),
        ("/(?x) # first\n ^ a $ # last\n/", Some(Anchor::LineStart), Some(Follower::LineEnd)),
        ("/a(?!b|c)/", None, Some(Follower::Forbidden("b|c".to_owned()))),
    ] {
        let rule = rule(written);
        assert_same(&rule.matcher.regex(), "a");
        assert_eq!((rule.anchor, rule.follower), (anchor, follower), "{written}");
    }
    let rule = rule("/(?i)^a(?s:.)(?x) (?= (b) . {D} ) /");
    let Some(Follower::Required(follower)) = &rule.follower else { panic!("{rule:?}") };
    assert_same(follower, "([bB]).[0-9]");
}

#[test]
fn a_closer_counts_the_patterns_own_groups_first() {
    let closer = vec![CloserPart::Group(2), CloserPart::Text(b"]".to_vec()), CloserPart::Group(1)];
    assert_eq!(rule("/{OR}(=*)/ %nested %until $1 ']' $2").until, Some(Until { closer, is_nested: true }));
}

#[test]
fn only_a_later_action_belongs_to_its_pattern() {
    let grammar =
        grammar("%token <u8> N /a/\n%token N /b/ { 1 }\n%token N /c/ %scan { } { 2 }\n%skip S / / { }\n%% s : N ;");
    let owned: Vec<_> = grammar.lexicon.rules.iter().map(|rule| (rule.action.is_some(), rule.scan.is_some())).collect();
    assert_eq!(owned, [(false, false), (false, false), (true, true), (true, false)]);
}

#[test]
fn made_tokens_leave_the_lexer_on() {
    let grammar = grammar(
        "%token EOL /\\n/ NAME /a/ %scan { } TYPE INDENT \"indent\"\n%layout EOL INDENT DEDENT '(' ')'\n%contextual\n\
         %% s : NAME TYPE EOL INDENT DEDENT '(' ')' '+' ;",
    );
    assert_eq!(grammar.lexicon.source, TokenSource::Patterns);
    let contextual: Vec<_> = grammar.lexicon.contextual.iter().map(|&id| grammar.tokens[id].written()).collect();
    assert_eq!(contextual, ["NAME", "'+'"]);
}

#[test]
fn the_advice_to_declare_a_token_contextual_ends_the_warning() {
    let text = "%token KEY /[a-z0-9]+/\n%token INT /[0-9]+/\n%% s : '{' list<(KEY '=' s), ','> '}' | '[' list<s, ','> ']' | INT ;";
    let warnings = grmgen::Config::new().generate("g.grm", text).unwrap().warnings().to_owned();
    assert!(warnings.contains("`%contextual KEY`"), "{warnings}");
    grammar(&format!("%contextual KEY\n{text}"));
}
