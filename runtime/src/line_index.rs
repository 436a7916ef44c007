//! Lines and columns of byte offsets.

use alloc::vec;
use alloc::vec::Vec;

/// Long lines get a checkpoint about this often, as minified input is one huge line.
const STRIDE: usize = 256;

/// A place in a text. Both parts count from 0, as in the Language Server Protocol; add 1 to show them to people.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// How many line ends come before it.
    pub line: usize,
    /// How many characters or UTF-16 units of its line come before it.
    pub column: usize,
}

/// Turns byte offsets into lines and columns, and back, in logarithmic time.
///
/// Lines end in LF, CRLF or CR. A byte that is not UTF-8 is one column. No argument is out of range: an offset inside
/// a character or a CRLF stands for its start, and what lies past the end of the text or of a line stands for that end.
///
/// ```
/// use grmgen_runtime::{LineIndex, Position};
///
/// let lines = LineIndex::new("a\r\n😀b");
/// assert_eq!(lines.position(7), Position { line: 1, column: 1 });
/// assert_eq!(lines.position_utf16(7), Position { line: 1, column: 2 });
/// assert_eq!(lines.offset_utf16(Position { line: 1, column: 2 }), 7);
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'text> {
    text: &'text [u8],
    /// In order. Each line starts with one.
    checkpoints: Vec<Checkpoint>,
}

#[derive(Clone, Copy)]
enum Unit {
    Character,
    Utf16,
}

#[derive(Clone, Copy, Debug, Default)]
struct Checkpoint {
    offset: usize,
    line: usize,
    /// By [`Unit`].
    columns: [usize; 2],
}

impl Checkpoint {
    fn position(self, unit: Unit) -> Position {
        Position { line: self.line, column: self.columns[unit as usize] }
    }

    /// The place after the next character or line end.
    fn next(self, text: &[u8]) -> Option<Self> {
        let (Self { offset, line, columns: [characters, units] }, rest) = (self, &text[self.offset..]);
        let length = match rest {
            [] => return None,
            [b'\r', b'\n', ..] => return Some(Self { offset: offset + 2, line: line + 1, columns: [0; 2] }),
            [b'\r' | b'\n', ..] => return Some(Self { offset: offset + 1, line: line + 1, columns: [0; 2] }),
            [..0x80, ..] => 1,
            _ => rest[..rest.len().min(4)].utf8_chunks().next()?.valid().chars().next().map_or(1, char::len_utf8),
        };
        Some(Self { offset: offset + length, line, columns: [characters + 1, units + 1 + usize::from(length == 4)] })
    }
}

impl<'text> LineIndex<'text> {
    /// Reads the text once. It may be a `str` or bytes.
    pub fn new(text: &'text (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self::of_bytes(text.as_ref())
    }

    fn of_bytes(text: &'text [u8]) -> Self {
        let (mut place, mut last) = (Checkpoint::default(), 0);
        let mut checkpoints = vec![place];
        while let Some(next) = place.next(text) {
            if next.line != place.line || next.offset - last >= STRIDE {
                checkpoints.push(next);
                last = next.offset;
            }
            place = next;
        }
        Self { text, checkpoints }
    }

    /// The last place that passes a test, which the start does and which never passes again once it has failed.
    fn last_place(&self, passes: &dyn Fn(&Checkpoint) -> bool) -> Checkpoint {
        let mut place = self.checkpoints[self.checkpoints.partition_point(passes) - 1];
        while let Some(next) = place.next(self.text).filter(passes) {
            place = next;
        }
        place
    }

    /// Where an offset is, with the column in characters.
    pub fn position(&self, offset: usize) -> Position {
        self.last_place(&|place| place.offset <= offset).position(Unit::Character)
    }

    /// Where an offset is, with the column in UTF-16 units.
    pub fn position_utf16(&self, offset: usize) -> Position {
        self.last_place(&|place| place.offset <= offset).position(Unit::Utf16)
    }

    /// The offset of a position whose column is in characters.
    pub fn offset(&self, position: Position) -> usize {
        self.last_place(&|place| place.position(Unit::Character) <= position).offset
    }

    /// The offset of a position whose column is in UTF-16 units.
    pub fn offset_utf16(&self, position: Position) -> usize {
        self.last_place(&|place| place.position(Unit::Utf16) <= position).offset
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::*;

    fn at(line: usize, column: usize) -> Position {
        Position { line, column }
    }

    #[test]
    fn agrees_with_counting_on_short_and_long_lines() {
        let text = String::from("é\r\n\r😀\n\n") + &"a😀é€".repeat(200) + "\r\n";
        let (lines, mut expected) = (LineIndex::new(&text), (at(0, 0), at(0, 0), 0));
        for offset in 0..text.len() + 3 {
            if let Some(before) =
                text.get(..offset).filter(|it| !(it.ends_with('\r') && text[offset..].starts_with('\n')))
            {
                let before = before.replace("\r\n", "\n").replace('\r', "\n");
                let (line, last) = (before.matches('\n').count(), before.rsplit('\n').next().unwrap());
                expected = (at(line, last.chars().count()), at(line, last.encode_utf16().count()), offset);
            }
            assert_eq!((lines.position(offset), lines.position_utf16(offset)), (expected.0, expected.1), "{offset}");
            assert_eq!([lines.offset(expected.0), lines.offset_utf16(expected.1)], [expected.2; 2], "{offset}");
        }
    }

    #[test]
    fn positions_that_do_not_exist_stand_for_the_last_before_them() {
        let lines = LineIndex::new("a😀\r\nb");
        assert_eq!(lines.offset_utf16(at(0, 2)), 1);
        assert_eq!(lines.offset(at(0, usize::MAX)), 5);
        assert_eq!(lines.offset(at(usize::MAX, 0)), 8);
        assert_eq!(LineIndex::new("").position(usize::MAX), at(0, 0));
    }

    #[test]
    fn a_byte_that_is_not_utf8_is_one_column() {
        let lines = LineIndex::new(b"\xf0\x9f\xff\xc3\xa9x");
        assert_eq!([3, 4, 5].map(|offset| lines.position_utf16(offset).column), [3, 3, 4]);
    }
}
