//! Cuts the whole text into lexemes, and notes what may come after each. Unlike the tree, this covers faulty text too.

use std::collections::HashMap;

use grmgen::source::{Source, Span};
use grmgen::syntax::pattern_text::{self, pieces};
use grmgen::syntax::{self, DeclarationKind, File, Token, rust};

use super::reading::code_end;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Plain(Token),
    /// `{ … }`.
    Block,
    /// `%{ … %}`.
    Prologue,
    Epilogue,
    /// With its `< >` or `->`.
    Type,
    Pattern,
}

/// What a word would be at some place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot<'a> {
    Nothing,
    /// The name that starts a rule.
    Head,
    /// A symbol of an alternative.
    Operand,
    Symbol,
    Rule,
    Token,
    NewToken,
    NewSkip,
    NewPattern,
    Binding,
    Label,
    Mode,
    /// The name after `%define`.
    Variable,
    /// The value of this directive or variable.
    Value(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'a> {
    pub kind: Kind,
    pub span: Span,
    /// What this lexeme stands in for.
    pub slot: Slot<'a>,
    pub next_slot: Slot<'a>,
    /// Whether the first `%%` has been passed after it.
    pub is_among_rules: bool,
}

/// `mended` is the text that `file` was read from.
pub fn of<'a>(source: &'a Source, mended: &Source, file: &File) -> Vec<Lexeme<'a>> {
    let (types, mut lexemes) = (types(file), Vec::new());
    let patterns: HashMap<_, _> = patterns(file).map(|span| (span.start, span.end)).collect();
    for part in source.files() {
        let (text, mut at) = (&mended.text()[..part.span.end], part.span.start);
        let mut state = State { usual: Slot::Nothing, once: None, is_among_rules: false };
        loop {
            let syntax::Lexeme { token, span } = syntax::lex(text, at);
            let code_end = || code_end(text, file.language, span).unwrap_or(text.len());
            let (kind, end) = match (token, types.get(&span.start)) {
                (Token::End, _) => break,
                (_, Some(&end)) => (Kind::Type, end),
                (Token::OpenBrace, _) => (Kind::Block, code_end()),
                (Token::PrologueStart, _) => (Kind::Prologue, code_end()),
                (Token::Slash, _) if patterns.contains_key(&span.start) => (Kind::Pattern, patterns[&span.start]),
                (Token::Slash, _) if !state.is_among_rules => (Kind::Pattern, unread_pattern_end(text, span)),
                (Token::Less, _) if !state.is_among_rules => (Kind::Type, unread_type_end(text, span)),
                _ => (Kind::Plain(token), span.end),
            };
            let (span, slot, was_among_rules) = (Span::new(span.start, end), state.slot(), state.is_among_rules);
            state.pass(kind, source.text().get(span.range()).unwrap_or_default());
            let lexeme = Lexeme { kind, span, slot, next_slot: state.slot(), is_among_rules: state.is_among_rules };
            lexemes.push(lexeme);
            at = end;
            if token == Token::Separator && was_among_rules {
                let span = Span::new(end, text.len());
                lexemes.push(Lexeme { kind: Kind::Epilogue, span, next_slot: Slot::Nothing, ..lexeme });
                break;
            }
        }
    }
    // What was closed or blanked in the copy must not cut a character of the real text.
    lexemes.retain(|lexeme| source.text().get(lexeme.span.range()).is_some());
    lexemes
}

/// The patterns that were read, with their slashes.
pub fn patterns(file: &File) -> impl Iterator<Item = Span> {
    file.declarations.iter().flat_map(|declaration| match &declaration.kind {
        DeclarationKind::Tokens(tokens) => tokens.iter().filter_map(|token| Some(token.pattern?.span)).collect(),
        DeclarationKind::Skip(skip) => vec![skip.pattern.span],
        DeclarationKind::Invalid(pattern, ..) | DeclarationKind::NamedPattern(_, pattern) => vec![pattern.span],
        _ => Vec::new(),
    })
}

/// The ends of the types and variants that were read, by their starts.
fn types(file: &File) -> HashMap<usize, usize> {
    let mut spans = Vec::new();
    for declaration in &file.declarations {
        match &declaration.kind {
            DeclarationKind::Tokens(tokens) => {
                spans.extend(tokens.iter().filter_map(|token| Some(token.symbol.tag?.span)));
                let variants = tokens.iter().flat_map(|token| token.variant.iter().chain(&token.variant_pattern));
                spans.extend(variants.map(|word| word.span));
            }
            DeclarationKind::Precedence(_, entries)
            | DeclarationKind::Types(entries)
            | DeclarationKind::Nonterminals(entries) => {
                spans.extend(entries.iter().filter_map(|entry| Some(entry.tag?.span)));
            }
            DeclarationKind::Generics(tag)
            | DeclarationKind::ErrorType(tag)
            | DeclarationKind::Lexer(tag)
            | DeclarationKind::TokenType(tag) => spans.push(tag.span),
            _ => {}
        }
    }
    for definition in &file.definitions {
        let of_alternatives = definition
            .alternatives
            .iter()
            .flat_map(|alternative| alternative.actions().filter_map(|action| action.tag).chain(alternative.merge));
        spans.extend(of_alternatives.chain(definition.tag).map(|tag| tag.span));
    }
    spans.into_iter().map(|span| (span.start, span.end)).collect()
}

fn line_end(text: &str, offset: usize) -> usize {
    text[offset..].find('\n').map_or(text.len(), |length| offset + length)
}

fn unread_pattern_end(text: &str, opener: Span) -> usize {
    let line = Span::new(opener.end, line_end(text, opener.end));
    pieces(text, line).find(|piece| piece.kind == pattern_text::Kind::Slash).map_or(line.end, |slash| slash.span.end)
}

fn unread_type_end(text: &str, opener: Span) -> usize {
    let line_end = line_end(text, opener.end);
    rust::angled_end(&text[..line_end], opener.start).unwrap_or(line_end)
}

struct State<'a> {
    /// That of each word in the current list.
    usual: Slot<'a>,
    /// That of the next word alone.
    once: Option<Slot<'a>>,
    is_among_rules: bool,
}

impl<'a> State<'a> {
    fn slot(&self) -> Slot<'a> {
        self.once.unwrap_or(self.usual)
    }

    fn pass(&mut self, kind: Kind, text: &'a str) {
        let slot = self.slot();
        self.once = None;
        let Kind::Plain(token) = kind else { return };
        match (token, slot) {
            (Token::Separator, _) => (self.usual, self.is_among_rules) = (Slot::Head, true),
            (Token::Directive, _) => self.pass_directive(text),
            (Token::Semicolon, _) => self.usual = if self.is_among_rules { Slot::Head } else { Slot::Nothing },
            // Without a `%%`, the reader takes the first rule for the start of the rules.
            (Token::Colon, _) => (self.usual, self.is_among_rules) = (Slot::Operand, true),
            (Token::Bar, _) if self.is_among_rules => self.usual = Slot::Operand,
            (Token::Arrow, _) => self.usual = Slot::Nothing,
            (Token::FatArrow, _) => self.once = Some(Slot::Nothing),
            (Token::OpenBracket, _) => self.once = Some(Slot::Binding),
            (Token::Identifier, Slot::Head) => self.usual = Slot::Operand,
            (Token::Identifier, Slot::Variable) => self.once = Some(Slot::Value(text)),
            // A comma would go on with the modes.
            (Token::Identifier, Slot::Mode) => self.once = Some(Slot::Value("%in")),
            (Token::Comma, Slot::Value("%in")) => self.once = Some(Slot::Mode),
            _ => {}
        }
    }

    fn pass_directive(&mut self, name: &'a str) {
        (self.usual, self.once) = match name {
            "%token" | "%term" => (Slot::NewToken, None),
            "%left" | "%right" | "%nonassoc" | "%binary" | "%precedence" | "%contextual" | "%layout" => {
                (Slot::Token, None)
            }
            "%type" | "%destructor" | "%printer" => (Slot::Symbol, None),
            "%start" | "%nterm" => (Slot::Rule, None),
            "%inline" => (Slot::Head, None),
            "%describe" => (Slot::Nothing, Some(Slot::Rule)),
            "%insert" => (Slot::Nothing, Some(Slot::Token)),
            "%skip" => (Slot::Nothing, Some(Slot::NewSkip)),
            "%pattern" => (Slot::Nothing, Some(Slot::NewPattern)),
            "%define" => (Slot::Nothing, Some(Slot::Variable)),
            "%prec" => (self.usual, Some(Slot::Token)),
            "%as" => (self.usual, Some(Slot::Label)),
            "%in" | "%push" => (self.usual, Some(Slot::Mode)),
            "%pop" | "%nested" | "%scan" | "%until" | "%empty" => (self.usual, None),
            // One of an alternative, or one that is being typed there.
            _ if self.usual == Slot::Operand => (self.usual, Some(Slot::Nothing)),
            _ => (Slot::Nothing, Some(Slot::Value(name))),
        };
    }
}
