//! Reads patterns.
//!
//! flex puts a definition in as text, mostly in parentheses. Then it stays a name here. Without parentheses it can
//! join with what is around it: if `D` is `a|b$`, then `x{D}` is `xa|b$`. So the reader keeps a stack of texts.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use grmgen::limits::NESTING;
use grmgen::source::Span;

use super::classes::Spelling;
use super::cursor::{Cursor, Parsed, is_blank};
use super::definitions::Definitions;
use super::tree::{Fault, LexerSource, Options};
use crate::import::flex::pattern::{ByteSet, Case, Named, Pattern, Regex};

/// For all patterns together, with their definitions put in.
const MOST_STEPS: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Flags {
    case: Case,
    dot_takes_newline: bool,
    ignores_blanks: bool,
}

pub struct Patterns<'a> {
    pub(super) input: &'a LexerSource,
    pub(super) options: Options,
    pub(super) definitions: Definitions<'a>,
    /// Each definition under the file's own flags, once it has been read.
    pub(super) named: HashMap<&'a str, Rc<Named>>,
    pub(super) taken_names: HashSet<String>,
    pub(super) cursor: Cursor<'a>,
    /// Where to go on after each definition that is being read without parentheses.
    pub(super) suspended: Vec<Cursor<'a>>,
    pub(super) flags: Flags,
    /// The open groups and definitions.
    pub(super) depth: usize,
    is_in_trailing_context: bool,
    steps: usize,
}

pub(super) fn file_flags(options: Options) -> Flags {
    let case = if options.ignores_case { Case::Any } else { Case::Exact };
    Flags { case, dot_takes_newline: false, ignores_blanks: false }
}

impl<'a> Patterns<'a> {
    pub fn new(input: &'a LexerSource, options: Options, definitions: Definitions<'a>) -> Self {
        Self {
            input,
            options,
            taken_names: definitions.keys().map(|&name| name.to_owned()).collect(),
            definitions,
            named: HashMap::new(),
            cursor: Cursor::new("", Span::default()),
            suspended: Vec::new(),
            flags: file_flags(options),
            depth: 0,
            is_in_trailing_context: false,
            steps: 0,
        }
    }

    pub fn rule(&mut self, cursor: &mut Cursor<'a>) -> Parsed<Pattern> {
        (self.cursor, self.is_in_trailing_context) = (*cursor, false);
        self.prepare()?;
        let starts_line = self.cursor.eat("^");
        let (head, mut ahead) = (self.choice()?, Regex::EMPTY);
        if self.cursor.eat("/") {
            self.is_in_trailing_context = true;
            ahead = self.choice()?;
        } else if self.cursor.eat("$") {
            ahead = Regex::text(b"\n", Case::Exact);
            self.prepare()?;
        }
        match self.cursor.peek() {
            Some('/' | '$') => return self.fail("a rule can have only one trailing context, by `/` or `$`"),
            Some(')') => return self.fail("this `)` closes nothing"),
            _ if !self.suspended.is_empty() => return self.fail("a blank in a definition has to be quoted"),
            _ => *cursor = self.cursor,
        }
        Ok(Pattern { starts_line, head, ahead })
    }

    pub(super) fn fail<T>(&self, message: impl Into<String>) -> Parsed<T> {
        self.cursor.fail(self.cursor.at, message)
    }

    pub(super) fn spend(&mut self, steps: usize) -> Parsed<()> {
        self.steps += steps;
        if self.steps > MOST_STEPS {
            return self.fail("the patterns grow too large when their definitions are put in");
        }
        if self.depth + self.suspended.len() > NESTING {
            return self.fail(format!("this is nested more than {NESTING} deep; does a definition hold itself?"));
        }
        Ok(())
    }

    pub(super) fn is_bare(&self, body: Span) -> bool {
        let text = self.input.source.slice(body);
        self.options.is_lex || text.starts_with('^') || text.ends_with('$')
    }

    /// The `{name}` that is next, with its definition and the place after it.
    pub(super) fn reference(&self) -> Parsed<Option<(&'a str, Span, Cursor<'a>)>> {
        let mut after = self.cursor;
        let Some(name) = after.eat("{").then(|| after.name()).flatten() else { return Ok(None) };
        if !after.eat("}") {
            return after.fail(self.cursor.at, "expected `}` after this name");
        }
        match self.definitions.get(name) {
            Some(&body) => Ok(Some((name, body, after))),
            None => after.fail(self.cursor.at, format!("`{name}` is not defined")),
        }
    }

    /// Moves to the next character that means something, into and out of definitions without parentheses.
    fn prepare(&mut self) -> Parsed<()> {
        loop {
            self.spend(1)?;
            if self.cursor.rest().is_empty()
                && let Some(outer) = self.suspended.pop()
            {
                self.cursor = outer;
            } else if self.cursor.sees("(?#") {
                self.cursor.enclosed("(?#", ")")?;
            } else if self.flags.ignores_blanks && self.cursor.sees("/*") {
                self.cursor.comment()?;
            } else if self.flags.ignores_blanks && self.cursor.rest().starts_with([' ', '\t', '\n']) {
                self.cursor.take_while(|next| is_blank(next) || next == '\n');
            } else if let Some((_, body, after)) = self.reference()?
                // flex also puts none around a definition that ends the trailing context.
                && (self.is_bare(body) || self.is_in_trailing_context && self.ends_pattern(after.rest()))
            {
                self.suspended.push(after);
                self.cursor = Cursor::new(self.input.source.text(), body);
            } else {
                return Ok(());
            }
        }
    }

    /// Whether the rule's pattern ends where `rest` starts.
    fn ends_pattern(&self, rest: &str) -> bool {
        let mut texts = [rest].into_iter().chain(self.suspended.iter().rev().map(Cursor::rest));
        self.depth == 0 && texts.find(|text| !text.is_empty()).is_none_or(|text| text.starts_with([' ', '\t', '\n']))
    }

    fn at_final_dollar(&self) -> bool {
        self.cursor.rest().strip_prefix('$').is_some_and(|rest| self.ends_pattern(rest))
    }

    pub(super) fn choice(&mut self) -> Parsed<Regex> {
        let mut branches = vec![self.sequence()?];
        while self.cursor.eat("|") {
            branches.push(self.sequence()?);
        }
        Ok(Regex::choice(branches))
    }

    fn sequence(&mut self) -> Parsed<Regex> {
        let mut parts: Vec<Regex> = Vec::new();
        loop {
            self.prepare()?;
            if matches!(self.cursor.peek(), None | Some(' ' | '\t' | '\n' | '|' | ')' | '/')) || self.at_final_dollar()
            {
                return if parts.is_empty() { self.fail("expected a pattern") } else { Ok(Regex::sequence(parts)) };
            }
            let (start, is_count) = (self.cursor.at, self.cursor.sees("{"));
            if let Some((min, max)) = self.repetition()? {
                if is_count && (self.options.is_lex || self.options.is_posix) && !parts.is_empty() {
                    parts = vec![Regex::sequence(parts)];
                }
                let Some(part) = parts.pop() else { return self.cursor.fail(start, "there is nothing to repeat") };
                if part.depth() > NESTING {
                    return self.cursor.fail(start, format!("this is nested more than {NESTING} deep"));
                }
                parts.push(part.repeat(min, max));
            } else if self.cursor.eat("{-}") || self.cursor.eat("{+}") {
                let operator = self.cursor.since(start);
                self.prepare()?;
                let left =
                    parts.pop().map(|left| if left == Regex::NOTHING { Regex::Set(ByteSet::default()) } else { left });
                let (Some(Regex::Set(left)), true) = (left, self.cursor.sees("[")) else {
                    return Err(Fault::new(operator, "this needs a class in `[ ]` on each side"));
                };
                let right = self.spelling().class(&mut self.cursor)?;
                let is_union = self.input.source.slice(operator) == "{+}";
                parts.push(Regex::set(if is_union { left.union(right) } else { left.without(right) }));
            } else {
                self.atom(&mut parts)?;
            }
        }
    }

    fn repetition(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        for (operator, bounds) in [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))] {
            if self.cursor.eat(operator) {
                return Ok(Some(bounds));
            }
        }
        let (start, cursor) = (self.cursor.at, &mut self.cursor);
        if !cursor.rest().strip_prefix('{').is_some_and(|rest| rest.starts_with(|next: char| next.is_ascii_digit())) {
            return Ok(None);
        }
        cursor.bump();
        let count = cursor.take_while(|next| next.is_ascii_digit() || next == ',');
        let bounds = match count.split_once(',').unwrap_or((count, count)) {
            (min, "") => min.parse().ok().map(|min| (min, None)),
            (min, max) => min.parse().ok().zip(max.parse().ok().map(Some)),
        };
        match bounds.filter(|_| cursor.eat("}")) {
            Some((min, Some(max))) if min > max => cursor.fail(start, "this count ends before it starts"),
            Some(bounds) => Ok(Some(bounds)),
            None => cursor.fail(start, "expected a count such as `{2}`, `{2,}` or `{2,5}`"),
        }
    }

    fn spelling(&self) -> Spelling {
        Spelling { case: self.flags.case, is_bytewise: self.input.is_bytewise }
    }

    fn atom(&mut self, parts: &mut Vec<Regex>) -> Parsed<()> {
        let (spelling, start) = (self.spelling(), self.cursor.at);
        match self.cursor.peek() {
            Some('(') => parts.push(self.group()?),
            Some('{') => parts.push(self.definition()?),
            Some('[') => parts.push(Regex::set(spelling.class(&mut self.cursor)?)),
            Some('"') => {
                parts.push(Regex::text(&spelling.string(&mut self.cursor)?, spelling.case));
                self.spend(self.cursor.at - start)?;
            }
            _ if self.cursor.eat(".") => {
                let left_out = if self.flags.dot_takes_newline { ByteSet::default() } else { ByteSet::of(b'\n') };
                parts.push(Regex::Set(left_out.complement()));
            }
            // A repetition takes only the last byte of a character.
            _ => {
                parts.extend(spelling.bytes(&mut self.cursor)?.iter().map(|&byte| Regex::text(&[byte], spelling.case)))
            }
        }
        Ok(())
    }

    fn group(&mut self) -> Parsed<Regex> {
        let (opening, outer_flags) = (Span::new(self.cursor.at, self.cursor.at + 1), self.flags);
        self.cursor.bump();
        if self.cursor.eat("?") {
            let mut is_on = true;
            for flag in self.cursor.take_while(|next| "isx-".contains(next)).chars() {
                match flag {
                    'i' => self.flags.case = if is_on { Case::Any } else { Case::Exact },
                    's' => self.flags.dot_takes_newline = is_on,
                    'x' => self.flags.ignores_blanks = is_on,
                    _ => is_on = false,
                }
            }
            if !self.cursor.eat(":") {
                return self.fail("expected the flags `i`, `s` or `x`, and then `:`");
            }
        }
        self.depth += 1;
        let regex = self.choice()?;
        if self.cursor.sees("/") {
            return self.fail("trailing context cannot start in a group; the character is written `\\/`");
        }
        if !self.cursor.eat(")") {
            return Err(Fault::new(opening, "this `(` has no closing `)`"));
        }
        (self.depth, self.flags) = (self.depth - 1, outer_flags);
        Ok(regex)
    }
}
