//! Prints the declarations of a generated lexer. Actions are left out, but `%scan` code stays: it decides the tokens.

use grmgen::grammar::{CloserPart, Encoding, Grammar, LexRule, Matcher, ModeId, Token, TokenId};
use grmgen::source::Source;
use grmgen::syntax::quote_string;

pub fn has_scan(grammar: &Grammar) -> bool {
    grammar.lexicon.rules.iter().any(|rule| rule.scan.is_some())
}

pub fn declarations(source: &Source, grammar: &Grammar) -> String {
    let lexicon = &grammar.lexicon;
    let mut text = String::from(if grammar.settings.case_insensitive { "%case-insensitive\n" } else { "" });
    text += if lexicon.encoding == Encoding::Bytes { "%input bytes\n" } else { "" };
    if has_scan(grammar) {
        text.extend(lexicon.state.map(|fields| format!("%lexer-state {{{}}}\n", source.slice(fields))));
        text.extend(grammar.settings.error_type.as_ref().map(|ty| format!("%error-type <{ty}>\n")));
    }
    let mut rules: Vec<&LexRule> = lexicon.rules.iter().collect();
    rules.sort_by_key(|rule| rule.span);
    let mut lexed = grammar.no_tokens();
    for rule in rules {
        lexed.extend(rule.token);
        let rest = after_name(source, grammar, rule);
        match rule.token.map(|id| (id, &grammar.tokens[id])) {
            None if rule.invalid.is_some() => text += &format!("%invalid{rest}\n"),
            None => {
                let name = rule.skip_name.as_ref().map_or(String::new(), |name| format!(" {name}"));
                text += &format!("%skip{name}{rest}\n");
            }
            Some((id, token)) => {
                if token.identifier.is_some()
                    || lexicon.modes.len() > 1
                    || !rest.is_empty()
                    || lexicon.is_contextual(id)
                {
                    text += &format!("{}{rest}\n", start(token));
                }
            }
        }
    }
    let used = grammar.used_tokens();
    for (id, token) in grammar.tokens.entries().filter(|&(id, _)| id > TokenId::UNDEFINED && !lexed.contains(id)) {
        if token.identifier.is_some() && (used.contains(id) || token.has_pattern && has_scan(grammar)) {
            text += &format!("%token {}\n", token.written());
        }
    }
    let line = |directive: &str, tokens: Vec<TokenId>| {
        let names: Vec<_> = tokens.iter().map(|&id| grammar.tokens[id].written()).collect();
        if names.is_empty() { String::new() } else { format!("{directive} {}\n", names.join(" ")) }
    };
    text += &line("%layout", lexicon.layout.iter().flat_map(|layout| layout.tokens()).collect());
    text + &line("%contextual", lexicon.contextual.iter().copied().filter(|&id| lexed.contains(id)).collect())
}

fn start(token: &Token) -> String {
    match (&token.identifier, &token.label) {
        (Some(identifier), Some(label)) if token.is_literal || token.has_pattern => {
            format!("%token {identifier} {}", quote_string(label))
        }
        _ => format!("%token {}", token.written()),
    }
}

/// The pattern and its clauses, each after a space.
fn after_name(source: &Source, grammar: &Grammar, rule: &LexRule) -> String {
    let modes = &grammar.lexicon.modes;
    let mut words = Vec::new();
    if let Matcher::Pattern(pattern) = &rule.matcher {
        words.push(rule.with_conditions(pattern));
    }
    words.extend(rule.invalid.as_deref().map(quote_string));
    if let Some(until) = &rule.until {
        words.push("%until".to_owned());
        words.extend(until.closer.iter().map(|part| match part {
            CloserPart::Text(text) => quote_string(&String::from_utf8_lossy(text)),
            CloserPart::Group(number) => format!("${number}"),
        }));
        words.extend(until.is_nested.then(|| "%nested".to_owned()));
    }
    if rule.modes != [ModeId::INITIAL] {
        words.push(format!(
            "%in {}",
            rule.modes.iter().map(|&mode| modes[mode].as_str()).collect::<Vec<_>>().join(", ")
        ));
    }
    words.extend(rule.pop.then(|| "%pop".to_owned()));
    words.extend(rule.push.map(|mode| format!("%push {}", modes[mode])));
    words.extend(rule.scan.map(|action| format!("%scan {}", source.slice(grammar.actions[action].span))));
    words.iter().flat_map(|word| [" ", word]).collect()
}
