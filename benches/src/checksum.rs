//! A hash cheap enough to leave the parser as the main cost.

/// A parse result that can be compared between contestants.
pub trait Checksum {
    fn checksum(&self) -> u64;
}

impl Checksum for u64 {
    fn checksum(&self) -> u64 {
        *self
    }
}

/// Neither commutative nor associative, so both order and nesting show in the result.
#[inline]
pub fn mix(state: u64, value: u64) -> u64 {
    (state.rotate_left(23) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Reads only the length and the middle byte: enough to expose a wrong span, in constant time.
#[inline]
pub fn text(text: &str) -> u64 {
    let middle = text.as_bytes().get(text.len() / 2).copied().unwrap_or(0);
    (text.len() as u64) << 8 | u64::from(middle)
}
