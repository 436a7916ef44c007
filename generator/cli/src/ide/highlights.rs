//! Tells what each piece of a file is, for colouring. Code is left to the editor, but for the names in it.

use grmgen::source::Span;
use grmgen::syntax::Token;

use super::index::{Class, Entity, Index, Mention, Role};
use super::lexemes::{Kind, Lexeme};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub span: Span,
    pub kind: HighlightKind,
    pub is_definition: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HighlightKind {
    Directive,
    Rule,
    Token,
    Parameter,
    Binding,
    Pattern,
    Mode,
    Label,
    Type,
    String,
    Regex,
    Number,
    Comment,
}

pub fn of(index: &Index, file: Span) -> Vec<Highlight> {
    let plain = |(span, kind)| Highlight { span, kind, is_definition: false };
    let is_here = |highlight: &Highlight| file.range().contains(&highlight.span.start);
    let comments = index.file.comments.iter().map(|&span| (span, HighlightKind::Comment));
    let lexemes = index.lexemes.iter().filter_map(|lexeme| of_lexeme(index, lexeme));
    let mut ground: Vec<_> = lexemes.chain(comments).map(plain).filter(is_here).collect();
    ground.sort_by_key(|highlight| highlight.span);
    let mut names = index.mentions.iter().filter_map(|mention| of_mention(index, mention)).filter(is_here).peekable();

    // A name in a pattern or a type cuts it in two.
    let mut painter = Painter { text: index.source.text(), painted_to: 0, highlights: Vec::new() };
    for piece in ground {
        while let Some(name) = names.next_if(|name| name.span.start < piece.span.end) {
            painter.paint(Highlight { span: Span::new(piece.span.start, name.span.start), ..piece });
            painter.paint(name);
        }
        painter.paint(piece);
    }
    names.for_each(|name| painter.paint(name));
    painter.highlights
}

fn of_lexeme(index: &Index, &Lexeme { kind, mut span, .. }: &Lexeme) -> Option<(Span, HighlightKind)> {
    let kind = match kind {
        Kind::Plain(Token::Directive | Token::Separator) => HighlightKind::Directive,
        Kind::Plain(Token::String | Token::Character) => HighlightKind::String,
        Kind::Plain(Token::Number) => HighlightKind::Number,
        Kind::Plain(Token::UnclosedComment) => HighlightKind::Comment,
        Kind::Pattern => HighlightKind::Regex,
        Kind::Type => {
            let text = index.source.slice(span);
            span = match text.strip_prefix("->") {
                Some(ty) => Span::new(span.end - ty.trim_start().len(), span.end),
                None if text.starts_with('<') => Span::new(span.start + 1, span.end - usize::from(text.ends_with('>'))),
                None => span,
            };
            HighlightKind::Type
        }
        _ => return None,
    };
    Some((span, kind))
}

fn of_mention(index: &Index, mention: &Mention) -> Option<Highlight> {
    let kind = match mention.entity {
        Entity::Symbol(_) | Entity::List(_) => match index.class(mention.entity)? {
            Class::Rule => HighlightKind::Rule,
            Class::Token | Class::Skip => HighlightKind::Token,
        },
        Entity::Parameter { .. } => HighlightKind::Parameter,
        Entity::Binding { .. } | Entity::Position(_) => HighlightKind::Binding,
        Entity::Pattern(_) => HighlightKind::Pattern,
        Entity::Mode(_) => HighlightKind::Mode,
        Entity::Label(_) => HighlightKind::Label,
        Entity::Character(_) | Entity::String(_) | Entity::File(_) => return None,
    };
    Some(Highlight { span: mention.extent, kind, is_definition: mention.role == Role::Definition })
}

struct Painter<'a> {
    text: &'a str,
    painted_to: usize,
    highlights: Vec<Highlight>,
}

impl Painter<'_> {
    /// Adds the part that is not painted yet, line by line.
    fn paint(&mut self, highlight: Highlight) {
        let mut start = highlight.span.start.max(self.painted_to);
        let Some(text) = self.text.get(start..highlight.span.end) else { return };
        for line in text.split('\n') {
            if !line.is_empty() {
                self.highlights.push(Highlight { span: Span::new(start, start + line.len()), ..highlight });
            }
            start += line.len() + 1;
        }
        self.painted_to = highlight.span.end;
    }
}
