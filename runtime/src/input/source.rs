//! Text and bytes, as a lexer reads them.

use core::ops::Range;
use core::str::Utf8Error;

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}

/// What a parser takes: `str`, or `[u8]` under `%input bytes`.
pub trait Source: sealed::Sealed + 'static {
    #[doc(hidden)]
    fn bytes(&self) -> &[u8];

    #[doc(hidden)]
    fn from_bytes(bytes: &[u8]) -> Result<&Self, Utf8Error>;

    #[doc(hidden)]
    fn slice(&self, range: Range<usize>) -> &Self;

    /// Itself, if it is text.
    #[doc(hidden)]
    fn text(&self) -> Option<&str>;

    /// The number and the length of the character at `at`. Each byte of `[u8]` is a character.
    #[doc(hidden)]
    #[inline]
    fn character_at(&self, at: usize) -> Option<(u32, usize)> {
        match self.text() {
            Some(text) => text[at..].chars().next().map(|character| (character.into(), character.len_utf8())),
            None => self.bytes().get(at).map(|&byte| (byte.into(), 1)),
        }
    }
}

impl Source for str {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    fn from_bytes(bytes: &[u8]) -> Result<&Self, Utf8Error> {
        str::from_utf8(bytes)
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        Some(self)
    }
}

impl Source for [u8] {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    fn from_bytes(bytes: &[u8]) -> Result<&Self, Utf8Error> {
        Ok(bytes)
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        None
    }
}
