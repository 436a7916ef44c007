//! Lexes a text again by the scanner's tables alone, for what is added to errors.
//!
//! All here is generic, and others reach it through a [`Rereader`]. So only a crate with a scanner compiles it.

use core::ops::Range;

use super::lexing::Scanner;
use super::place::Place;
use super::rules::TableRules;
use crate::error::BoxError;
use crate::incomplete::scanned::can_be_mended;
use crate::input::lexed_text::{LexedText, Rereader, TakeToken};
use crate::input::source::Source;
use crate::recognizer::Recognizer;
use crate::tables::{Lexicon, TokenKind};

pub(crate) fn lexed_text<'input, S: Source + ?Sized>(
    source: &'input S,
    lexicon: &'static Lexicon,
) -> LexedText<'input> {
    let rereader = &Rereader {
        each_token: each_token::<S>,
        first_error: first_error::<S>,
        can_be_mended: |recognizer, bytes, lexicon, error_start| {
            can_be_mended(recognizer, S::from_bytes(bytes).ok()?, lexicon, error_start)
        },
    };
    LexedText::Scanned(source.bytes(), lexicon, rereader)
}

fn each_token<S: Source + ?Sized>(
    mut context: Option<Recognizer>,
    bytes: &[u8],
    lexicon: &'static Lexicon,
    take: TakeToken,
) {
    let Ok(source) = S::from_bytes(bytes) else { return };
    let (mut scanner, mut place) = (Scanner::new(TableRules::<S>::new(lexicon), source), Place::<()>::default());
    loop {
        let token = scanner.next(&mut place, &mut |kind| context.as_mut().is_none_or(|context| context.fits(kind)));
        if token.kind == TokenKind::END {
            return;
        }
        // The context passes over a wrong token. Where nothing fits it, the lexer takes the longest match.
        if let Some(context) = &mut context {
            context.feed(token.kind);
        }
        scanner.taken(&mut place, token.kind);
        if take(token.kind, token.span.range()).is_break() {
            return;
        }
    }
}

fn first_error<S: Source + ?Sized>(
    mut recognizer: Recognizer,
    bytes: &[u8],
    lexicon: &'static Lexicon,
) -> Option<Range<usize>> {
    let source = match S::from_bytes(bytes) {
        Ok(source) => source,
        Err(error) => return Some(error.valid_up_to()..bytes.len()),
    };
    let (mut scanner, mut place) = (Scanner::<_, BoxError>::new(TableRules::new(lexicon), source), Place::default());
    scanner.is_careful = true;
    loop {
        let token = scanner.next(&mut place, &mut |kind| recognizer.fits(kind));
        scanner.taken(&mut place, token.kind);
        match (recognizer.feed(token.kind), token.kind) {
            (false, TokenKind::END) => return Some(scanner.length()..scanner.length()),
            (false, _) => return Some(token.span.range()),
            (true, TokenKind::END) => return None,
            (true, _) => {}
        }
    }
}
