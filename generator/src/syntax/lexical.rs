//! Reads patterns, what follows them, and the declarations that only concern the lexer.

use super::pattern_text::{Kind as PieceKind, pieces};
use super::reader::{Parsed, Reader, Reported};
use super::token::Token;
use super::tree::{
    Clauses, DeclarationKind as Kind, LayoutDeclaration, Name, Number, Pattern, SkipDeclaration, Spelling, UntilClause,
    UntilPart, Word,
};
use crate::source::{Severity, Span};

pub(super) const CLAUSES: [&str; 6] = ["%in", "%push", "%pop", "%until", "%nested", "%scan"];

/// Whether the flags that a pattern starts with turn `(?x)` on.
fn starts_verbose(line: &str) -> bool {
    let mut flags = pieces(line, Span::new(0, line.len()))
        .take_while(|piece| matches!(piece.kind, PieceKind::Flags | PieceKind::Group | PieceKind::Start));
    flags.any(|piece| piece.text.split('-').next().is_some_and(|set| set.contains('x')))
}

impl Reader<'_> {
    /// As in JavaScript, a slash inside `[ ]` needs no backslash.
    fn pattern(&mut self) -> Parsed<Pattern> {
        if !self.at(Token::Slash) {
            return self.unexpected("a pattern in `/ /`");
        }
        let start = self.current.span.end;
        let line = self.text[start..].split('\n').next().unwrap_or_default();
        let (mut escaped, mut class_start, mut first_slash) = (false, None, None);
        let closing = line.bytes().enumerate().find_map(|(at, byte)| {
            match byte {
                _ if std::mem::take(&mut escaped) => {}
                b'\\' => escaped = true,
                b'[' => class_start = class_start.or(Some(at)),
                b']' if class_start.is_some_and(|open| !matches!(&line[open..at], "[" | "[^")) => class_start = None,
                b'/' if class_start.is_none() => return Some(at),
                b'/' => first_slash = first_slash.or(Some(at)),
                _ => {}
            }
            None
        });
        if closing.is_none() && starts_verbose(line) {
            return self.long_pattern(first_slash.map(|at| start + at));
        }
        // With an unclosed class the pattern ends at the first slash, and gets the better message later.
        if let Some(at) = closing.or(first_slash) {
            return Ok(Pattern { span: self.skip_to(start + at + 1) });
        }
        let span = self.skip_to(start + line.len());
        self.fail(span, "this pattern has no closing `/` on its line")
    }

    /// One under `(?x)` that may go on after its line. `first_slash` is one on that line, after a `[`.
    fn long_pattern(&mut self, first_slash: Option<usize>) -> Parsed<Pattern> {
        let opening = self.current.span;
        // A pattern that is never closed must not take the next declaration with it.
        let rest = &self.text[opening.end..];
        let starts_directive =
            |at: &usize| rest[at + 2..].starts_with(|next: char| next.is_alphabetic() || next == '%');
        let limit =
            opening.end + rest.match_indices("\n%").map(|(at, _)| at).find(starts_directive).unwrap_or(rest.len());
        let mut in_comment = None;
        for piece in pieces(self.text, Span::new(opening.end, limit)) {
            let closing = match piece.kind {
                PieceKind::Slash => Some(piece.span.start),
                PieceKind::Comment => {
                    in_comment = piece.text.rfind('/').map(|at| piece.span.start + at).or(in_comment);
                    first_slash.filter(|at| piece.span.range().contains(at))
                }
                _ => None,
            };
            if let Some(at) = closing {
                return Ok(Pattern { span: self.skip_to(at + 1) });
            }
        }
        if let Some(at) = first_slash {
            return Ok(Pattern { span: self.skip_to(at + 1) });
        }
        self.skip_to(limit);
        let error = self.error(opening, "this pattern has no closing `/`");
        if let Some(at) = in_comment {
            error.related(Span::new(at, at + 1), "this one is in a comment").help("put it on the next line");
        }
        Err(Reported)
    }

    /// Reports and passes flags that are written after a pattern, as in JavaScript.
    pub(super) fn pattern_without_flags(&mut self, severity: Severity) -> Parsed<Pattern> {
        let (pattern, flags) = (self.pattern()?, self.current_text());
        let are_flags = self.at(Token::Identifier)
            && self.current.span.start == pattern.span.end
            && flags.chars().all(|flag| "imsxuURgy".contains(flag))
            && !matches!(self.after(self.current).token, Token::Slash | Token::String | Token::Number | Token::Colon);
        if are_flags {
            let (span, inline) = (self.bump(), flags.replace(['g', 'y'], ""));
            let rest = &self.text[pattern.span.start + 1..pattern.span.end];
            self.diagnostics.add(severity, span, "flags after a pattern have no effect").help(match inline.as_str() {
                "" => format!("delete `{flags}`: a pattern matches once, where the last token ended"),
                _ => format!("start the pattern with `(?{inline})`: `/(?{inline}){rest}`"),
            });
        }
        Ok(pattern)
    }

    pub(super) fn named_pattern(&mut self) -> Parsed<Kind> {
        Ok(Kind::NamedPattern(self.word("the pattern's name")?, self.pattern_without_flags(Severity::Error)?))
    }

    pub(super) fn skip(&mut self) -> Parsed<Kind> {
        let is_named = self.at(Token::Identifier) && self.after(self.current).token == Token::Slash;
        let name = if is_named { Some(self.word("a name")?) } else { None };
        let pattern = self.pattern_without_flags(Severity::Error)?;
        let mut skip = SkipDeclaration { name, pattern, action: None, clauses: Clauses::default() };
        loop {
            if self.at(Token::OpenBrace) && skip.action.is_none() {
                skip.action = Some(self.block()?);
            } else if !self.clause(&mut skip.clauses)? {
                return Ok(Kind::Skip(skip));
            }
        }
    }

    pub(super) fn invalid(&mut self) -> Parsed<Kind> {
        let (pattern, mut clauses) = (self.pattern_without_flags(Severity::Error)?, Clauses::default());
        while self.clause(&mut clauses)? {}
        if !self.at(Token::String) {
            self.error(pattern.span, "`%invalid` needs a message")
                .help("write it right after the pattern, as in `%invalid /0[0-9]+/ \"leading zero\"`");
            return Err(Reported);
        }
        let message = self.literal_text()?;
        while self.clause(&mut clauses)? {}
        Ok(Kind::Invalid(pattern, message, clauses))
    }

    pub(super) fn literal_text(&mut self) -> Parsed<Word> {
        let Name { span, spelling } = self.name()?;
        let text = match spelling {
            Spelling::Character(character) => character.to_string(),
            Spelling::String { text, .. } | Spelling::Identifier(text) => text,
        };
        Ok(Word { span, text })
    }

    /// Perhaps none.
    pub(super) fn names(&mut self) -> Parsed<Vec<Name>> {
        let mut names = Vec::new();
        while self.at_name() && !self.at_definition() {
            names.push(self.name()?);
            self.eat(Token::Comma);
        }
        Ok(names)
    }

    pub(super) fn layout(&mut self) -> Parsed<Kind> {
        let keyword = Span::new(self.last_end - "%layout".len(), self.last_end);
        let mut names = self.names()?.into_iter();
        let (Some(newline), Some(indent), Some(dedent)) = (names.next(), names.next(), names.next()) else {
            self.error(self.since(keyword), "`%layout` takes three tokens, and then pairs of brackets")
                .help("write `%layout NEWLINE INDENT DEDENT '(' ')'`");
            return Err(Reported);
        };
        let mut brackets = Vec::new();
        while let Some(open) = names.next() {
            let Some(close) = names.next() else {
                return self.fail(open.span, "this bracket has no closing one after it");
            };
            brackets.push((open, close));
        }
        Ok(Kind::Layout(LayoutDeclaration { newline, indent, dedent, brackets }))
    }

    /// Reads one of [`CLAUSES`], if one is next.
    pub(super) fn clause(&mut self, clauses: &mut Clauses) -> Parsed<bool> {
        let Some(name) = self.directive().filter(|name| CLAUSES.contains(&name.as_str())) else { return Ok(false) };
        let keyword = self.bump();
        let is_repeated = match name.as_str() {
            "%in" => {
                clauses.within.push(self.word("a mode")?);
                while self.eat(Token::Comma) {
                    clauses.within.push(self.word("a mode")?);
                }
                false
            }
            "%push" => clauses.push.replace(self.word("a mode")?).is_some(),
            "%pop" => clauses.pop.replace(keyword).is_some(),
            "%until" => clauses.until.replace(self.until(keyword)?).is_some(),
            "%nested" => clauses.nested.replace(keyword).is_some(),
            _ => clauses.scan.replace(self.block()?).is_some(),
        };
        if is_repeated { self.fail(keyword, format!("this pattern already has a `{name}`")) } else { Ok(true) }
    }

    fn until(&mut self, keyword: Span) -> Parsed<UntilClause> {
        let mut parts = Vec::new();
        loop {
            if self.at(Token::String) || self.at(Token::Character) {
                parts.push(UntilPart::Text(self.literal_text()?));
            } else if self.current_text() == "$" {
                let sigil = self.bump();
                let Number { span, value } = self.number()?;
                parts.push(UntilPart::Group(Number { span: sigil.to(span), value }));
            } else if parts.is_empty() {
                return self.unexpected("the closing text, as strings or groups such as `$1`");
            } else {
                return Ok(UntilClause { span: self.since(keyword), parts });
            }
        }
    }
}
