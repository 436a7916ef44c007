//! Collects the lexer's rules, in the order in which they win.

use super::code::RuleActions;
use super::until;
use crate::base::{CollectVec, ConcatMap, Index, IndexVec, Order, PushAll};
use crate::expand::patterns::{self, Groups, NamedPatterns};
use crate::expand::symbols::{Symbols, token_declarations};
use crate::grammar::{Grammar, LexRule, Matcher, ModeId, Token, TokenId};
use crate::source::{Diagnostics, Source, Span};
use crate::syntax::{Clauses, DeclarationKind as Kind, File, Pattern, Word};

const NO_CLAUSES: &Clauses =
    &Clauses { within: Vec::new(), push: None, pop: None, until: None, nested: None, scan: None };

/// A rule whose pattern and clauses are still as they are written.
struct Written<'a> {
    rule: LexRule,
    pattern: Option<Pattern>,
    clauses: &'a Clauses,
}

impl<'a> Written<'a> {
    fn pattern(token: Option<TokenId>, pattern: Pattern, clauses: &'a Clauses) -> Self {
        let rule = LexRule::new(token, Matcher::Pattern(String::new()), pattern.span);
        Self { rule, pattern: Some(pattern), clauses }
    }

    fn literal(grammar: &Grammar, id: TokenId, span: Span, clauses: &'a Clauses) -> Option<Self> {
        let token = &grammar.tokens[id];
        let text = token.label.clone().filter(|_| token.is_literal)?;
        let has_case = grammar.settings.case_insensitive && text.to_lowercase() != text.to_uppercase();
        let matcher = if has_case { Matcher::AnyCase(text) } else { Matcher::Literal(text) };
        Some(Self { rule: LexRule::new(Some(id), matcher, span), pattern: None, clauses })
    }
}

/// Returns whether all patterns are sound. The others are left out.
pub fn collect(
    source: &Source,
    file: &File,
    symbols: &Symbols,
    actions: &RuleActions,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> bool {
    let mut written = without_tokens(file, symbols, actions, diagnostics);
    written.push_all(of_tokens(file, symbols, actions, grammar, diagnostics));
    written.order_by(|Written { rule, pattern, .. }| {
        (pattern.is_some(), file.reading_order(rule.span.start), rule.span.end)
    });

    let (modes, encoding, count) = (modes(&written, diagnostics), grammar.lexicon.encoding, written.len());
    let mut names = NamedPatterns::new(source, file, diagnostics);
    for Written { mut rule, pattern, clauses } in written {
        set_modes(&mut rule, clauses, &modes, diagnostics);
        rule.scan = actions.of(clauses.scan);
        let groups = match pattern {
            Some(pattern) => patterns::read(pattern, encoding, &mut names, &mut rule, diagnostics),
            None => Some(Groups::default()),
        };
        if let Some(groups) = groups {
            rule.until = until::read(clauses, &rule, &groups, diagnostics);
            grammar.lexicon.rules.push(rule);
        }
    }
    grammar.lexicon.modes = modes;
    grammar.lexicon.rules.len() == count
}

/// Those of `%skip` and `%invalid`.
fn without_tokens<'a>(
    file: &'a File,
    symbols: &Symbols,
    actions: &RuleActions,
    diagnostics: &mut Diagnostics,
) -> Vec<Written<'a>> {
    let mut all = Vec::new();
    for declaration in &file.declarations {
        match &declaration.kind {
            Kind::Skip(skip) => {
                let mut written = Written::pattern(None, skip.pattern, &skip.clauses);
                written.rule.action = actions.of(skip.action);
                if let Some(name) = &skip.name {
                    check_skip_name(name, symbols, diagnostics);
                    written.rule.skip_name = Some(name.text.clone());
                }
                all.push(written);
            }
            Kind::Invalid(pattern, message, clauses) => {
                let push = clauses.push.as_ref().map(|mode| mode.span);
                if let Some(span) = clauses.scan.map(|block| block.span).or(clauses.pop).or(push) {
                    diagnostics.error(span, "`%invalid` takes only `%in`, `%until` and `%nested`");
                }
                if message.text.trim().is_empty() {
                    diagnostics.error(message.span, "this message is empty");
                }
                let mut written = Written::pattern(None, *pattern, clauses);
                written.rule.invalid = Some(message.text.clone());
                all.push(written);
            }
            _ => {}
        }
    }
    all
}

/// Skips, tokens and rules are all kinds in one tree.
fn check_skip_name(name: &Word, symbols: &Symbols, diagnostics: &mut Diagnostics) {
    let text = name.text.as_str();
    let rule = symbols.rules.get(text).map(|rule| ("a rule", rule.span));
    let token = symbols.token_named(text).map(|id| ("a token", symbols.tokens[id].span));
    if let Some((what, span)) = rule.or(token) {
        let error = diagnostics.error(name.span, format!("`{text}` is {what}, so it cannot name a skip"));
        if span != Span::default() {
            error.related(span, "here");
        }
    }
}

fn of_tokens<'a>(
    file: &'a File,
    symbols: &Symbols,
    actions: &RuleActions,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Vec<Written<'a>> {
    let (mut all, mut has_rule) = (Vec::new(), grammar.no_tokens());
    let (used, mut after_prec) = (grammar.used_tokens(), grammar.no_tokens());
    after_prec
        .extend(grammar.rules.iter().filter(|rule| rule.has_explicit_precedence).filter_map(|rule| rule.precedence));
    after_prec.subtract(&used);
    for declaration in token_declarations(file) {
        let (name, clauses) = (&declaration.symbol.name, &declaration.clauses);
        let Some(id) = symbols.token(name) else { continue };
        let written = match declaration.pattern {
            Some(found) if id <= TokenId::UNDEFINED => {
                diagnostics.error(found.span, "this token is reserved, and cannot have a pattern");
                continue;
            }
            Some(found) => Some(Written::pattern(Some(id), found, clauses)),
            None if clauses.is_empty() && (has_rule.contains(id) || after_prec.contains(id)) => None,
            None => Written::literal(grammar, id, name.span, clauses),
        };
        if let Some(mut written) = written {
            has_rule.insert(id);
            written.rule.action = actions.of(declaration.action);
            all.push(written);
        } else if let Some(span) =
            clauses.until.as_ref().map(|until| until.span).or(clauses.nested).or(clauses.scan.map(|block| block.span))
        {
            diagnostics
                .error(span, "this needs a pattern or a literal before it")
                .related(name.span, "this has neither");
        }
    }
    // A literal that is only used as a precedence level gets no lexer rule, as that would shadow real tokens.
    let only_ranks = |id, token: &Token| after_prec.contains(id) || token.precedence.is_some() && !used.contains(id);
    for (id, token) in grammar.tokens.entries().filter(|&(id, token)| !has_rule.contains(id) && !only_ranks(id, token))
    {
        all.push_all(Written::literal(grammar, id, token.span, NO_CLAUSES));
    }
    all
}

fn modes(written: &[Written], diagnostics: &mut Diagnostics) -> IndexVec<ModeId, String> {
    let mut modes: IndexVec<ModeId, String> = vec!["initial".to_owned()].into();
    let clauses = || written.iter().map(|written| written.clauses);
    for word in clauses().concat_map(|clauses| &clauses.within) {
        if !modes.contains(&word.text) {
            modes.push(word.text.clone());
            // `%scan` code can enter any mode.
            let enters = |clauses: &Clauses| {
                clauses.scan.is_some() || clauses.push.as_ref().is_some_and(|pushed| pushed.text == word.text)
            };
            if !clauses().any(enters) {
                diagnostics.warning(word.span, format!("no `%push` enters the mode `{}`", word.text));
            }
        }
    }
    modes
}

fn set_modes(rule: &mut LexRule, clauses: &Clauses, modes: &IndexVec<ModeId, String>, diagnostics: &mut Diagnostics) {
    let find = |word: &Word| modes.iter().position(|mode| *mode == word.text).map(ModeId::new);
    rule.pop = clauses.pop.is_some();
    rule.push = clauses.push.as_ref().and_then(find);
    if let Some(word) = clauses.push.as_ref().filter(|_| rule.push.is_none()) {
        diagnostics
            .error(word.span, format!("no token or skip is `%in {}`", word.text))
            .suggest(&word.text, modes.iter().map(String::as_str));
    }
    if !clauses.within.is_empty() {
        rule.modes = clauses.within.iter().filter_map(find).collect_vec();
    }
}
