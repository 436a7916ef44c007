//! Reads the input of flex and of POSIX lex.

mod classes;
mod cursor;
mod definitions;
mod patterns;
mod references;
mod rules;
mod tree;

use grmgen::limits;
use grmgen::source::Span;

pub use tree::{Fault, File, Item, LexerSource, Rule, StateId};

/// Stops at the first fault, as what follows a broken pattern or action cannot be told from code.
pub fn read(input: &LexerSource) -> Result<File, Fault> {
    let text = input.source.text();
    if text.len() > limits::FILE_BYTES {
        return Err(Fault::new(Span::default(), format!("this file has more than {} MiB", limits::FILE_BYTES >> 20)));
    }
    let mut cursor = cursor::Cursor::new(text, Span::new(0, text.len()));
    let (mut file, definitions) = definitions::read(&mut cursor)?;
    let mut patterns = patterns::Patterns::new(input, file.options, definitions);
    rules::read(&mut cursor, &mut patterns, &mut file)?;
    for item in &mut file.items {
        if let Item::Definition { name, pattern, .. } = item {
            *pattern = patterns.named(&text[name.range()]);
        }
    }
    Ok(file)
}
