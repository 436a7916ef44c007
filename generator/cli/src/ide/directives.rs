//! A line on each directive, and the values that some of them take.

use grmgen::{ParserKind, limits};

/// Where a directive may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Declarations,
    Alternative,
    Both,
    BeforeRule,
}

const BISON_OUTPUT: &str = "Concerns only Bison's own output, and is ignored.";
const FOREIGN_CODE: &str = "Code for Bison's parsers, which has no effect in Rust.";

const SUMMARIES: &[(&[&str], &str)] = &[
    (&["%token", "%term"], "Declares tokens: `%token <Type> NAME \"alias\" /pattern/ { action }`."),
    (&["%skip"], "Text between tokens: `%skip /\\s+/`. With a name, it is a kind of leaf in trees."),
    (&["%invalid"], "Text that is a lexical error: `%invalid /pattern/ \"message\"`."),
    (&["%pattern"], "Names a part of other patterns, which use it as `{NAME}`."),
    (&["%input"], "Whether the parser takes `text` or `bytes`."),
    (&["%contextual"], "These tokens match only where the parser can take them. With no names: every token."),
    (&["%layout"], "Makes tokens from indentation: `%layout NEWLINE INDENT DEDENT '(' ')'`."),
    (&["%lexer-state"], "The fields of `scan.state`, for `%scan` code."),
    (&["%case-insensitive"], "Literals match in any letter case."),
    (&["%in"], "The lexer modes in which this matches. Default: `initial`."),
    (&["%push"], "After this match, the lexer enters that mode."),
    (&["%pop"], "After this match, the lexer leaves the current mode."),
    (&["%until"], "The token goes on through this closing text, in which `$1` is the pattern's first group."),
    (&["%nested"], "Each opening inside the token needs a closing text of its own."),
    (&["%scan"], "Rust that runs as the match is lexed, with `scan` and `$text`."),
    (&["%left"], "A level of precedence on which `a op b op c` is `(a op b) op c`. Later levels bind more tightly."),
    (&["%right"], "A level of precedence on which `a op b op c` is `a op (b op c)`. Later levels bind more tightly."),
    (&["%nonassoc", "%binary"], "A level of precedence on which `a op b op c` is a syntax error."),
    (&["%precedence"], "A level of precedence with no associativity."),
    (&["%default-prec"], "A rule has the precedence of its last token. This is the default."),
    (&["%no-default-prec"], "A rule has a precedence only by `%prec`."),
    (&["%type"], "The type of these symbols: `%type <Type> a b`."),
    (&["%nterm"], "Declares rules, with their type: `%nterm <Type> a b`."),
    (&["%start"], "The start symbols, each with a parser of its own."),
    (&["%expect"], "Accepts exactly this many shift/reduce conflicts, which the shift wins."),
    (&["%expect-rr"], "Accepts exactly this many reduce/reduce conflicts, which the earlier rule wins."),
    (&["%define"], "Sets one of Bison's variables, such as `lr.type`."),
    (&["%parser"], "The parsing algorithm. Default: `lalr`."),
    (&["%lookahead"], "How many tokens a choice may look at, under `llk` and `descent`."),
    (&["%recovery"], "How the parser goes on after an error: `repair`, `panic` or `rules`."),
    (&["%param", "%parse-param"], "Arguments of the parse methods, which every action can use: `{ name: Type }`."),
    (&["%generics"], "Type parameters of the parse methods: `%generics <B: Builder>`."),
    (&["%error-type"], "The type that `?` in an action converts to."),
    (&["%lexer"], "Your `#[derive(Logos)]` enum, in place of a generated lexer."),
    (&["%token-type"], "Your enum of tokens. The parser then takes tokens, and no text."),
    (&["%insert"], "The value of a token that a repair inserts: `%insert NUM { 0 }`."),
    (&["%describe"], "What syntax errors call a rule: `%describe expr \"expression\"`."),
    (&["%include"], "Adds that file's declarations here, and its rules after this file's."),
    (&["%code", "%{"], "Items for the generated module."),
    (&["%debug"], "Adds `trace`, which reports each step of a parse."),
    (&["%tree"], "Adds a lossless syntax tree. `%tree typed` adds a typed view of it too."),
    (&["%verbose"], "Asks for Bison's report on the automaton."),
    (
        &["%glr-parser", "%nondeterministic-parser"],
        "Bison's way to ask for GLR. With Rust actions, write `%parser glr`.",
    ),
    (&["%language"], "The language of the actions. `\"rust\"` makes those of a `.y` file Rust."),
    (&["%prec"], "Gives this alternative the precedence of that token."),
    (&["%empty"], "Marks an alternative that has no symbols."),
    (&["%dprec"], "Under `glr`, the reading with the higher number wins an ambiguity."),
    (&["%merge"], "Under `glr`, this function joins the values of an ambiguity: `%merge <function>`."),
    (&["%as"], "Gives this alternative its own kind of node in trees."),
    (&["%inline"], "Puts this rule's alternatives in place of each use."),
    (&["%%"], "Ends the declarations, or the rules."),
    (&["%union", "%initial-action", "%lex-param", "%destructor", "%printer"], FOREIGN_CODE),
    (&["%defines", "%header", "%file-prefix", "%name-prefix", "%output", "%require", "%skeleton"], BISON_OUTPUT),
    (&["%error-verbose", "%fixed-output-files", "%locations", "%no-lines"], BISON_OUTPUT),
    (&["%pure-parser", "%token-table", "%yacc"], BISON_OUTPUT),
];

pub const VARIABLES: [(&str, &str); 5] = [
    ("lr.type", "the kind of LR automaton"),
    ("lr.default-reduction", "which states reduce without looking ahead"),
    ("lr.keep-unreachable-state", "keeps states that precedence cuts off"),
    ("parse.trace", "as `%debug`"),
    ("actions.pure", "actions have no effects, and may run twice"),
];

/// Old spellings have `_` for `-`.
pub fn summary(directive: &str) -> Option<&'static str> {
    let directive = directive.replace('_', "-");
    SUMMARIES.iter().find(|(names, _)| names.contains(&directive.as_str())).map(|&(_, summary)| summary)
}

pub fn place(directive: &str) -> Place {
    match directive {
        "%prec" | "%empty" | "%dprec" | "%merge" | "%as" => Place::Alternative,
        "%expect" | "%expect-rr" => Place::Both,
        "%inline" => Place::BeforeRule,
        _ => Place::Declarations,
    }
}

/// Those of a directive, or of a variable of `%define`.
pub fn values(name: &str) -> Vec<String> {
    let words: &[&str] = match name {
        "%parser" => &ParserKind::ALL.map(ParserKind::keyword),
        "%lookahead" => return (1..=limits::LOOKAHEAD).map(|count| count.to_string()).collect(),
        "%recovery" => &["repair", "panic", "rules"],
        "%input" => &["text", "bytes"],
        "%tree" => &["typed"],
        "%language" => &["\"rust\""],
        "lr.type" => &["lalr", "ielr", "canonical-lr"],
        "lr.default-reduction" => &["most", "consistent", "accepting"],
        "actions.pure" | "lr.keep-unreachable-state" | "parse.trace" => &["true", "false"],
        _ => &[],
    };
    words.iter().map(|&word| word.to_owned()).collect()
}
