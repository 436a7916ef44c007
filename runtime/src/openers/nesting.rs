//! Matches openers with closers, and tells by indentation which one lost its own.
//!
//! ```text
//! function f()
//!   if a then      <- to blame
//!     g()
//!   h()            a line at the level of the `if`, while that is open
//! end              closes the `if`, but stands further out
//!                  the error is here, where `function` is open
//! ```
//!
//! Each such sign makes a construct more *doubtful*. When a doubtful one is closed, it may have taken the closer of the
//! one around it, which keeps it as its *suspect*. A construct that is closed in good order clears its suspect.
//!
//! An error waits at the nearest construct that could have been closed there. It is explained only if that is never
//! closed in good order: `f(a b)` has no open bracket.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use crate::error::{Expected, Related};
use crate::tables::{Entry, TokenBits, TokenKind};

/// How many constructs a closer or an error looks through, which keeps the time linear.
const REACH: usize = 16;
/// The doubt of one clear sign.
const CLEAR: u8 = 2;

#[derive(Clone, Copy)]
struct Pair {
    opener: TokenKind,
    closer: TokenKind,
    middles: TokenBits,
}

#[derive(Clone)]
struct Suspect {
    pair: Pair,
    span: Range<usize>,
    doubt: u8,
    /// The closer that it got, if that stands further out.
    taken: Option<Range<usize>>,
}

struct Open {
    /// With the first of its closers that an error expected, or else just the first.
    pair: Pair,
    span: Range<usize>,
    /// That of its line.
    indent: usize,
    /// Whether a line was further in.
    has_body: bool,
    /// Whether its last line was not further in.
    is_left: bool,
    /// Whether it has had a middle that could also open something, as the `do` of a `while`.
    has_middle: bool,
    suspect: Option<Suspect>,
    /// The error that waits here, and what was most to blame at that time.
    waiting: Option<(usize, Suspect)>,
}

impl Open {
    fn doubt(&self) -> u8 {
        u8::from(self.is_left) * (1 + u8::from(self.has_body))
    }

    /// Itself, or the construct that may have taken its closer.
    fn culprit(&self, taken: Option<Range<usize>>) -> Suspect {
        let doubt = self.doubt() + CLEAR * u8::from(taken.is_some());
        let inner = self.suspect.clone().filter(|inner| inner.doubt >= CLEAR.min(doubt));
        inner.unwrap_or(Suspect { pair: self.pair, span: self.span.clone(), doubt, taken })
    }
}

pub(super) struct Nesting<'a> {
    text: &'a [u8],
    names: &'static [&'static str],
    pairs: Vec<Pair>,
    plain_after: Vec<(TokenKind, TokenBits)>,
    /// Where each error starts, and what it expected. `None` for one that nothing open explains.
    errors: &'a [Option<(usize, &'a Expected)>],
    next_error: usize,
    waiting_errors: usize,
    open: Vec<Open>,
    last_kind: TokenKind,
    /// The end of the last token that is not white space.
    last_end: usize,
    indent: usize,
    explained: Vec<(usize, Vec<Related>)>,
}

impl<'a> Nesting<'a> {
    /// `None` if there is nothing to explain, or nothing in the grammar pairs up.
    pub fn new(text: &'a [u8], errors: &'a [Option<(usize, &'a Expected)>]) -> Option<Self> {
        let (names, guide) = errors.iter().flatten().next()?.1.vocabulary();
        let (mut pairs, mut plain_after) = (Vec::new(), Vec::new());
        for (entry, set) in guide {
            match entry {
                Entry::Pair { opener, closer } => pairs.push(Pair { opener, closer, middles: set }),
                Entry::PlainAfter(token) => plain_after.push((token, set)),
                _ => {}
            }
        }
        (!pairs.is_empty()).then(|| Self {
            text,
            names,
            pairs,
            plain_after,
            errors,
            next_error: 0,
            waiting_errors: 0,
            open: Vec::new(),
            last_kind: TokenKind::END,
            last_end: 0,
            indent: 0,
            explained: Vec::new(),
        })
    }

    pub fn is_done(&self) -> bool {
        self.next_error == self.errors.len() && self.waiting_errors == 0
    }

    pub fn take(&mut self, kind: TokenKind, span: Range<usize>) {
        self.meet_errors(span.start, false);
        let before = core::mem::replace(&mut self.last_kind, kind);
        if self.text[span.clone()].trim_ascii().is_empty() {
            return;
        }
        let starts_line = self.measure_indent(span.clone());
        let is_plain = self.plain_after.iter().any(|&(token, after)| token == kind && after.contains(before));
        if !is_plain && let Some(depth) = self.closed_by(kind) {
            return self.close(depth, kind, span);
        }
        let mut opens = self.pairs.iter().copied().find(|pair| pair.opener == kind && !is_plain);
        if let Some(top) = self.open.last_mut() {
            let is_middle = top.pair.middles.contains(kind);
            if is_middle && opens.is_some() && !core::mem::replace(&mut top.has_middle, true) {
                opens = None;
            }
            if starts_line {
                top.is_left = self.indent <= top.indent && !(is_middle && opens.is_none());
                top.has_body |= self.indent > top.indent;
            }
        }
        if let Some(pair) = opens {
            let (indent, suspect, waiting) = (self.indent, None, None);
            let (has_body, is_left, has_middle) = (false, false, false);
            self.open.push(Open { pair, span, indent, has_body, is_left, has_middle, suspect, waiting });
        }
    }

    /// The related places of each error that has some.
    pub fn finish(mut self) -> Vec<(usize, Vec<Related>)> {
        self.meet_errors(usize::MAX, true);
        while let Some(open) = self.open.pop() {
            self.settle(&open, true);
        }
        self.explained
    }

    /// Tells whether the token is the first of its line.
    fn measure_indent(&mut self, span: Range<usize>) -> bool {
        const TAB: usize = 8;
        let gap = &self.text[self.last_end.min(span.start)..span.start];
        let line_start = gap.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).map(|end| end + 1);
        let line_start = line_start.or((self.last_end == 0).then_some(0));
        self.last_end = span.start + self.text[span].trim_ascii_end().len();
        let Some(line_start) = line_start else { return false };
        self.indent = 0;
        for byte in &gap[line_start..] {
            match byte {
                b' ' => self.indent += 1,
                b'\t' => self.indent += TAB - self.indent % TAB,
                _ => break,
            }
        }
        true
    }

    /// The depth of the construct that this token closes.
    fn closed_by(&self, kind: TokenKind) -> Option<usize> {
        let (mut found, nearest) = (None, self.open.len().saturating_sub(REACH));
        for pair in self.pairs.iter().filter(|pair| pair.closer == kind) {
            // A quote opens again inside any other construct.
            let nearest = if pair.opener == kind { self.open.len().saturating_sub(1) } else { nearest };
            found = found.max((nearest..self.open.len()).rfind(|&depth| self.open[depth].pair.opener == pair.opener));
        }
        found
    }

    fn close(&mut self, depth: usize, closer: TokenKind, span: Range<usize>) {
        while let Some(open) = self.open.pop() {
            if self.open.len() > depth {
                self.settle(&open, true);
                continue;
            }
            let taken = (self.indent < open.indent).then_some(span);
            let is_doubtful = taken.is_some() || open.is_left;
            let outer = self.open.last_mut().filter(|outer| is_doubtful && outer.pair.closer == closer);
            // Only a construct of the same closer can have lost it to this one.
            let is_unclosed = outer.is_some() && (taken.is_some() || open.doubt() >= CLEAR);
            if let Some(outer) = outer {
                let culprit = open.culprit(taken);
                if outer.suspect.as_ref().is_none_or(|earlier| earlier.doubt < culprit.doubt) {
                    outer.suspect = Some(culprit);
                }
            }
            return self.settle(&open, is_unclosed);
        }
    }

    /// Lets the errors up to that offset wait at their constructs. At the end of the text, whatever is open counts.
    fn meet_errors(&mut self, offset: usize, is_at_end: bool) {
        while let Some(&error) = self.errors.get(self.next_error).filter(|it| it.is_none_or(|it| it.0 <= offset)) {
            let index = self.next_error;
            self.next_error += 1;
            let Some((_, expected)) = error else { continue };
            // What an earlier error waits at is most likely closed by now, in the mind of the text's author.
            let mut nearest = self.open.iter_mut().rev().take(REACH).filter(|open| open.waiting.is_none());
            let Some(open) = nearest.next() else { continue };
            let fitting = self.pairs.iter().find(|it| it.opener == open.pair.opener && expected.contains(it.closer));
            if fitting.is_some() || is_at_end {
                open.pair = fitting.copied().unwrap_or(open.pair);
                open.waiting = Some((index, open.culprit(None)));
                self.waiting_errors += 1;
            }
        }
    }

    fn settle(&mut self, open: &Open, is_unclosed: bool) {
        let Some((index, Suspect { pair, span, taken, .. })) = open.waiting.clone() else { return };
        self.waiting_errors -= 1;
        if is_unclosed {
            let (opener, closer) = (self.names[pair.opener.index()], self.names[pair.closer.index()]);
            let mut related = vec![Related::new(span, format!("this {opener} has no matching {closer}"))];
            related.extend(
                taken.map(|span| {
                    Related::new(span, format!("this {closer} is indented as if it closed something else"))
                }),
            );
            self.explained.push((index, related));
        }
    }
}
