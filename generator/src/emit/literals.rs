//! Small pieces of Rust that both templates and printers write.

use crate::source::wording::printable;

/// Text from the grammar as code in a doc comment.
pub fn doc_code(text: &str) -> String {
    format!("`{}`", printable(text).replace('`', "\\x60"))
}

/// A location as the comment that ends a line, unless it is empty.
pub fn comment(location: &str) -> String {
    if location.is_empty() { String::new() } else { format!(" // {location}") }
}

/// `b'0'`.
pub fn byte_literal(byte: u8) -> String {
    format!("b'{}'", byte.escape_ascii()).replace("\\\"", "\"")
}

/// All in ASCII, so that the bytes do not depend on the compiler's Unicode tables.
pub fn rust_literal(text: &str) -> String {
    let escaped: String = text
        .chars()
        .map(|character| if character == '\'' { "'".to_owned() } else { character.escape_default().to_string() })
        .collect();
    format!("\"{escaped}\"")
}
