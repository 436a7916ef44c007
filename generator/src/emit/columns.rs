//! Tables as byte strings.

use tera::Value;

use super::record::record;
use crate::pack::{Column, Matrix};

/// A byte string, in lines.
pub fn column(column: &Column) -> Value {
    const LINE_WIDTH: usize = 100;
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let mut text = String::with_capacity(column.bytes.len() * 4);
    let mut line_start = 0;
    let mut follows_zero = false;
    for &byte in &column.bytes {
        if text.len() - line_start >= LINE_WIDTH {
            text.push_str("\\\n");
            line_start = text.len();
        }
        match byte {
            0 => text.push_str("\\0"),
            // After `\0` a digit would look like an octal escape, and `%{`, `{{` or `/*` like other syntax.
            b'a'..=b'z' | b'A'..=b'Z' | b'#'..=b')' | b'+'..=b'.' | b':'..=b'@' | b'^' | b'_' => {
                text.push(char::from(byte))
            }
            b'0'..=b'9' if !follows_zero => text.push(char::from(byte)),
            _ => text.extend([
                '\\',
                'x',
                char::from(DIGITS[usize::from(byte >> 4)]),
                char::from(DIGITS[usize::from(byte & 15)]),
            ]),
        }
        follows_zero = byte == 0;
    }
    let opening = if line_start > 0 { "\\\n" } else { "" };
    record! { bits: column.bytes_each * 8, literal: format!("b\"{opening}{text}\"") }
}

pub fn matrix(name: &str, matrix: &Matrix) -> Value {
    let (width, columns) = match matrix {
        Matrix::Dense { width, cells } => (Some(*width), vec![list("cells", cells)]),
        Matrix::Packed { rows, cells } => (None, vec![list("rows", rows), list("cells", cells)]),
    };
    record! { name: name, width: width, columns: columns }
}

pub fn number(name: &str, value: usize) -> Value {
    record! { name: name, value: value }
}

pub fn list(name: &str, data: &Column) -> Value {
    record! { name: name, data: column(data) }
}
