//! What a `.l` file holds.

use std::rc::Rc;

use grmgen::source::{Encoding, Source, Span, decode};

use crate::import::flex::pattern::{Named, Pattern};

/// The text of a `.l` file.
pub struct LexerSource {
    pub source: Source,
    /// Whether each character stands for one byte. Patterns mean the file's own bytes, whatever its encoding.
    pub(super) is_bytewise: bool,
}

impl LexerSource {
    pub fn new(path: &str, bytes: &[u8]) -> Self {
        let decoded = decode(bytes);
        let is_bytewise = decoded.encoding == Encoding::Windows1252;
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let text = if is_bytewise { bytes.iter().copied().map(char::from).collect() } else { decoded.text };
        Self { source: Source::new(path, &text), is_bytewise }
    }
}

/// Why a `.l` file cannot be ported.
#[derive(Debug)]
pub struct Fault {
    pub span: Span,
    pub message: String,
}

impl Fault {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }
}

/// An index into [`File::states`].
pub type StateId = usize;

#[derive(Default)]
pub struct File {
    pub options: Options,
    /// The start conditions. The first is `INITIAL`.
    pub states: Vec<State>,
    /// Those of all three sections, in order.
    pub items: Vec<Item>,
    pub rule_section: Span,
}

impl File {
    /// Lines of code that follow one another become one item.
    pub(super) fn push_indented_code(&mut self, span: Span, text: &str) {
        match self.items.last_mut() {
            Some(Item::Code(last)) if text[last.end..span.start].trim().is_empty() => last.end = span.end,
            _ => self.items.push(Item::Code(span)),
        }
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.items.iter().filter_map(|item| if let Item::Rule(rule) = item { Some(rule) } else { None })
    }
}

/// Those that decide what matches.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub ignores_case: bool,
    pub lacks_default_rule: bool,
    /// Definitions are put in without parentheses, and `ab{2}` is `abab`.
    pub is_lex: bool,
    /// `ab{2}` is `abab`.
    pub is_posix: bool,
}

pub struct State {
    pub name: String,
    pub is_exclusive: bool,
}

pub enum Item {
    /// One or more empty lines.
    Gap,
    /// With its delimiters.
    Comment(Span),
    Code(Span),
    /// A line of `%option` or the like.
    Directive(Span),
    /// `pattern` is `None` if it has no meaning by itself.
    Definition {
        span: Span,
        name: Span,
        pattern: Option<Rc<Named>>,
    },
    Rule(Rule),
}

pub struct Rule {
    /// Its start conditions and pattern.
    pub span: Span,
    /// In rising order.
    pub states: Vec<StateId>,
    /// `None` for `<<EOF>>`.
    pub pattern: Option<Pattern>,
    /// For `|`, that of the next rule.
    pub action: Span,
    pub shares_action: bool,
}
