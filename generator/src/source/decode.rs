//! Turns a file's bytes into text, however an editor saved it.
//!
//! Written out here because an encoding crate would add seconds to every user's build.

/// How a file was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
    /// A guess, for bytes that are none of the others. It includes Latin-1.
    Windows1252,
}

/// A file's text, without its byte-order mark.
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

/// What Windows-1252 has at 0x80 to 0x9F, where it differs from Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub fn decode(bytes: &[u8]) -> Decoded {
    let (text, encoding) = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => (utf32(rest, u32::from_le_bytes), Encoding::Utf32),
        [0, 0, 0xfe, 0xff, rest @ ..] => (utf32(rest, u32::from_be_bytes), Encoding::Utf32),
        [0xff, 0xfe, rest @ ..] => (utf16(rest, u16::from_le_bytes), Encoding::Utf16),
        [0xfe, 0xff, rest @ ..] => (utf16(rest, u16::from_be_bytes), Encoding::Utf16),
        _ if is_unmarked_utf16(bytes, 1) => (utf16(bytes, u16::from_le_bytes), Encoding::Utf16),
        _ if is_unmarked_utf16(bytes, 0) => (utf16(bytes, u16::from_be_bytes), Encoding::Utf16),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => match str::from_utf8(rest) {
            Ok(text) => (text.to_owned(), Encoding::Utf8),
            Err(_) => (mixed(rest), Encoding::Windows1252),
        },
    };
    Decoded { text, encoding }
}

/// Mostly ASCII text in UTF-16 has a zero for most high bytes, and for no whole character.
fn is_unmarked_utf16(bytes: &[u8], high_byte: usize) -> bool {
    let (units, odd) = bytes.as_chunks::<2>();
    let ascii = units.iter().filter(|unit| unit[high_byte] == 0).count();
    odd.is_empty() && units.len() >= 2 && ascii * 2 > units.len() && !units.contains(&[0, 0])
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, odd) = bytes.as_chunks();
    char::decode_utf16(units.iter().copied().map(unit))
        .map(Result::ok)
        .chain(odd.first().map(|_| None))
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, odd) = bytes.as_chunks();
    units
        .iter()
        .map(|&bytes| char::from_u32(unit(bytes)))
        .chain(odd.first().map(|_| None))
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// Keeps what is UTF-8, so that one stray byte in a comment does not garble the tokens.
fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            text.push(WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::from(byte)));
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "s: 'é' \"€\" ;\n";
        let marked = format!("\u{feff}{text}");
        let files: [Vec<u8>; 8] = [
            text.into(),
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
            b"s: '\xe9' \"\x80\" ;\n".into(),
        ];
        for file in files {
            assert_eq!(decode(&file).text, text, "{file:?}");
        }
    }
}
