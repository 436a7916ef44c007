//! A valid Lua file, as tokens.

use std::ops::Range;

use crate::files::File;

pub struct Program {
    pub file: File,
    pub tokens: Vec<Range<usize>>,
}

/// An `end`, by its number among the tokens, and the line of the keyword that starts its statement or function.
#[derive(Clone, Copy)]
pub struct Block {
    pub end: usize,
    pub opener_line: usize,
}

/// Counts from 1.
pub fn line_of(text: &[u8], offset: usize) -> usize {
    1 + text[..offset].iter().filter(|&&byte| byte == b'\n').count()
}

impl Program {
    /// `None` if it is not Lua 5.4, or has no tokens.
    pub fn new(file: File) -> Option<Self> {
        lua::parse(&file.bytes).ok()?;
        let tokens: Vec<_> = lua::syntax::tokenize(&file.bytes).flatten().map(|(start, _, end)| start..end).collect();
        (!tokens.is_empty()).then_some(Self { file, tokens })
    }

    pub fn text(&self, token: usize) -> &[u8] {
        &self.file.bytes[self.tokens[token].clone()]
    }

    /// The part of its line before a token.
    fn before(&self, token: usize) -> &[u8] {
        self.file.bytes[..self.tokens[token].start].rsplit(|&byte| byte == b'\n').next().unwrap_or_default()
    }

    /// The blocks whose `end` starts a line, and is as far in as the line that opens them.
    pub fn indented_blocks(&self) -> Vec<Block> {
        let (mut open, mut blocks) = (Vec::<(usize, bool)>::new(), Vec::new());
        for token in 0..self.tokens.len() {
            match (self.text(token), open.last_mut()) {
                (b"do", Some((_, awaits_do @ true))) => *awaits_do = false,
                (b"while" | b"for", _) => open.push((token, true)),
                (b"do" | b"if" | b"function", _) => open.push((token, false)),
                (b"end", Some(&mut (opener, _))) => {
                    open.pop();
                    let line = self.before(opener);
                    if self.before(token) == &line[..line.len() - line.trim_ascii_start().len()] {
                        let opener_line = line_of(&self.file.bytes, self.tokens[opener].start);
                        blocks.push(Block { end: token, opener_line });
                    }
                }
                _ => {}
            }
        }
        blocks
    }
}
