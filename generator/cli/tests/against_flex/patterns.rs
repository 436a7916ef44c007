//! Random patterns in flex's syntax, over a few bytes, so that rules often compete.

use fastrand::Rng;

pub const ALPHABET: &[u8] = b"aaabbbcAB01 \n\n+/\xe9\xff";

/// What matches one byte, and a byte that it matches.
const ATOMS: &[(&str, u8)] = &[
    ("a", b'a'),
    ("a", b'a'),
    ("b", b'b'),
    ("b", b'b'),
    ("c", b'c'),
    ("A", b'A'),
    ("0", b'0'),
    ("\" \"", b' '),
    (r"\+", b'+'),
    (r"\/", b'/'),
    (r"\x61", b'a'),
    (r"\142", b'b'),
    ("[ab]", b'b'),
    ("[a-c]", b'c'),
    ("[]a/-]", b'/'),
    ("[ +]", b'+'),
    ("[[:digit:]]", b'1'),
    ("[[:upper:]0]", b'B'),
    ("[[:alpha:]]", b'A'),
    (r"[^a\n]", b'1'),
    ("[a-c]{-}[b]", b'c'),
    ("[a]{+}[01]", b'0'),
    (".", b'B'),
    (r"\xe9", 0xe9),
    (r"[\200-\377]", 0xff),
];

const LINE_FEED_ATOMS: &[&str] = &[r"\n", r"\n", "[^b]", "[[:space:]]", "[[:^alpha:]]", "(?s:.)"];

pub const LITERALS: &[&str] = &["a", "b", "ab", "ab", "aa", "abc", "Ab", "+", "a+", "0", "/ "];

#[derive(Clone, Default)]
pub struct Pattern {
    pub text: String,
    /// Something that it matches.
    pub sample: Vec<u8>,
    pub shortest: usize,
}

impl Pattern {
    pub fn literal(text: &str) -> Self {
        Self { text: format!("\"{text}\""), sample: text.into(), shortest: text.len() }
    }

    pub fn then(self, next: Self) -> Self {
        Self {
            text: self.text + &next.text,
            sample: [self.sample, next.sample].concat(),
            shortest: self.shortest + next.shortest,
        }
    }
}

pub struct Patterns<'a> {
    pub random: &'a mut Rng,
    /// Named `D0`, `D1` and so on.
    pub definitions: &'a [Pattern],
    pub has_line_feeds: bool,
}

impl Patterns<'_> {
    fn atom(&mut self) -> Pattern {
        let (text, byte) = if self.has_line_feeds && self.random.u8(..8) == 0 {
            (*self.random.choice(LINE_FEED_ATOMS).unwrap(), b'\n')
        } else {
            *self.random.choice(ATOMS).unwrap()
        };
        Pattern { text: text.to_owned(), sample: vec![byte], shortest: 1 }
    }

    /// One whose length flex can see to be fixed.
    pub fn fixed(&mut self) -> Pattern {
        (0..self.random.u8(1..3)).fold(Pattern::default(), |whole, _| whole.then(self.atom()))
    }

    pub fn any(&mut self, depth: u8) -> Pattern {
        let parts = *self.random.choice(&[1, 1, 2, 2, 3]).unwrap();
        (0..parts).fold(Pattern::default(), |whole, _| whole.then(self.repeated(depth)))
    }

    pub fn not_empty(&mut self) -> Pattern {
        std::iter::repeat_with(|| self.any(1)).find(|pattern| pattern.shortest > 0).unwrap()
    }

    pub fn alternatives(&mut self, depth: u8) -> Pattern {
        let (first, second) = (self.any(depth), self.any(depth));
        Pattern {
            text: format!("{}|{}", first.text, second.text),
            shortest: first.shortest.min(second.shortest),
            ..second
        }
    }

    fn repeated(&mut self, depth: u8) -> Pattern {
        let part = self.part(depth);
        let repeats =
            [("*", 0, 2), ("+", 1, 3), ("+", 1, 1), ("?", 0, 1), ("{2}", 2, 2), ("{1,2}", 1, 2), ("{2,}", 2, 3)];
        let (suffix, least, sampled) = *repeats.get(self.random.usize(..18)).unwrap_or(&("", 1, 1));
        Pattern { text: part.text + suffix, sample: part.sample.repeat(sampled), shortest: part.shortest * least }
    }

    fn part(&mut self, depth: u8) -> Pattern {
        match self.random.u8(..12) {
            0 | 1 if depth > 0 => {
                let inner = self.alternatives(depth - 1);
                let flags = self.random.choice(["", "", "", "?i:", "?-i:"]).unwrap();
                Pattern { text: format!("({flags}{})", inner.text), ..inner }
            }
            2 | 3 if !self.definitions.is_empty() => {
                let number = self.random.usize(..self.definitions.len());
                Pattern { text: format!("{{D{number}}}"), ..self.definitions[number].clone() }
            }
            4 => Pattern::literal(self.random.choice(LITERALS).unwrap()),
            _ => self.atom(),
        }
    }
}
