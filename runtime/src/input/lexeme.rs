//! Finds one token of a generated lexer: by a table of bytes, by its scout, or else by logos or the
//! automaton's tables.

use logos::{Lexer, Logos};

use super::longest_match::{Memo, Scan};
use super::runs::pass_spaces;
use crate::tables::{Dfa, TokenKind};

/// A generated logos enum. Its variants have no fields: values are made when a token is consumed.
pub trait Lexeme: for<'input> Logos<'input, Source = str, Extras = (), Error = ()> {
    /// What a first byte settles by itself: 0 nothing, 1 it is skipped, or else the token that it is.
    const SHORTCUTS: &'static [u8; 256];

    /// The lexer's tables. Parsers from release 0.1.0 have none.
    const DFA: Option<&'static Dfa> = None;
    /// This enum's mode in them.
    const MODE: u32 = 0;
    /// Whether [`needs_tables`](Self::needs_tables) holds for any byte. logos then skips nothing,
    /// as it would go on by itself at the next byte.
    const USES_TABLES: bool = false;

    /// Whether the tokens that start with this byte are matched by the tables, and not by logos.
    #[inline(always)]
    fn needs_tables(_first_byte: u8) -> bool {
        false
    }

    /// The token that was matched, or [`TokenKind::NONE`] for skipped text.
    fn kind(&self) -> TokenKind;

    /// The keyword with this text, among those that the automaton leaves out.
    #[inline(always)]
    fn keyword(_text: &str) -> Option<TokenKind> {
        None
    }

    /// As [`kind`](Self::kind), unless the matched text is such a keyword.
    #[inline(always)]
    fn kind_of(&self, _text: &str) -> TokenKind {
        self.kind()
    }

    /// What logos would match at the start of `bytes`, and its length, if that is quick to tell.
    #[inline(always)]
    fn scout(_bytes: &[u8]) -> Option<(Self, usize)> {
        None
    }
}

pub(crate) const UNSETTLED: u8 = 0;
pub(crate) const SKIP: u8 = 1;

/// The first byte from `at` that is not skipped by itself, and its shortcut. `None` at the end of the text.
#[inline(always)]
pub(crate) fn pass_blanks(bytes: &[u8], at: &mut usize, shortcuts: &[u8; 256]) -> Option<u8> {
    loop {
        let byte = *bytes.get(*at)?;
        match shortcuts[usize::from(byte)] {
            // Only indentation is often long.
            SKIP if byte == b'\n' && shortcuts[usize::from(b' ')] == SKIP => *at = pass_spaces(bytes, *at + 1),
            SKIP => *at += 1,
            shortcut => return Some(shortcut),
        }
    }
}

/// The scout's match, unless it could read in vain what the tables have read before.
#[inline(always)]
pub(super) fn ask_scout<L: Lexeme>(rest: &[u8], memo: &Memo) -> Option<(L, usize)> {
    if L::USES_TABLES && memo.has_read(rest.len()) && L::needs_tables(rest[0]) { None } else { L::scout(rest) }
}

/// The match at the start of `rest`, if that is for the tables to find.
#[inline(always)]
pub(super) fn ask_tables<L: Lexeme>(rest: &str, memo: &mut Memo) -> Option<Scan> {
    // Each lexer has a copy, in which the widths of its columns are constants.
    #[inline(never)]
    fn scan<L: Lexeme>(rest: &str, memo: &mut Memo) -> Option<Scan> {
        let scan = L::DFA?.scan(L::MODE, rest, memo);
        Some(Scan { kind: rest.get(..scan.length).and_then(L::keyword).unwrap_or(scan.kind), ..scan })
    }
    if L::USES_TABLES && L::needs_tables(rest.as_bytes()[0]) { scan::<L>(rest, memo) } else { None }
}

/// The length of the invalid token at the start of `rest`, which logos took to be `length`.
/// logos reads bytes, so it may take in a character that only begins like a valid one.
#[cold]
pub(super) fn invalid_length<L: Lexeme>(rest: &str, length: usize) -> usize {
    L::DFA.map_or(length, |dfa| dfa.scan_slowly(L::MODE, rest, &mut Memo::default()).length)
}

/// Whether nothing matches at the start of `rest` only because it ends too soon.
#[cold]
pub(super) fn is_unfinished<L: Lexeme>(rest: &str) -> bool {
    match L::DFA {
        Some(dfa) => dfa.scan_slowly(L::MODE, rest, &mut Memo::default()).last_state != Dfa::DEAD,
        None => Lexer::<L>::new_partial(rest).next().is_none(),
    }
}

/// A hash of a word that ignores letter case. Most names get a slot that holds no keyword, so one
/// jump tells them from keywords. `slots` is a power of two.
#[inline(always)]
pub fn keyword_slot(word: &str, slots: usize) -> usize {
    keyword_slot_of_bytes(word.as_bytes(), slots)
}

/// [`keyword_slot`], of bytes.
#[inline(always)]
pub fn keyword_slot_of_bytes(word: &[u8], slots: usize) -> usize {
    let [first, last] = [0, word.len() - 1].map(|at| usize::from(word[at] | 0x20));
    (first * 37 + last * 11 + word.len() * 5) & (slots - 1)
}
