//! JSON values.

#[derive(Debug, PartialEq)]
pub enum Value {
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<Value>),
    Object(Vec<(String, Value)>),
}

impl Value {
    pub fn summary(&self) -> String {
        match self {
            Self::Null => "null".to_owned(),
            Self::Bool(value) => format!("the boolean {value}"),
            Self::Number(value) => format!("the number {value}"),
            Self::String(text) => format!("a string of length {}", text.chars().count()),
            Self::Array(items) => format!("an array of length {}", items.len()),
            Self::Object(members) => format!("an object of size {}", members.len()),
        }
    }

    fn move_children_to(&mut self, pending: &mut Vec<Self>) {
        match self {
            Self::Array(items) => pending.append(items),
            Self::Object(members) => pending.extend(members.drain(..).map(|(_, value)| value)),
            _ => {}
        }
    }
}

/// The parser takes any depth, so dropping a value must not recurse either.
impl Drop for Value {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.move_children_to(&mut pending);
        while let Some(mut value) = pending.pop() {
            value.move_children_to(&mut pending);
        }
    }
}

/// The text of a string token, whose escapes the lexer has checked.
/// RFC 8259 allows an unpaired surrogate, which becomes U+FFFD.
pub fn unescape(token: &str) -> String {
    let mut text = String::new();
    let mut rest = &token[1..token.len() - 1];
    while let Some(at) = rest.find('\\') {
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        let mut units = Vec::new();
        while let Some(escape) = rest.strip_prefix('\\') {
            let (unit, length) = match escape.as_bytes()[0] {
                b'u' => (u16::from_str_radix(&escape[1..5], 16).unwrap_or(0xfffd), 5),
                b'b' => (0x08, 1),
                b'f' => (0x0c, 1),
                b'n' => (0x0a, 1),
                b'r' => (0x0d, 1),
                b't' => (0x09, 1),
                itself => (itself.into(), 1),
            };
            units.push(unit);
            rest = &escape[length..];
        }
        text.push_str(&String::from_utf16_lossy(&units));
    }
    text + rest
}
