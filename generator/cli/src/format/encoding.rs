//! Makes edits to a file's text in its bytes.
//!
//! What is not edited is copied, never encoded again. So stray bytes and mixed line ends come through as they are.

use grmgen::source::{Edit, Encoding};

/// How a file stores characters.
#[derive(Clone, Copy)]
pub struct Form {
    encoding: Encoding,
    is_big_endian: bool,
}

impl Form {
    pub fn of(bytes: &[u8], encoding: Encoding) -> Self {
        let is_big_endian = match bytes {
            [0xff, 0xfe, ..] => false,
            [0xfe, 0xff, ..] | [0, 0, 0xfe, 0xff, ..] => true,
            // Without a mark, UTF-16 is known by the zeros in most of its high bytes.
            _ => bytes.iter().skip(1).step_by(2).filter(|&&byte| byte == 0).count() * 4 <= bytes.len(),
        };
        Self { encoding, is_big_endian }
    }

    /// Windows-1252 is taken as UTF-8, which serves for white space and for the mark.
    fn encode(self, text: &str) -> Vec<u8> {
        let utf16 = if self.is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
        let utf32 = if self.is_big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
        match self.encoding {
            Encoding::Utf8 | Encoding::Windows1252 => text.into(),
            Encoding::Utf16 => text.encode_utf16().flat_map(utf16).collect(),
            Encoding::Utf32 => text.chars().map(u32::from).flat_map(utf32).collect(),
        }
    }

    /// `text` is `bytes` as a `Source` has them, and `edits` put white space into it, in order.
    pub fn edited(self, bytes: &[u8], text: &str, edits: &[Edit]) -> Vec<u8> {
        let mut cursor = Cursor { form: self, rest: bytes, line_ends: LINE_ENDS.map(|end| (self.encode(end), 0)) };
        let mark = self.encode("\u{feff}");
        while let Some(rest) = cursor.rest.strip_prefix(&mark[..]) {
            cursor.rest = rest;
        }
        let mut edited = bytes[..bytes.len() - cursor.rest.len()].to_vec();
        let line_end = cursor.clone().usual_line_end(text);
        let mut end = 0;
        for edit in edits {
            edited.extend(cursor.pass(&text[end..edit.span.start]));
            cursor.pass(&text[edit.span.range()]);
            edited.extend(self.encode(&edit.text.replace('\n', line_end)));
            end = edit.span.end;
        }
        edited.extend(cursor.rest);
        edited
    }
}

/// CRLF is tried before CR, and the last wins a tie.
const LINE_ENDS: [&str; 3] = ["\r\n", "\r", "\n"];

#[derive(Clone)]
struct Cursor<'a> {
    form: Form,
    rest: &'a [u8],
    /// The bytes of each of [`LINE_ENDS`], and how often it was passed.
    line_ends: [(Vec<u8>, usize); 3],
}

impl<'a> Cursor<'a> {
    /// Passes the bytes that were read as `text`, and returns them.
    fn pass(&mut self, text: &str) -> &'a [u8] {
        let before = self.rest;
        for character in text.chars() {
            let length = if character == '\n' { self.count_line_end() } else { self.length_of(character) };
            self.rest = self.rest.get(length..).unwrap_or_default();
        }
        &before[..before.len() - self.rest.len()]
    }

    fn count_line_end(&mut self) -> usize {
        self.line_ends.iter_mut().find(|(bytes, _)| self.rest.starts_with(bytes)).map_or(0, |(bytes, count)| {
            *count += 1;
            bytes.len()
        })
    }

    fn length_of(&self, character: char) -> usize {
        match self.form.encoding {
            Encoding::Windows1252 if !self.rest.starts_with(character.encode_utf8(&mut [0; 4]).as_bytes()) => 1,
            Encoding::Utf8 | Encoding::Windows1252 => character.len_utf8(),
            Encoding::Utf16 => 2 * character.len_utf16(),
            Encoding::Utf32 => 4,
        }
    }

    fn usual_line_end(mut self, text: &str) -> &'static str {
        self.pass(text);
        LINE_ENDS.into_iter().zip(self.line_ends).max_by_key(|(_, (_, count))| *count).map_or("\n", |(end, _)| end)
    }
}
