//! Decides where tokens come from, and collects the lexer's rules and actions.

use super::actions::{self, Place, Purpose};
use super::symbols::{Symbols, token_declarations};
use crate::base::{Index, IndexVec, Order};
use crate::grammar::{Grammar, Language, LexRule, Matcher, ModeId, Token, TokenId, TokenSource, Type};
use crate::source::wording::list;
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::{Block, DeclarationKind as Kind, File, Modes, Pattern, rust};

pub fn attach(source: &Source, file: &File, symbols: &Symbols, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    grammar.lexicon.source = token_source(source, file, grammar, diagnostics);
    attach_actions(source, file, symbols, grammar, diagnostics);
    check_variants(grammar, diagnostics);
    if grammar.lexicon.source == TokenSource::Patterns {
        collect_rules(source, file, symbols, grammar, diagnostics);
    }
}

/// The first pattern, token action, mode or `%skip`. Each needs a generated lexer.
fn first_lexer_rule(file: &File) -> Option<Span> {
    file.declarations.iter().find_map(|declaration| match &declaration.kind {
        Kind::Skip(..) => Some(declaration.span),
        Kind::Tokens(tokens) => tokens.iter().find_map(|token| {
            let has_modes = (!token.modes.is_empty()).then_some(token.symbol.name.span);
            token.pattern.map(|pattern| pattern.span).or(token.action.map(|action| action.span)).or(has_modes)
        }),
        _ => None,
    })
}

fn token_source(source: &Source, file: &File, grammar: &Grammar, diagnostics: &mut Diagnostics) -> TokenSource {
    let mut declared =
        file.declarations.iter().filter(|_| file.language == Language::Rust).filter_map(
            |declaration| match declaration.kind {
                Kind::Lexer(tag) => {
                    Some((declaration.span, TokenSource::OwnLexer(Type::of_value(source.slice(tag.text)))))
                }
                Kind::TokenType(tag) => {
                    Some((declaration.span, TokenSource::OwnEnum(Type::of_value(source.slice(tag.text)))))
                }
                _ => None,
            },
        );
    if let Some((span, chosen)) = declared.next() {
        if let Some((second, _)) = declared.next() {
            diagnostics.error(second, "a grammar has one `%lexer` or `%token-type`").related(span, "the first");
        }
        if let Some(rule) = first_lexer_rule(file) {
            diagnostics.error(rule, "this is for a generated lexer").related(span, "but tokens come from your own");
        }
        return chosen;
    }
    let used = grammar.used_tokens();
    let has_no_text = |token: &&Token| !token.is_literal && !token.has_pattern;
    let textless: Vec<_> =
        used.iter().filter(|&id| id > TokenId::UNDEFINED).map(|id| &grammar.tokens[id]).filter(has_no_text).collect();
    // An undefined name has no text either, and the patterns should still be checked.
    if textless.is_empty() || diagnostics.has_errors() {
        return TokenSource::Patterns;
    }
    if let Some(rule) = first_lexer_rule(file) {
        let names = textless.iter().map(|token| format!("`{}`", token.written()));
        diagnostics
            .warning(textless[0].span, format!("no lexer is generated, as there is no text for {}", list(names, "and")))
            .related(rule, "so this is not used")
            .help("give every token a pattern, such as `%token ID /[a-z]+/`; until then there is only `parse_tokens`");
    }
    TokenSource::GeneratedEnum
}

fn attach_actions(
    source: &Source,
    file: &File,
    symbols: &Symbols,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) {
    let has_lexer = grammar.lexicon.source == TokenSource::Patterns;
    let mut blocks: Vec<(Option<TokenId>, Span, Block, Place)> = token_declarations(file)
        .filter_map(|token| {
            Some((symbols.token(&token.symbol.name), token.symbol.name.span, token.action?, Place::Token))
        })
        .filter(|_| has_lexer)
        .collect();
    for declaration in &file.declarations {
        if let Kind::Insert(name, block) = &declaration.kind {
            blocks.push((symbols.token(name), name.span, *block, Place::Insertion));
        }
    }
    for (token, span, block, place) in blocks.into_iter().filter(|_| file.language == Language::Rust) {
        let written = source.slice(span);
        let Some(id) = token else {
            let names = grammar.tokens.iter().filter_map(|token| token.identifier.as_deref());
            diagnostics.error(span, format!("`{written}` is not a token")).suggest(written, names);
            continue;
        };
        let token = &mut grammar.tokens[id];
        let (directive, ty) = (if matches!(place, Place::Token) { "token" } else { "insert" }, token.value_type());
        let slot = if matches!(place, Place::Token) { &mut token.action } else { &mut token.insertion };
        let owner = format!("{directive}_{}", token.identifier.as_deref().unwrap_or("literal"));
        let purpose = Purpose { owner, title: format!("%{directive} {written}"), ty };
        let action = actions::analyse(source, block, &place, purpose, &grammar.settings.params, diagnostics);
        if let Some(first) = slot.replace(grammar.actions.push(action)) {
            diagnostics
                .error(block.span, format!("`{written}` already has such an action"))
                .related(grammar.actions[first].span, "the first");
        }
    }
    for token in grammar
        .tokens
        .iter()
        .filter(|token| has_lexer && token.action.is_none() && (token.is_literal || token.has_pattern))
    {
        if let Some(ty) = token.value_type().filter(|ty| *ty != Type::text()) {
            diagnostics
                .error(token.span, format!("this token needs an action that turns its text into a `{ty}`"))
                .help("add one after the pattern, such as `{ $text.parse()? }`");
        }
    }
}

fn check_variants(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut taken = std::collections::HashMap::new();
    for (variant, span) in grammar.tokens.iter().filter_map(|token| token.variant.as_ref()) {
        if !variant.chars().all(rust::is_word_character) || rust::is_keyword(variant) {
            diagnostics.error(*span, format!("`{variant}` cannot be the name of a variant"));
        } else if let Some(first) = taken.insert(variant, *span) {
            diagnostics
                .error(*span, format!("the variant `{variant}` is already another token"))
                .related(first, "this one");
        }
    }
}

fn collect_rules(
    source: &Source,
    file: &File,
    symbols: &Symbols,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) {
    let pattern = |pattern: Pattern| {
        Matcher::Pattern(source.slice(Span::new(pattern.span.start + 1, pattern.span.end - 1)).to_owned())
    };
    let literal = |token: &Token| {
        let text = token.label.clone().filter(|_| token.is_literal)?;
        let has_case = grammar.settings.case_insensitive && text.to_lowercase() != text.to_uppercase();
        Some(if has_case { Matcher::AnyCase(text) } else { Matcher::Literal(text) })
    };
    let no_modes = Modes::default();
    let mut written: Vec<(Option<TokenId>, Matcher, Span, &Modes)> = Vec::new();
    for declaration in &file.declarations {
        if let Kind::Skip(skipped, modes) = &declaration.kind {
            written.push((None, pattern(*skipped), skipped.span, modes));
        }
    }
    let mut has_rule = grammar.no_tokens();
    let (used, mut after_prec) = (grammar.used_tokens(), grammar.no_tokens());
    after_prec
        .extend(grammar.rules.iter().filter(|rule| rule.has_explicit_precedence).filter_map(|rule| rule.precedence));
    after_prec.subtract(&used);
    for declaration in token_declarations(file) {
        let Some(id) = symbols.token(&declaration.symbol.name) else { continue };
        let rule = match declaration.pattern {
            Some(found) if id <= TokenId::UNDEFINED => {
                diagnostics.error(found.span, "this token is reserved, and cannot have a pattern");
                continue;
            }
            Some(found) => Some((pattern(found), found.span)),
            None if declaration.modes.is_empty() && (has_rule.contains(id) || after_prec.contains(id)) => None,
            None => literal(&grammar.tokens[id]).map(|matcher| (matcher, declaration.symbol.name.span)),
        };
        if let Some((matcher, span)) = rule {
            has_rule.insert(id);
            written.push((Some(id), matcher, span, &declaration.modes));
        }
    }
    // A literal that is only used as a precedence level gets no lexer rule, as that would shadow real tokens.
    let only_ranks = |id, token: &Token| after_prec.contains(id) || token.precedence.is_some() && !used.contains(id);
    for (id, token) in grammar.tokens.entries().filter(|&(id, token)| !has_rule.contains(id) && !only_ranks(id, token))
    {
        written.extend(literal(token).map(|matcher| (Some(id), matcher, token.span, &no_modes)));
    }
    written.order_by(|(_, matcher, span, _)| {
        (matches!(matcher, Matcher::Pattern(_)), file.reading_order(span.start), span.end)
    });

    let mut modes: IndexVec<ModeId, String> = vec!["initial".to_owned()].into();
    for word in written.iter().flat_map(|(.., modes)| &modes.within).filter(|word| word.text != "initial") {
        if !modes.contains(&word.text) {
            modes.push(word.text.clone());
            if !written.iter().any(|(.., modes)| modes.push.as_ref().is_some_and(|pushed| pushed.text == word.text)) {
                diagnostics.warning(word.span, format!("no `%push` enters the mode `{}`", word.text));
            }
        }
    }
    let find = |name: &str| modes.iter().position(|mode| mode == name).map(ModeId::new);
    for (token, matcher, span, given) in written {
        let push = given.push.as_ref().and_then(|word| {
            if find(&word.text).is_none() {
                diagnostics
                    .error(word.span, format!("no token or skip is `%in {}`", word.text))
                    .suggest(&word.text, modes.iter().map(String::as_str));
            }
            find(&word.text)
        });
        let mut within: Vec<_> = given.within.iter().filter_map(|word| find(&word.text)).collect();
        if within.is_empty() {
            within.push(ModeId::INITIAL);
        }
        grammar.lexicon.rules.push(LexRule {
            modes: within,
            pop: given.pop.is_some(),
            push,
            ..LexRule::new(token, matcher, span)
        });
    }
    grammar.lexicon.modes = modes;
}
