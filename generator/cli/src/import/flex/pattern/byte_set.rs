//! Sets of bytes.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet([u128; 2]);

impl ByteSet {
    pub const ALL: Self = Self([u128::MAX; 2]);

    pub fn of(byte: u8) -> Self {
        let mut halves = [0; 2];
        halves[usize::from(byte / 128)] = 1 << (byte % 128);
        Self(halves)
    }

    pub fn matching(belongs: impl Fn(&u8) -> bool) -> Self {
        (0..=u8::MAX).filter(belongs).collect()
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] >> (byte % 128) & 1 == 1
    }

    pub fn count(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }

    pub fn bytes(self) -> impl DoubleEndedIterator<Item = u8> {
        (0..=u8::MAX).filter(move |&byte| self.contains(byte))
    }

    pub fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub fn complement(self) -> Self {
        Self(self.0.map(|half| !half))
    }

    pub fn without(self, other: Self) -> Self {
        self.complement().union(other).complement()
    }

    /// With both cases of each of its ASCII letters.
    pub fn folded(self) -> Self {
        const LETTERS: u128 = (1 << 26) - 1;
        let letters = (self.0[0] >> b'A' | self.0[0] >> b'a') & LETTERS;
        self.union(Self([letters << b'A' | letters << b'a', 0]))
    }

    /// The lower case, if the set is the two cases of one letter.
    pub fn as_letter(self) -> Option<u8> {
        (self.count() == 2 && self == self.folded()).then(|| self.bytes().find(u8::is_ascii_lowercase))?
    }

    pub fn as_byte(self) -> Option<u8> {
        (self.count() == 1).then(|| self.bytes().next())?
    }

    /// The first and last byte of each run.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in self.bytes() {
            match ranges.last_mut() {
                Some((_, last)) if *last + 1 == byte => *last = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        bytes.into_iter().map(Self::of).fold(Self::default(), Self::union)
    }
}
