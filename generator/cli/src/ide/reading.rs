//! Reads a grammar in which some code is not closed yet.
//!
//! The reader takes all that follows an unclosed `{` for code. Here such a block ends before the next line that looks
//! like grammar: it is blanked out and closed in a copy of the same length, so every span still fits the real text.

use std::borrow::Cow;

use grmgen::source::{Diagnostics, Edit, Source, Span};
use grmgen::syntax::{self, File, Language, Token, foreign, rust};

/// Each costs one more reading of the text.
const MOST_UNCLOSED_BLOCKS: usize = 8;

/// The tree, and the text that it was read from.
pub fn read(source: &Source) -> (File, Cow<'_, Source>) {
    let (mut mended, mut closed) = (Cow::Borrowed(source), 0);
    loop {
        let mut diagnostics = Diagnostics::default();
        let file = syntax::read(&mended, &mut diagnostics);
        let mut faults = diagnostics.sorted().into_iter().map(|diagnostic| diagnostic.primary.span);
        match faults.find_map(|span| closing_edit(&mended, file.language, span)) {
            Some(edit) if closed < MOST_UNCLOSED_BLOCKS => mended = Cow::Owned(mended.edited(&[edit])),
            _ => return (file, mended),
        }
        closed += 1;
    }
}

/// The end of the code that `opener`, a `{` or a `%{`, starts.
pub fn code_end(text: &str, language: Language, opener: Span) -> Option<usize> {
    let closer = closer_of(&text[opener.range()])?;
    let found = match language {
        Language::Rust => rust::find_closer(text, opener.end, closer),
        Language::Foreign => foreign::find_closer(text, opener.end, closer),
    };
    found.ok().map(|at| at + closer.len())
}

/// A block without its braces. One that was closed here has only the first.
pub fn inside(source: &Source, block: Span) -> Span {
    Span::new(block.start + 1, block.end - usize::from(source.slice(block).ends_with('}')))
}

fn closer_of(opener: &str) -> Option<&'static str> {
    match opener {
        "{" => Some("}"),
        "%{" => Some("%}"),
        _ => None,
    }
}

fn closing_edit(source: &Source, language: Language, opener: Span) -> Option<Edit> {
    let text = &source.text()[..source.file_at(opener.start).span.end];
    let closer = closer_of(text.get(opener.range())?).filter(|_| code_end(text, language, opener).is_none())?;
    let mut line_starts = text[opener.end..].match_indices('\n').map(|(at, _)| opener.end + at + 1);
    let end = line_starts.find(|&start| looks_like_grammar(&text[start..], closer == "}")).unwrap_or(text.len());
    let blanks = (end - opener.end).checked_sub(closer.len())?;
    Some(Edit { span: Span::new(opener.end, end), text: " ".repeat(blanks) + closer })
}

fn looks_like_grammar(rest: &str, may_be_rules: bool) -> bool {
    let line = rest.split('\n').next().unwrap_or_default();
    // Code is indented, and the name of a rule is not.
    let starts_rule = syntax::lex(line, 0).token == Token::Identifier && !line.starts_with(char::is_whitespace);
    line.starts_with('%') || may_be_rules && (starts_rule || line.trim_start().starts_with(['|', ';']))
}
