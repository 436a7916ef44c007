//! What a port leaves to be done by hand.

use grmgen::grammar::{Grammar, Language, ParserKind, TokenId};
use grmgen::source::Source;
use grmgen::source::wording::{self, count, printable};
use grmgen::syntax::{DeclarationKind as Kind, File};

pub fn list(source: &Source, file: &File, grammar: &Grammar, has_ported_lexer: bool) -> Vec<String> {
    let mut tasks = Vec::new();
    let mut add = |applies: bool, task: String| tasks.extend(applies.then(|| printable(&task)));
    let is_foreign = file.language == Language::Foreign;
    let is_glr = grammar.settings.parser == ParserKind::Glr;
    let alternatives = || file.definitions.iter().flat_map(|definition| &definition.alternatives);
    let code: Vec<&str> = alternatives()
        .flat_map(|alternative| alternative.actions())
        .map(|action| source.slice(action.block.inside()))
        .collect();
    let code: Vec<&str> = code.into_iter().filter(|code| is_foreign && !code.trim().is_empty()).collect();
    let mention = |words: &[&str]| code.iter().any(|code| words.iter().any(|word| code.contains(word)));
    let declares = |directives: &[&str]| {
        file.declarations.iter().any(|declaration| directives.contains(&source.slice(declaration.keyword)))
    };

    let named = grammar
        .used_tokens()
        .iter()
        .filter(|&id| id > TokenId::UNDEFINED)
        .filter(|&id| grammar.lexicon.layout.as_ref().is_none_or(|layout| id != layout.indent && id != layout.dedent))
        .map(|id| &grammar.tokens[id])
        .collect::<Vec<_>>();
    let textless: Vec<_> = named
        .iter()
        .filter(|token| !token.is_literal && !token.has_pattern)
        .filter_map(|token| token.identifier.clone())
        .collect();
    let has_lexer = has_ported_lexer
        || file
            .declarations
            .iter()
            .any(|declaration| matches!(declaration.kind, Kind::Skip(..) | Kind::Lexer(_) | Kind::TokenType(_)));
    let tokens = if textless.is_empty() {
        String::new()
    } else {
        format!(", and a /pattern/ or \"text\" for {}", wording::list(textless, "and"))
    };
    add(
        !has_lexer,
        format!("The lexer: a `%skip` pattern{tokens}. Or keep a lexer of your own, and call `parse_tokens`."),
    );
    add(
        !has_lexer && named.iter().any(|token| token.identifier.is_some() && token.label.is_some()),
        "A string after a token's name is now its text, unless a /pattern/ follows it.".to_owned(),
    );
    let typed = grammar.tokens.iter().filter(|token| token.tag.is_some()).count()
        + grammar.nonterminals.iter().filter(|rule| rule.tag.is_some()).count();
    add(
        is_foreign && typed > 0,
        format!("The types of {}, as `%token <T>` and `rule -> T :`.", count(typed, "symbol")),
    );
    add(!code.is_empty(), format!("{}, kept as comments between their braces.", count(code.len(), "action")));
    add(
        is_foreign
            && (declares(&["%{", "%code"]) || file.epilogue.is_some_and(|span| !source.slice(span).trim().is_empty())),
        "The code before and after the grammar, kept as comments.".to_owned(),
    );
    add(
        is_foreign && declares(&["%param", "%parse-param", "%lex-param", "%initial-action"]),
        "Parameters and initial state, as `%param { name: Type }`.".to_owned(),
    );
    add(mention(&["$0", "$-", ">0", ">-1"]), "Any `$0` or `$-1`: pass that context with `%param`.".to_owned());
    add(
        mention(&["YYACCEPT", "YYBACKUP", "yychar"]),
        "`YYACCEPT`, `YYBACKUP` and `yychar`, which have no Rust form.".to_owned(),
    );
    add(
        grammar.used_tokens().contains(TokenId::ERROR),
        "The `error` rules work through `parse_recovering`, which returns the errors.".to_owned(),
    );
    add(
        grammar.settings.glr && !is_glr,
        "GLR: without `%parser glr`, the parser takes one way at each conflict, and ignores `%dprec` and `%merge`."
            .to_owned(),
    );
    add(
        is_glr && is_foreign && alternatives().any(|alternative| alternative.merge.is_some()),
        "The functions of `%merge`, in `%code`. For now, each keeps the first of its two values.".to_owned(),
    );
    add(
        alternatives().flat_map(|alternative| alternative.actions()).any(|action| action.is_predicate),
        "The predicates `%?{ }`, which have no Rust form: their rules always apply.".to_owned(),
    );
    tasks
}
