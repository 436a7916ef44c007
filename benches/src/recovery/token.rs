//! The example language's tokens, in a form that every parser's own can be made from.

use std::ops::Range;

use fastrand::Rng;

const CODE: [&str; 36] = [
    "fn", "let", "while", "return", "print", "if", "else", "true", "false", "name", "1", "(", ")", "[", "]", "{", "}",
    ",", ";", "=", "?", ":", "!", "||", "&&", "==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%",
];
/// In this order, and with no spaces, they lex as the start of a string.
const STRING: [&str; 4] = ["\"", "text", "\\n", "${"];

#[derive(Clone, Copy, PartialEq)]
pub struct Token(u8);

impl Token {
    const COUNT: u8 = (CODE.len() + STRING.len()) as u8;

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self)
    }

    /// A text that lexes as [`Self::all`].
    pub fn alphabet() -> String {
        CODE.join(" ") + &STRING.concat()
    }

    pub fn random(rng: &mut Rng) -> Self {
        Self(rng.u8(..Self::COUNT))
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn spelling(self) -> &'static str {
        CODE.get(self.index()).unwrap_or_else(|| &STRING[self.index() - CODE.len()])
    }

    /// Whether a repair that inserts it leaves the actions without a value. A number has an `%insert`.
    pub fn needs_text(self) -> bool {
        matches!(self.spelling(), "name" | "text" | "\\n")
    }
}

/// Tokens with a text for their spans to refer to. The text is never lexed.
pub struct Spelled {
    pub text: String,
    pub tokens: Vec<(Token, Range<usize>)>,
}

impl Spelled {
    pub fn new(tokens: &[Token]) -> Self {
        let mut spelled = Self { text: String::new(), tokens: Vec::new() };
        for &token in tokens {
            let start = spelled.text.len();
            spelled.text += token.spelling();
            spelled.tokens.push((token, start..spelled.text.len()));
            spelled.text.push(' ');
        }
        spelled
    }
}
