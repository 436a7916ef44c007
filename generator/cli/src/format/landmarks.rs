//! What the syntax tree tells about places in the text.

use std::collections::BTreeMap;

use grmgen::source::Span;
use grmgen::syntax::{Block, Clauses, Declaration, DeclarationKind, Definition, File, Pattern};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name or a number.
    Word,
    Directive,
    Literal,
    Pattern,
    /// `<Type>`.
    Tag,
    /// A block or a prologue.
    Code,
    /// The type after `->`, or the pattern after `=>`.
    Rust,
    Punctuation,
    /// The first `%%`.
    Separator,
    /// The second `%%` with all that follows it, or else the empty end of the file.
    Epilogue,
}

/// A part of the grammar that has its own place in the layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Declaration,
    Section,
    Rule,
    Alternative,
    MidRuleAction,
    FinalAction,
    /// The `;` of a rule.
    RuleEnd,
}

/// Both maps go by the offset of the start.
#[derive(Default)]
pub struct Landmarks {
    pub parts: BTreeMap<usize, Part>,
    /// The tokens whose end depends on their context, each with that end.
    pub tokens: BTreeMap<usize, (Kind, usize)>,
}

impl Landmarks {
    pub fn of(text: &str, file: &File) -> Self {
        let mut landmarks = Self::default();
        for declaration in &file.declarations {
            landmarks.declaration(text, declaration, &file.comments);
        }
        for definition in &file.definitions {
            landmarks.definition(text, definition);
        }
        let epilogue = file.epilogue.map_or(text.len(), |epilogue| epilogue.start - "%%".len());
        for (kind, span) in [(Kind::Separator, file.separator), (Kind::Epilogue, Span::new(epilogue, text.len()))] {
            landmarks.parts.insert(span.start, Part::Section);
            landmarks.token(kind, span);
        }
        landmarks
    }

    fn token(&mut self, kind: Kind, span: Span) {
        self.tokens.insert(span.start, (kind, span.end));
    }

    fn lexer_rule(&mut self, pattern: Option<Pattern>, action: Option<Block>, clauses: &Clauses) {
        pattern.into_iter().for_each(|pattern| self.token(Kind::Pattern, pattern.span));
        action.into_iter().chain(clauses.scan).for_each(|block| self.token(Kind::Code, block.span));
    }

    fn declaration(&mut self, text: &str, declaration: &Declaration, comments: &[Span]) {
        let span = declaration.span;
        self.parts.insert(span.start, Part::Declaration);
        match &declaration.kind {
            DeclarationKind::Code(_) if text[span.range()].starts_with("%{") => self.token(Kind::Code, span),
            DeclarationKind::Code(inside) => self.token(Kind::Code, Span::new(inside.start - 1, span.end)),
            DeclarationKind::Tokens(tokens) => {
                for token in tokens {
                    self.lexer_rule(token.pattern, token.action, &token.clauses);
                    token.variant_pattern.iter().for_each(|variant| self.token(Kind::Rust, variant.span));
                }
            }
            DeclarationKind::Skip(skip) => self.lexer_rule(Some(skip.pattern), skip.action, &skip.clauses),
            DeclarationKind::Invalid(pattern, _, clauses) => self.lexer_rule(Some(*pattern), None, clauses),
            DeclarationKind::NamedPattern(_, pattern) => self.token(Kind::Pattern, pattern.span),
            DeclarationKind::LexerState(block) | DeclarationKind::Insert(_, block) => {
                self.token(Kind::Code, block.span);
            }
            DeclarationKind::Params(blocks) => blocks.iter().for_each(|block| self.token(Kind::Code, block.span)),
            DeclarationKind::Define { value: Some(value), .. } if text[value.span.range()].starts_with('{') => {
                self.token(Kind::Code, value.span);
            }
            // The tree does not keep this code. It runs from the first brace to the last one before any symbol.
            DeclarationKind::ForeignCode(symbols) => {
                let head = &text[span.start..symbols.first().map_or(span.end, |symbol| symbol.span.start)];
                let outside_comments = |(at, _)| {
                    let at = span.start + at;
                    let next = comments.get(comments.partition_point(|comment| comment.end <= at));
                    next.is_none_or(|comment| at < comment.start).then_some(at)
                };
                let open = head.match_indices('{').find_map(outside_comments);
                if let (Some(open), Some(close)) = (open, head.rmatch_indices('}').find_map(outside_comments)) {
                    self.token(Kind::Code, Span::new(open, close + 1));
                }
            }
            _ => {}
        }
    }

    fn definition(&mut self, text: &str, definition: &Definition) {
        self.parts.insert(definition.span.start, Part::Rule);
        if let Some(tag) = definition.tag {
            // A comment before the type follows Rust's rules, so it stays a part of the type.
            let after_arrow = text[tag.span.range()]["->".len()..].trim_start_matches(is_blank);
            self.token(Kind::Rust, Span::new(tag.span.end - after_arrow.len(), tag.span.end));
        }
        for alternative in &definition.alternatives {
            for action in alternative.actions() {
                self.parts.insert(action.span.start, Part::MidRuleAction);
                action.tag.into_iter().for_each(|tag| self.token(Kind::Tag, tag.span));
                self.token(Kind::Code, action.block.span);
            }
            self.parts.extend(alternative.action.iter().map(|action| (action.span.start, Part::FinalAction)));
        }
    }
}

/// Whether the reader skips this character.
pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\x0b' | '\x0c')
}
